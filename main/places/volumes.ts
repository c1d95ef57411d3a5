import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join, sep } from 'node:path';
import type { Volume } from '../host-types.ts';
import { windowsDrives } from './windows.ts';

/** The drives of Windows when Bellis first looked. */
let firstDrives: readonly string[] | undefined;

/** The drives, discs and sticks of this computer. BELLIS_VOLUMES names a folder whose folders are the only removable ones. */
export async function listVolumes(): Promise<Volume[]> {
  const own = await systemVolumes();
  const { BELLIS_VOLUMES: given } = process.env;
  return given ? [...(await foldersIn(given)), ...own.filter(({ isRemovable }) => !isRemovable)] : own;
}

export async function isOnRemovableVolume(path: string): Promise<boolean> {
  return (await listVolumes()).some(
    (volume) => volume.isRemovable && path.startsWith(join(volume.path, sep)),
  );
}

async function systemVolumes(): Promise<Volume[]> {
  if (process.platform === 'win32') return volumesOfWindows().catch(drivesByLetter);
  const mounted =
    process.platform === 'darwin'
      ? await foldersIn('/Volumes')
      : volumesAmongMounts(await readFile('/proc/self/mounts', 'utf8').catch(() => ''));
  return [...mounted, { name: '/', path: '/', isRemovable: false }];
}

/** Many USB disks call themselves fixed, so a drive that has come since the start counts as removable too. */
async function volumesOfWindows(): Promise<Volume[]> {
  const drives = await windowsDrives();
  firstDrives ??= drives.map(({ root }) => root);
  return drives.map(({ root, label, isRemovable }) => ({
    name: label ? `${label} (${root.slice(0, 2)})` : root.slice(0, 2),
    path: root,
    isRemovable: isRemovable || !firstDrives?.includes(root),
  }));
}

/** Without the calls of Windows, a drive is known only by its letter. */
async function drivesByLetter(): Promise<Volume[]> {
  const drives = [...'CDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) =>
    stat(`${letter}:\\`).then(
      () => [{ name: `${letter}:`, path: `${letter}:\\`, isRemovable: false }],
      () => [],
    ),
  );
  return (await Promise.all(drives)).flat();
}

/** A Linux desktop mounts what is put in under /media or /run/media, by its label. What is under /mnt was mounted by hand. */
export function volumesAmongMounts(mounts: string): Volume[] {
  const unescaped = (field: string): string =>
    field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));
  const points = mounts.split('\n').flatMap((line) => {
    const [, point = '', type] = line.split(' ');
    return /^(\/run)?\/media\/|^\/mnt(\/|$)/.test(point) && type !== 'tmpfs' ? unescaped(point) : [];
  });
  return [...new Set(points)].map((path) => ({
    name: basename(path),
    path,
    isRemovable: !path.startsWith('/mnt'),
  }));
}

/** On macOS the system's own disk is a link in /Volumes, and so is left out here. */
async function foldersIn(folder: string): Promise<Volume[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  return entries
    .filter((entry) => entry.isDirectory() && !/^(\.|com\.apple\.)/.test(entry.name))
    .map(({ name }) => ({ name, path: join(folder, name), isRemovable: true }));
}

/** The name of a folder. The root of a drive of Windows has none, and goes by its label. */
export async function nameOfFolder(path: string): Promise<string> {
  if (basename(path) || process.platform !== 'win32') return basename(path) || path;
  const drives = await windowsDrives().catch(() => []);
  const drive = drives.find(({ root }) => root === path.toUpperCase());
  return drive?.label.replaceAll('/', ' ') || path.slice(0, 2);
}

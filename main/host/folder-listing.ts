import { opendir, readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BookError } from '../../player-core/book/book-error.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { isBookFile, isBookFolder, SYSTEM_FOLDER } from '../files/find-books.ts';
import { locateBook } from '../files/locate-book.ts';
import { causeOf } from '../files/system-error.ts';
import type { FolderEntry, FolderListing, Place } from '../host-types.ts';
import { isFolder, userFolder } from '../places/user-folders.ts';
import { listVolumes } from '../places/volumes.ts';
import { isHiddenOnWindows } from '../places/windows.ts';
import { LANGUAGE_FILE } from '../print/scan-languages.ts';

const TITLES_MS = 1000;
const byName = new Intl.Collator(undefined, { numeric: true }).compare;

/** Where looking for a book can start, the likeliest first. A recent folder that has gone is left out. */
export async function listPlaces(recent: readonly string[]): Promise<Place[]> {
  const place = (role: Place['role'], path: string, name = basename(path) || path): Place => ({
    role,
    name,
    path,
    isBook: false,
  });
  const volumes = await listVolumes();
  const removable = volumes
    .filter(({ isRemovable }) => isRemovable)
    .map(async ({ name, path }) => ({ ...place('removable', path, name), isBook: await isBookFolder(path) }));
  const own = (['downloads', 'documents', 'desktop'] as const).map(async (role) => {
    const path = await userFolder(role);
    return path ? place(role, path) : [];
  });
  const fixed = [
    ...(await Promise.all(own)).flat(),
    place('home', homedir()),
    ...volumes.flatMap(({ name, path, isRemovable }) => (isRemovable ? [] : place('drive', path, name))),
  ];
  const others = [...new Set(recent.map((path) => resolve(path)))]
    .filter((path) => ![...volumes, ...fixed].some((listed) => listed.path === path))
    .map(async (path) => ((await isFolder(path)) ? place('recent', path) : []));
  return [...(await Promise.all([...removable, ...others])).flat(), ...fixed];
}

/** The folders, books, bookmark files and voices in a folder. Other files are left out, as are hidden and locked ones. */
export async function listFolder(given: string): Promise<FolderListing> {
  const path = resolve(given || homedir());
  const names = await readdir(path).catch((error: unknown) => {
    throw BookError.unreadable(path, causeOf(error));
  });
  const visible = names.filter((name) => !SYSTEM_FOLDER.test(name)).sort(byName);
  const entries = await Promise.all(visible.map((name) => describe(name, join(path, name))));
  return {
    path,
    parent: dirname(path) === path ? undefined : dirname(path),
    isBook: await isBookFolder(path),
    entries: await withTitles(entries.filter((entry) => entry !== undefined)),
  };
}

/** A slow disc must not hold up the list, so the books that are not read in time go by their names. An audio file says enough by its name. */
async function withTitles(entries: readonly FolderEntry[]): Promise<FolderEntry[]> {
  const [titled, deadline] = [[...entries], performance.now() + TITLES_MS];
  const readAll = async (): Promise<void> => {
    for (const [index, entry] of entries.entries()) {
      if (
        entry.kind !== 'book' ||
        !(entry.isFolder || /\.(zip|epub)$/i.test(entry.name)) ||
        performance.now() > deadline
      )
        continue;
      titled[index] = { ...entry, title: await titleAt(entry.path).catch(() => undefined) };
    }
  };
  await Promise.race([readAll(), sleep(TITLES_MS, undefined, { ref: false })]);
  return [...titled];
}

async function titleAt(path: string): Promise<string> {
  const { files, mainFile } = await locateBook(path);
  return (await openBook(files, mainFile, { textOnly: true })).metadata.title.text;
}

async function describe(name: string, path: string): Promise<FolderEntry | undefined> {
  if (process.platform === 'win32' && (await isHiddenOnWindows(path).catch(() => false))) return undefined;
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory()) {
    // macOS would ask for the reader's leave to look into each of Desktop, Documents and Downloads.
    const mayLookInside = process.platform !== 'darwin' || dirname(path) !== homedir();
    if (mayLookInside && !(await canBeRead(path))) return undefined;
    return {
      name,
      path,
      isFolder: true,
      kind: mayLookInside && (await isBookFolder(path)) ? 'book' : 'folder',
    };
  }
  if (stats && /\.bmk$/i.test(name)) return { name, path, isFolder: false, kind: 'marks' };
  if (stats && /\.onnx$/i.test(name)) return { name, path, isFolder: false, kind: 'voice' };
  if (stats && LANGUAGE_FILE.test(name)) return { name, path, isFolder: false, kind: 'language' };
  return stats && isBookFile(name) ? { name, path, isFolder: false, kind: 'book' } : undefined;
}

function canBeRead(folder: string): Promise<boolean> {
  return opendir(folder).then(
    (opened) => opened.close().then(() => true),
    () => false,
  );
}

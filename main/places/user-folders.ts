import { readFile, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { windowsFolder } from './windows.ts';

const USER_FOLDERS = {
  downloads: { usualName: 'Downloads', xdgName: 'DOWNLOAD' },
  documents: { usualName: 'Documents', xdgName: 'DOCUMENTS' },
  desktop: { usualName: 'Desktop', xdgName: 'DESKTOP' },
};

export type UserFolder = keyof typeof USER_FOLDERS;

/** Where the system keeps one of the user's folders, whatever it is called in their language. */
export async function userFolder(which: UserFolder): Promise<string | undefined> {
  const { usualName, xdgName } = USER_FOLDERS[which];
  const stated = await (process.platform === 'win32' ? windowsFolder(which) : xdgFolder(xdgName)).catch(
    () => undefined,
  );
  const path = resolve(stated ?? join(homedir(), usualName));
  return path !== homedir() && (await isFolder(path)) ? path : undefined;
}

/** Where the reader's own files go. BELLIS_DOCUMENTS names another folder for that. */
export async function documentsFolder(): Promise<string> {
  return resolve(process.env.BELLIS_DOCUMENTS || ((await userFolder('documents')) ?? homedir()));
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

async function xdgFolder(name: string): Promise<string | undefined> {
  const settings = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'user-dirs.dirs');
  const line = new RegExp(`^XDG_${name}_DIR="(.*)"`, 'm').exec(await readFile(settings, 'utf8'));
  return line?.[1]?.replace(/^\$HOME/, () => homedir()).replace(/\\(.)/g, '$1');
}

/** Where the books go that Bellis copies or makes. */
export async function copiesFolder(): Promise<string> {
  return join(await documentsFolder(), 'Bellis books');
}

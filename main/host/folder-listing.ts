import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import { isBookFile, isBookFolder } from '../files/find-books.ts';
import { causeOf } from '../files/system-error.ts';
import type { FolderEntry, FolderListing } from '../host-types.ts';

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, () => homedir());
}

/** The folders, books and bookmark files in a folder. Other files are left out. */
export async function listFolder(given: string): Promise<FolderListing> {
  const path = resolve(given || homedir());
  const names = await readdir(path).catch((error: unknown) => {
    throw BookError.unreadable(path, causeOf(error));
  });
  const visible = names.filter((name) => !name.startsWith('.')).sort(byName);
  const entries = await Promise.all(visible.map((name) => describe(name, join(path, name))));
  return {
    path,
    parent: dirname(path) === path ? undefined : dirname(path),
    isBook: await isBookFolder(path),
    entries: entries.filter((entry) => entry !== undefined),
  };
}

async function describe(name: string, path: string): Promise<FolderEntry | undefined> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory()) {
    return {
      name,
      path,
      isFolder: true,
      kind: (await isBookFolder(path)) ? 'book' : 'folder',
    };
  }
  if (stats && /\.bmk$/i.test(name)) return { name, path, isFolder: false, kind: 'marks' };
  return stats && isBookFile(name) ? { name, path, isFolder: false, kind: 'book' } : undefined;
}

import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import { isMainFile } from '../../player-core/formats/open-book.ts';
import { causeOf } from '../files/system-error.ts';
import type { FolderEntry, FolderListing } from './host-types.ts';

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, () => homedir());
}

/** The folders and books in a folder, for the Open dialog. Other files are left out. */
export async function listFolder(given: string): Promise<FolderListing> {
  const path = resolve(expandHome(given || '~'));
  const names = await readdir(path).catch((error: unknown) => {
    throw BookError.unreadable(path, causeOf(error));
  });
  const visible = names.filter((name) => !name.startsWith('.')).sort(byName);
  const entries = await Promise.all(visible.map((name) => describe(name, join(path, name))));
  return {
    path,
    parent: dirname(path) === path ? undefined : dirname(path),
    entries: entries.filter((entry) => entry !== undefined),
  };
}

async function describe(name: string, path: string): Promise<FolderEntry | undefined> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isDirectory()) return stats && isMainFile(name) ? { name, path, kind: 'book' } : undefined;
  const inside = await readdir(path).catch(() => []);
  const isBook = inside.filter(isMainFile).length === 1 || inside.some((file) => /\.dinf$/i.test(file));
  return { name, path, kind: isBook ? 'book' : 'folder' };
}

import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import { isDiscListing } from '../../player-core/formats/media-listing.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import {
  AUDIO_BOOK_FILE,
  AUDIO_FILE,
  DISC_FOLDER,
} from '../../player-core/formats/recordings/audio-names.ts';
import { ARCHIVE } from '../files/folder-at.ts';
import { causeOf } from '../files/system-error.ts';
import type { FolderEntry, FolderListing } from '../host-types.ts';

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, () => homedir());
}

/** The folders, books and bookmark files in a folder. Other files are left out. */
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
    isBook: holdsOneBook(names),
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
      kind: holdsOneBook(await readdir(path).catch(() => [])) ? 'book' : 'folder',
    };
  }
  if (stats && /\.bmk$/i.test(name)) return { name, path, isFolder: false, kind: 'marks' };
  return stats && (holdsOneBook([name]) || ARCHIVE.test(name) || AUDIO_FILE.test(name))
    ? { name, path, isFolder: false, kind: 'book' }
    : undefined;
}

function holdsOneBook(names: readonly string[]): boolean {
  if (
    mainFilesAmong(names).length === 1 ||
    names.some(isDiscListing) ||
    (names.includes('META-INF') && names.includes('mimetype'))
  )
    return true;
  // Where the tracks are the lesser part, it is a folder to look into.
  const visible = names.filter((name) => !name.startsWith('.'));
  const tracks = visible.filter(
    (name) => (AUDIO_FILE.test(name) && !AUDIO_BOOK_FILE.test(name)) || DISC_FOLDER.test(name),
  );
  return tracks.length > 1 && 2 * tracks.length > visible.length;
}

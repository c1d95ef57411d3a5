import { join, posix, sep } from 'node:path';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { CONTAINER, readContainer } from '../../player-core/formats/epub/container.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import { CUE_FILE, PLAYLIST_FILE } from '../../player-core/formats/recordings/audio-names.ts';
import { filesWithin, listTracks } from '../../player-core/formats/recordings/track-list.ts';
import { DEEPEST, SYSTEM_FOLDER } from '../files/find-books.ts';
import { ARCHIVE, folderAt } from '../files/folder-at.ts';
import { FolderFiles } from '../files/folder-files.ts';

/** Only a talking book has such files: SMIL, or an NCX. */
const PART_OF_BOOK = /^[^.].*\.(smil|ncx)$/i;
const PACKED_BOOK = /\.(epub|lpf|audiobook)$/i;

/**
 * The folders and archives, at or under an absolute path, that look like a book but have lost what would open it.
 * A folder that cannot be read is among them, since it may be a book.
 */
export async function findRemains(path: string): Promise<string[]> {
  const files = await folderAt(path).catch(() => undefined);
  return files ? remainsUnder(files, path, '', 0) : [];
}

/** The remains that are not among some books. An EPUB that has lost only its container file is found by its package file. */
export function remainsBeside(books: readonly string[], remains: readonly string[]): string[] {
  const isPackageIn = (folder: string, book: string): boolean =>
    book.startsWith(folder + sep) && /\.opf$/i.test(book);
  return remains.filter((folder) => !books.some((book) => isPackageIn(folder, book)));
}

/** Whether the folder or archive at an absolute path holds parts of a talking book, and no main file. */
export async function lacksMainFile(path: string): Promise<boolean> {
  const files = await folderAt(path).catch(() => undefined);
  const names = (await files?.list('').catch(() => []))?.map(({ name }) => name) ?? [];
  return (
    names.some((name) => PART_OF_BOOK.test(name)) &&
    mainFilesAmong(names).length === 0 &&
    !names.includes('META-INF')
  );
}

async function remainsUnder(
  files: BookFiles,
  root: string,
  folder: string,
  depth: number,
): Promise<string[]> {
  const path = join(root, folder);
  const listed = await files.list(folder).catch(() => undefined);
  if (!listed) return [path];
  const entries = listed.filter(({ name }) => !SYSTEM_FOLDER.test(name));
  const names = entries.flatMap(({ name, isFolder }) => (isFolder ? [] : name)).sort();
  const folders = entries.flatMap(({ name, isFolder }) => (isFolder ? name : [])).sort();
  if (mainFilesAmong(names).length > 0) return [];
  const here = filesWithin(files, folder);
  const isContainer =
    folders.includes('META-INF') && (names.includes('mimetype') || (await opens(here, CONTAINER)));
  if (isContainer) return (await hasPackageFile(here)) ? [] : [path];

  const isRemains =
    names.some((name) => PART_OF_BOOK.test(name)) || (await listsOnlyLostTracks(here, names, folders));
  const found = isRemains || (listed.length === 0 && PACKED_BOOK.test(path)) ? [path] : [];
  for (const name of files instanceof FolderFiles ? names.filter((one) => ARCHIVE.test(one)) : [])
    found.push(...(await findRemains(join(path, name))));
  for (const name of depth < DEEPEST ? folders : [])
    found.push(...(await remainsUnder(files, root, posix.join(folder, name), depth + 1)));
  return found;
}

function opens(files: BookFiles, path: string): Promise<boolean> {
  return files.open(path).then(
    () => true,
    () => false,
  );
}

function hasPackageFile(container: BookFiles): Promise<boolean> {
  return readContainer(container).then(
    (path) => opens(container, path),
    () => false,
  );
}

/** A playlist above other folders is about their books, so only one in a folder by itself counts. */
async function listsOnlyLostTracks(
  files: BookFiles,
  names: readonly string[],
  folders: readonly string[],
): Promise<boolean> {
  const hasListing = names.some(
    (name) => PLAYLIST_FILE.test(name) || CUE_FILE.test(name) || name === 'publication.json',
  );
  if (!hasListing || folders.length > 0) return false;
  return listTracks(files).then(
    ({ tracks }) => tracks.length === 0,
    () => false,
  );
}

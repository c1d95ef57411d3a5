import { basename, dirname, join, posix } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ListedFile } from '../../player-core/book/book-files.ts';
import { foldName } from '../../player-core/book/reference.ts';
import { CONTAINER, readContainer } from '../../player-core/formats/epub/container.ts';
import { isDiscListing, readDiscListing } from '../../player-core/formats/media-listing.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import {
  AUDIO_BOOK_FILE,
  AUDIO_FILE,
  DISC_FOLDER,
  tracksIn,
} from '../../player-core/formats/recordings/audio-names.ts';
import type { BookChoice } from '../host-types.ts';
import { ARCHIVE, folderAt } from './folder-at.ts';
import { FolderFiles, isInside } from './folder-files.ts';
import { causeOf } from './system-error.ts';

const DEEPEST = 6;
/** What systems and tools leave on a disk. A deleted book in there is not to be found. */
export const SYSTEM_FOLDER =
  /^(\.|(__MACOSX|node_modules|\$RECYCLE\.BIN|System Volume Information|lost\+found)$)/i;

/** The books that an absolute path stands for: a main file, a folder, a disc's own listing, or an archive. */
export async function booksAt(path: string): Promise<BookChoice[]> {
  const files = await folderAt(path);
  if (!files)
    return isDiscListing(basename(path))
      ? listedIn(dirname(path), basename(path))
      : [plain(path, basename(path))];
  const entries = await files.list('');
  const names = entries.flatMap(({ name, isFolder }) => (isFolder ? [] : name));
  if (await isContainer(files, '', entries))
    return [plain(join(path, await readContainer(files)), basename(path))];
  const own = mainFilesAmong(names).map((name) => plain(join(path, name), name));
  const listing = names.find(isDiscListing);
  const listed = await (listing ? listedIn(path, listing) : Promise.resolve([])).catch((error: unknown) => {
    if (own.length === 0) throw error;
    return [];
  });
  if (listed.length > (own.length === 1 ? 1 : 0)) return listed;
  if (own.length > 0) return own;
  const found =
    files instanceof FolderFiles
      ? await ownRecordings(files, entries)
      : (await mainFilesUnder(files, '', 0, ARCHIVE)).filter((file) => !ARCHIVE.test(file));
  return found.map((file) =>
    plain(
      join(path, file),
      AUDIO_FILE.test(file) ? basename(file) : file.includes('/') ? dirname(file) : file,
    ),
  );
}

/** Whether opening the folder leads straight to a book, or to the books that a disc lists. */
export async function isBookFolder(path: string): Promise<boolean> {
  const books = await booksAt(path).catch(() => []);
  if (books.length <= 1) return books.length === 1;
  return (await new FolderFiles(path).list('')).some(({ name }) => isDiscListing(name));
}

export function isBookFile(name: string): boolean {
  return (
    mainFilesAmong([name]).length > 0 || isDiscListing(name) || ARCHIVE.test(name) || AUDIO_FILE.test(name)
  );
}

/** The main file of every book in a folder, in the folders under it, and in the archives among them. */
export async function findBooks(folder: string): Promise<string[]> {
  const files = await folderAt(folder).catch((error: unknown) => {
    throw error instanceof BookError ? error : BookError.unreadable(folder, causeOf(error));
  });
  return files ? findBooksAmong(files, folder) : [];
}

export async function findBooksAmong(files: BookFiles, folder: string): Promise<string[]> {
  const found: string[] = [];
  for (const file of await mainFilesUnder(files, '', 0, ARCHIVE)) {
    const path = join(folder, file);
    // A damaged archive stays in the list, so that opening it tells what is wrong.
    found.push(
      ...(ARCHIVE.test(file) && files instanceof FolderFiles
        ? await findBooks(path).catch(() => [path])
        : [path]),
    );
  }
  return found;
}

async function mainFilesUnder(
  files: BookFiles,
  folder: string,
  depth: number,
  also?: RegExp,
  isInBook = false,
): Promise<string[]> {
  const entries = (await files.list(folder).catch(() => [])).filter(({ name }) => !SYSTEM_FOLDER.test(name));
  const names = (wantsFolders: boolean): string[] =>
    entries.flatMap(({ name, isFolder }) => (isFolder === wantsFolders ? name : [])).sort();
  const inFolder = (name: string): string => (folder ? `${folder}/${name}` : name);
  const own = mainFilesAmong(names(false));
  const isClaimed = isInBook || own.length > 0 || (await isContainer(files, folder, entries));
  const recordings = isClaimed ? [] : await recordingsIn(files, folder, entries);
  const found = [...own, ...recordings, ...names(false).filter((name) => also?.test(name))].map((name) =>
    name ? inFolder(name) : folder,
  );
  for (const name of depth < DEEPEST ? names(true) : [])
    found.push(
      ...(await mainFilesUnder(
        files,
        inFolder(name),
        depth + 1,
        also,
        isClaimed || (recordings.length > 0 && DISC_FOLDER.test(name)),
      )),
    );
  return found;
}

/** A stray recording does not make one book of a folder of books. */
async function ownRecordings(files: BookFiles, entries: readonly ListedFile[]): Promise<string[]> {
  const recordings = await recordingsIn(files, '', entries);
  if (recordings.length === 0) return [];
  const nearby = await mainFilesUnder(files, '', DEEPEST - 2, ARCHIVE);
  return nearby.length > recordings.length ? [] : recordings;
}

async function isContainer(
  files: BookFiles,
  folder: string,
  entries: readonly ListedFile[],
): Promise<boolean> {
  if (!entries.some(({ name }) => name === 'META-INF')) return false;
  return files.open(posix.join(folder, CONTAINER)).then(
    () => true,
    () => false,
  );
}

/** The books that the audio of a folder makes, where the empty name is the folder itself. SMIL files mean a DAISY book that has lost its main file. */
async function recordingsIn(
  files: BookFiles,
  folder: string,
  entries: readonly ListedFile[],
): Promise<string[]> {
  if (entries.some(({ name }) => /\.smil$/i.test(name))) return [];
  const tracks = await tracksIn(files, folder).catch(() => []);
  return tracks.length <= 1 || tracks.every((track) => AUDIO_BOOK_FILE.test(track)) ? tracks : [''];
}

function plain(path: string, title: string): BookChoice {
  return { path, title, authors: [] };
}

/** Z39.86 §11.1. A listing names folders as loosely as a book names files. */
async function listedIn(folder: string, name: string): Promise<BookChoice[]> {
  const files = (await folderAt(folder)) as BookFiles;
  const present = await mainFilesUnder(files, '', 0);
  return (await readDiscListing(files, name))
    .map(({ mainFile, title, authors }) => ({
      path: join(folder, present.find((file) => foldName(file) === foldName(mainFile)) ?? mainFile),
      title: title.text || mainFile,
      authors,
      spokenTitle: title.audio && { folder, ...title.audio },
    }))
    .filter(({ path }) => isInside(folder, path));
}

import { basename, dirname, join, posix } from 'node:path';
import { asBookError, BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ListedFile } from '../../player-core/book/book-files.ts';
import { foldName } from '../../player-core/book/reference.ts';
import {
  DOCUMENT_FILE,
  OTHER_DOCUMENT_FILE,
  PDF_FILE,
  PRINT_FILE,
  WORD_FILE,
} from '../../player-core/formats/documents/document-names.ts';
import { CONTAINER, readContainer } from '../../player-core/formats/epub/container.ts';
import { isDiscListing, readDiscListing } from '../../player-core/formats/media-listing.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import {
  AUDIO_BOOK_FILE,
  AUDIO_FILE,
  LISTING_FILE,
  MANIFEST_OR_PAGE,
} from '../../player-core/formats/recordings/audio-names.ts';
import { filesWithin, listTracks } from '../../player-core/formats/recordings/track-list.ts';
import { arePartsOfOneBook } from '../../player-core/formats/recordings/track-order.ts';
import type { BookChoice } from '../host-types.ts';
import { ARCHIVE, folderAt } from './folder-at.ts';
import { FolderFiles, isInside } from './folder-files.ts';
import { causeOf } from './system-error.ts';

interface Recordings {
  readonly books: readonly string[];
  readonly tracks: readonly string[];
  /** The folders under it hold little other audio. */
  readonly isMost: boolean;
}

const NO_RECORDINGS: Recordings = { books: [], tracks: [], isMost: false };
/** How many folders down books are looked for. */
export const DEEPEST = 6;
const MOST_XML_FILES = 50;
/** What systems and tools leave on a disk. A deleted book in there is not to be found. */
export const SYSTEM_FOLDER =
  /^(\.|(__MACOSX|node_modules|\$RECYCLE\.BIN|System Volume Information|lost\+found)$)/i;

/** The books that an absolute path stands for: a main file, a folder, a disc's own listing, or an archive. */
export async function booksAt(path: string): Promise<BookChoice[]> {
  const files = await folderAt(path);
  if (!files || isWordFile(path, files))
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
      ? await firstFound([() => ownRecordings(files, entries), () => dtbooksIn(files, '', entries)])
      : await booksInArchive(files, entries);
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
  const kinds = [
    ARCHIVE,
    AUDIO_FILE,
    LISTING_FILE,
    DOCUMENT_FILE,
    WORD_FILE,
    PRINT_FILE,
    OTHER_DOCUMENT_FILE,
  ];
  return mainFilesAmong([name]).length > 0 || isDiscListing(name) || kinds.some((kind) => kind.test(name));
}

/** The main file of every book in a folder, in the folders under it, and in the archives among them. */
export async function findBooks(folder: string): Promise<string[]> {
  const files = await folderAt(folder).catch((error: unknown) => {
    throw error instanceof BookError ? error : BookError.unreadable(folder, causeOf(error));
  });
  return files && !isWordFile(folder, files) ? findBooksAmong(files, folder) : [];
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
  const recordings = isClaimed ? NO_RECORDINGS : await recordingsIn(files, folder, entries);
  const documents =
    isClaimed || recordings.books.length > 0
      ? []
      : [...(await dtbooksIn(files, folder, entries)), ...names(false).filter(isLooseDocument)];
  const found = [
    ...own,
    ...recordings.books,
    ...documents,
    ...names(false).filter((name) => also?.test(name)),
  ].map((name) => (name ? inFolder(name) : folder));
  for (const name of depth < DEEPEST ? names(true) : [])
    found.push(
      ...(await mainFilesUnder(
        files,
        inFolder(name),
        depth + 1,
        also,
        isClaimed || recordings.tracks.some((track) => track.startsWith(`${name}/`)),
      )),
    );
  return found;
}

async function booksInArchive(files: BookFiles, entries: readonly ListedFile[]): Promise<string[]> {
  const under = async (also: RegExp): Promise<string[]> =>
    (await mainFilesUnder(files, '', 0, also)).filter(
      (file) => !ARCHIVE.test(file) && !isLooseDocument(file),
    );
  const documents = async (): Promise<string[]> =>
    (await mainFilesUnder(files, '', 0)).filter(isLooseDocument);
  return firstFound([
    () => ownRecordings(files, entries),
    () => under(ARCHIVE),
    documents,
    () => under(/\.(x?html?|txt)$/i),
    () => under(OTHER_DOCUMENT_FILE),
    () => under(/\.tiff?$/i),
  ]);
}

async function firstFound(searches: readonly (() => Promise<string[]>)[]): Promise<string[]> {
  for (const search of searches) {
    const found = await search();
    if (found.length > 0) return found;
  }
  return [];
}

/** Such a file is a book by itself, but gives way to any other book beside it, whose booklet it may be. */
function isLooseDocument(path: string): boolean {
  return WORD_FILE.test(basename(path)) || PDF_FILE.test(basename(path));
}

function isWordFile(path: string, files: BookFiles): boolean {
  return WORD_FILE.test(basename(path)) && !(files instanceof FolderFiles);
}

/** The DTBook files of a folder that holds nothing else of a talking book. */
async function dtbooksIn(
  files: BookFiles,
  folder: string,
  entries: readonly ListedFile[],
): Promise<string[]> {
  if (entries.some(({ name }) => /\.smil$/i.test(name))) return [];
  const found: string[] = [];
  for (const { name } of entries
    .filter((entry) => /^[^.].*\.xml$/i.test(entry.name))
    .slice(0, MOST_XML_FILES)) {
    const start = await files.open(posix.join(folder, name)).then(
      (source) => source.read(0, 4096),
      () => new Uint8Array(),
    );
    if (/<(!DOCTYPE\s+)?dtbook[\s>]/.test(Buffer.from(start).toString('latin1').replaceAll('\0', '')))
      found.push(name);
  }
  return found;
}

/** A stray recording does not make one book of a folder of books. */
async function ownRecordings(files: BookFiles, entries: readonly ListedFile[]): Promise<string[]> {
  const { books, isMost } = await recordingsIn(files, '', entries);
  if (books.length === 0) return [];
  const others = (await mainFilesUnder(files, '', DEEPEST - 2, ARCHIVE)).filter(
    (book) => !books.includes(book) && !isLooseDocument(book),
  );
  const areExtras =
    isMost && books[0] === '' && others.every((book) => !isBookFile(basename(book)) || AUDIO_FILE.test(book));
  return others.length === 0 || areExtras ? [...books] : [];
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

/**
 * The books that the audio of a folder makes, where the empty name is the folder itself, and all the files in them.
 * SMIL files mean a DAISY book that has lost its main file.
 */
async function recordingsIn(
  all: BookFiles,
  folder: string,
  entries: readonly ListedFile[],
): Promise<Recordings> {
  if (entries.some(({ name }) => /\.smil$/i.test(name))) return NO_RECORDINGS;
  const files = filesWithin(all, folder);
  const list = await listTracks(files).catch((error: unknown) => asBookError(error));
  // A protected book says so when it is opened.
  if (list instanceof BookError)
    return list.kind === 'unsupported' ? { ...NO_RECORDINGS, books: [''] } : NO_RECORDINGS;
  const { tracks, listings, elsewhere } = list;
  const areSeparate =
    tracks.length <= 1 ||
    (tracks.every((track) => AUDIO_BOOK_FILE.test(track)) && !(await arePartsOfOneBook(files, tracks)));
  const isManifested = listings.some(({ file }) => MANIFEST_OR_PAGE.test(file));
  // The one track that is left of a listed book is not a book of its own.
  const isRemnant = tracks.length === 1 && listings.some(({ missing }) => missing.length > 0);
  return {
    books: areSeparate && !isManifested && !isRemnant ? tracks : [''],
    tracks,
    isMost: tracks.length > 2 * elsewhere.length,
  };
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

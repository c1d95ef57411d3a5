import { basename, dirname, join } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { foldName } from '../../player-core/book/reference.ts';
import { isDiscListing, readDiscListing } from '../../player-core/formats/media-listing.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import type { BookChoice } from '../host/host-types.ts';
import { folderAt } from './folder-at.ts';
import { FolderFiles, isInside } from './folder-files.ts';
import { causeOf } from './system-error.ts';

const DEEPEST = 6;

/** The books that an absolute path stands for: a main file, a folder, a disc's own listing, or an archive. */
export async function booksAt(path: string): Promise<BookChoice[]> {
  const files = await folderAt(path);
  if (!files)
    return isDiscListing(basename(path))
      ? listedIn(dirname(path), basename(path))
      : [plain(path, basename(path))];
  const names = (await files.list('')).flatMap(({ name, isFolder }) => (isFolder ? [] : name));
  const own = mainFilesAmong(names).map((name) => plain(join(path, name), name));
  const listing = names.find(isDiscListing);
  const listed = await (listing ? listedIn(path, listing) : Promise.resolve([])).catch((error: unknown) => {
    if (own.length === 0) throw error;
    return [];
  });
  if (listed.length > (own.length === 1 ? 1 : 0)) return listed;
  if (own.length > 0 || files instanceof FolderFiles) return own;
  return (await mainFilesUnder(files, '', 0)).map((file) => plain(join(path, file), dirname(file)));
}

/** The main file of every book in a folder, in the folders under it, and in the archives among them. */
export async function findBooks(folder: string): Promise<string[]> {
  const files = await folderAt(folder).catch((error: unknown) => {
    throw error instanceof BookError ? error : BookError.unreadable(folder, causeOf(error));
  });
  const found: string[] = [];
  for (const file of files ? await mainFilesUnder(files, '', 0, /\.zip$/i) : []) {
    const path = join(folder, file);
    // A damaged archive stays in the list, so that opening it tells what is wrong.
    found.push(
      ...(/\.zip$/i.test(file) && files instanceof FolderFiles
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
): Promise<string[]> {
  const entries = (await files.list(folder).catch(() => [])).filter(
    ({ name }) => !/^(\.|__MACOSX$|node_modules$)/.test(name),
  );
  const names = (wantsFolders: boolean): string[] =>
    entries.flatMap(({ name, isFolder }) => (isFolder === wantsFolders ? name : [])).sort();
  const inFolder = (name: string): string => (folder ? `${folder}/${name}` : name);
  const found = [...mainFilesAmong(names(false)), ...names(false).filter((name) => also?.test(name))].map(
    inFolder,
  );
  for (const name of depth < DEEPEST ? names(true) : [])
    found.push(...(await mainFilesUnder(files, inFolder(name), depth + 1, also)));
  return found;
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

import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { DIST_INFO, readDistInfo } from '../../player-core/formats/daisy3/dist-info.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import type { BookChoice } from '../host/host-types.ts';
import { FolderFiles, isInside } from './folder-files.ts';
import { MediaUnitFiles } from './media-unit-files.ts';
import { causeOf } from './system-error.ts';

export interface BookLocation {
  readonly folder: string;
  readonly mainFile: string;
  readonly files: BookFiles;
}

export class SeveralBooks extends BookError {
  constructor(
    given: string,
    readonly choices: readonly BookChoice[],
  ) {
    const lines = choices.map(
      ({ path, title }) => `  ${path}${title === basename(path) ? '' : `  (${title})`}`,
    );
    super(
      'not-a-book',
      given,
      [`${given} holds more than one book. Name one of these:`, ...lines].join('\n'),
    );
  }
}

/** Finds the book that a folder or a main file stands for. It rejects with SeveralBooks if there is a choice. */
export async function locateBook(given: string): Promise<BookLocation> {
  const path = resolve(given);
  const [first, ...others] = await booksAt(path).catch((error: unknown) => {
    throw error instanceof BookError ? error : BookError.unreadable(given, causeOf(error));
  });
  if (!first)
    throw new BookError(
      'not-a-book',
      given,
      `${given} is not a DAISY 3 book: it holds no package file (.opf).`,
    );
  if (others.length > 0) throw new SeveralBooks(given, [first, ...others]);

  const folder = dirname(first.path);
  const files = new FolderFiles(folder);
  const mainFile = basename(first.path);
  const spread = (await readDistInfo(files, DIST_INFO).catch(() => [])).find(({ units }) => units.size > 0);
  return { folder, mainFile, files: spread ? new MediaUnitFiles(folder, spread.uid) : files };
}

async function booksAt(path: string): Promise<BookChoice[]> {
  const plain = (file: string): BookChoice => ({ path: file, title: basename(file), authors: [] });
  if (!(await stat(path)).isDirectory()) return /\.dinf$/i.test(path) ? listedIn(path) : [plain(path)];
  const names = (await readdir(path)).sort();
  const own = mainFilesAmong(names).map((name) => plain(join(path, name)));
  const distInfo = names.find((name) => name.toLowerCase() === DIST_INFO.toLowerCase());
  if (!distInfo) return own;
  const listed = await listedIn(join(path, distInfo)).catch((error: unknown) => {
    if (own.length === 0) throw error;
    return [];
  });
  return listed.length === 0 || (listed.length === 1 && own.length === 1) ? own : listed;
}

/** Z39.86 §11.1. */
async function listedIn(distInfo: string): Promise<BookChoice[]> {
  const folder = dirname(distInfo);
  const books = await readDistInfo(new FolderFiles(folder), basename(distInfo));
  return books
    .map(({ mainFile, title, authors }) => ({
      path: join(folder, mainFile),
      title: title.text || basename(mainFile),
      authors,
      spokenTitle: title.audio && { folder, ...title.audio },
    }))
    .filter(({ path }) => isInside(folder, path));
}

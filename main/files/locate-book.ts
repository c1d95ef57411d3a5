import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { isMainFile } from '../../player-core/formats/open-book.ts';
import { FolderFiles } from './folder-files.ts';
import { causeOf } from './system-error.ts';

export interface BookLocation {
  readonly folder: string;
  readonly mainFile: string;
  readonly files: BookFiles;
}

/** Finds the book that a folder or a main file stands for. */
export async function locateBook(given: string): Promise<BookLocation> {
  const path = resolve(given);
  const names = await namesIn(path).catch((error: unknown) => {
    throw BookError.unreadable(given, causeOf(error));
  });
  if (!names)
    return { folder: dirname(path), mainFile: basename(path), files: new FolderFiles(dirname(path)) };

  const [mainFile, ...others] = names.filter(isMainFile).sort();
  if (!mainFile) {
    throw new BookError(
      'not-a-book',
      given,
      `${given} is not a DAISY 3 book: it holds no package file (.opf).`,
    );
  }
  if (others.length > 0) {
    const choices = [mainFile, ...others].join(', ');
    throw new BookError('not-a-book', given, `${given} holds more than one book. Open one of ${choices}.`);
  }
  return { folder: path, mainFile, files: new FolderFiles(path) };
}

async function namesIn(path: string): Promise<string[] | undefined> {
  return (await stat(path)).isDirectory() ? readdir(path) : undefined;
}

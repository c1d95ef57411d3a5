import type { Book } from '../book/book.ts';
import { BookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';

export interface OpenOptions {
  /** The caller will only read the text, so the navigation may be left empty. */
  readonly textOnly?: boolean;
}

interface Format {
  readonly mainFile: RegExp;
  read(files: BookFiles, mainFile: string, options: OpenOptions): Promise<Book>;
}

const FORMATS: readonly Format[] = [
  {
    mainFile: /\.opf$/i,
    read: async (...what) => (await import('./daisy3/read-daisy3.ts')).readDaisy3(...what),
  },
  {
    mainFile: /^ncc\.html?$/i,
    read: async (files, mainFile) =>
      (await import('./daisy202/read-daisy202.ts')).readDaisy202(files, mainFile),
  },
];

/**
 * The main files of the first format that has any, since a book may come in two at once. Hidden files are
 * passed over: macOS leaves a `._book.opf` beside each `book.opf`.
 */
export function mainFilesAmong(names: readonly string[]): string[] {
  const visible = names.filter((name) => !name.startsWith('.')).sort();
  return (
    FORMATS.map(({ mainFile }) => visible.filter((name) => mainFile.test(name))).find(
      ({ length }) => length > 0,
    ) ?? []
  );
}

export async function openBook(files: BookFiles, mainFile: string, options: OpenOptions = {}): Promise<Book> {
  const format = FORMATS.find((candidate) => candidate.mainFile.test(mainFile));
  if (!format)
    throw new BookError(
      'not-a-book',
      mainFile,
      `${mainFile} is not a DAISY book. Open a package file (.opf), an ncc.html, a folder or a zip archive.`,
    );
  return format.read(files, mainFile, options);
}

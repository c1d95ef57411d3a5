import type { Book } from '../book/book.ts';
import { BookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';

interface Format {
  readonly mainFile: RegExp;
  read(files: BookFiles, mainFile: string): Promise<Book>;
}

const FORMATS: readonly Format[] = [
  {
    mainFile: /\.opf$/i,
    read: async (files, mainFile) => (await import('./daisy3/read-daisy3.ts')).readDaisy3(files, mainFile),
  },
];

/** Hidden files are passed over, since macOS leaves a `._book.opf` beside each `book.opf`. */
export function mainFilesAmong(names: readonly string[]): string[] {
  return names
    .filter((name) => !name.startsWith('.') && FORMATS.some((format) => format.mainFile.test(name)))
    .sort();
}

export async function openBook(files: BookFiles, mainFile: string): Promise<Book> {
  const format = FORMATS.find((candidate) => candidate.mainFile.test(mainFile));
  if (!format)
    throw new BookError('not-a-book', mainFile, `${mainFile} is not a DAISY 3 package file (.opf).`);
  return format.read(files, mainFile);
}

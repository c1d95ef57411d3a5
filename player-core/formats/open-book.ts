import type { Book } from '../book/book.ts';
import { BookError, ignoreBookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';
import { coded } from '../book/coded-message.ts';
import { BookReading, type OpenOptions } from './book-reading.ts';
import {
  DOCUMENT_FILE,
  OTHER_DOCUMENT_FILE,
  PRINT_FILE,
  printFormatOf,
  refusalOfDocument,
  WORD_FILE,
} from './documents/document-names.ts';
import { isEpub, textsWithoutTiming } from './package-document.ts';
import { AUDIO_FILE, LISTING_FILE } from './recordings/audio-names.ts';

interface Format {
  readonly mainFile: RegExp;
  read(files: BookFiles, mainFile: string, options: OpenOptions): Promise<Book>;
}

const FORMATS: readonly Format[] = [
  {
    mainFile: /\.opf$/i,
    async read(files, mainFile, options) {
      const reading = new BookReading(files);
      const source = await reading.load(mainFile);
      if (isEpub(source)) return (await import('./epub/read-epub.ts')).readEpub(reading, source, options);
      const texts = textsWithoutTiming(source);
      if (texts.length > 0)
        return (await import('./documents/read-document.ts')).readTextPackage(
          reading,
          source,
          texts,
          options,
        );
      return (await import('./daisy3/read-daisy3.ts')).readDaisy3(reading, source, options);
    },
  },
  {
    mainFile: /^ncc\.html?$/i,
    read: async (files, mainFile) =>
      (await import('./daisy202/read-daisy202.ts')).readDaisy202(files, mainFile),
  },
  {
    mainFile: /^root\.cxf$/i,
    read: async (files, mainFile) => (await import('./cxmdf/read-cxmdf.ts')).readCxmdf(files, mainFile),
  },
];

/** These are books only where no other format lays claim to them. */
const RECORDINGS: Format = {
  mainFile: new RegExp(`${AUDIO_FILE.source}|${LISTING_FILE.source}|/$`, 'i'),
  read: async (files, mainFile) =>
    (await import('./recordings/read-recordings.ts')).readRecordings(files, mainFile),
};

const DOCUMENTS: Format = {
  mainFile: new RegExp(`${DOCUMENT_FILE.source}|\\.doc[xm]/$`, 'i'),
  read: async (files, mainFile, options) =>
    (await import('./documents/read-document.ts')).readDocument(files, mainFile, options),
};

const PRINT: Format = {
  mainFile: PRINT_FILE,
  read: async (files, mainFile, options) =>
    (await import('./print/read-print.ts')).readPrint(files, mainFile, options),
};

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
  const format = [...FORMATS, DOCUMENTS, PRINT, RECORDINGS].find((candidate) =>
    candidate.mainFile.test(mainFile),
  );
  const content = format ? undefined : await files.open(mainFile).catch(ignoreBookError);
  if (content && (await printFormatOf(content))) return PRINT.read(files, mainFile, options);
  if (OTHER_DOCUMENT_FILE.test(mainFile) || WORD_FILE.test(mainFile)) throw refusalOfDocument(mainFile);
  if (!format)
    throw new BookError(
      'not-a-book',
      mainFile,
      coded(
        '{file} is not a DAISY book, nor any other kind that Bellis reads. Open a folder, a zip archive, an EPUB, an audio file, a package file (.opf) or an ncc.html.',
        { file: mainFile },
      ),
    );
  return format.read(files, mainFile, options);
}

/** Loads the readers of the usual formats, so that opening a book does not wait for them. */
export async function preloadReaders(): Promise<void> {
  await Promise.all([import('./daisy3/read-daisy3.ts'), import('./daisy202/read-daisy202.ts')]);
}

/** The same for audiobooks, which come second. */
export async function preloadAudiobookReaders(): Promise<void> {
  await Promise.all([
    import('./recordings/read-recordings.ts'),
    import('./mp4/read-mp4.ts'),
    import('../audio/mp4/mp4-file.ts'),
  ]);
}

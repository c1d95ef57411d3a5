import { basename, dirname, resolve } from 'node:path';
import { BookError, ignoreBookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { coded } from '../../player-core/book/coded-message.ts';
import {
  DOCUMENT_FILE,
  PDF_FILE,
  PRINT_FILE,
  printFormatOf,
} from '../../player-core/formats/documents/document-names.ts';
import { type SetMember, setMemberOf } from '../../player-core/formats/media-listing.ts';
import { mainFilesAmong } from '../../player-core/formats/open-book.ts';
import { AUDIO_FILE, folderAsMainFile } from '../../player-core/formats/recordings/audio-names.ts';
import type { BookChoice } from '../host-types.ts';
import { nameOfFolder } from '../places/volumes.ts';
import type { PrintedFiles } from '../print/printed-files.ts';
import { booksAt } from './find-books.ts';
import { folderAt } from './folder-at.ts';
import { MediaUnitFiles } from './media-unit-files.ts';
import { packageFilesOf } from './package-files.ts';
import { causeOf } from './system-error.ts';

export interface BookLocation {
  readonly folder: string;
  readonly mainFile: string;
  readonly files: BookFiles;
  /** The folder or file that the reader thinks of as the book. */
  readonly home: string;
  /** Set where the folder is one unit of a book on several. */
  readonly member?: SetMember | undefined;
  /** Set for a PDF or a picture, whose `files` it is. */
  readonly printed?: PrintedFiles | undefined;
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
      coded('{file} holds more than one book. Name one of these:{choices}', {
        file: given,
        choices: ['', ...lines].join('\n'),
      }),
    );
  }
}

export const isOnWeb = (given: string): boolean => /^(https?:\/\/|(\.\\)?web:http)/i.test(given);

/** Finds the book that a folder, an archive or a main file stands for. It rejects with SeveralBooks if there is a choice. */
export async function locateBook(given: string): Promise<BookLocation> {
  if (isOnWeb(given)) return (await import('./web-files.ts')).locateOnWeb(given);
  const path = resolve(given);
  const [first, ...others] = await booksAt(path).catch((error: unknown) => {
    throw error instanceof BookError ? error : BookError.unreadable(given, causeOf(error));
  });
  if (!first)
    throw new BookError(
      'not-a-book',
      given,
      coded('{file} is not a DAISY book: it holds no package file (.opf) and no ncc.html.', { file: given }),
    );
  if (others.length > 0) throw new SeveralBooks(given, [first, ...others]);

  const recordings = await folderAt(first.path).catch(() => undefined);
  if (recordings)
    return {
      folder: first.path,
      home: first.path,
      mainFile: folderAsMainFile(await nameOfFolder(first.path)),
      files: recordings,
    };
  const folder = dirname(first.path);
  const mainFile = basename(first.path);
  const inContainer = /\.opf$/i.test(mainFile) ? await packageFilesOf(first.path) : undefined;
  const files = inContainer?.files ?? (await folderAt(folder).catch(() => undefined));
  if (!files) throw BookError.unreadable(first.path, 'there is no such file or folder');
  const printed = await printedFilesOf(files, mainFile, first.path);
  if (printed) return { folder, mainFile, home: first.path, files: printed, printed };
  const member = await setMemberOf(files, mainFile);
  const isLoose =
    DOCUMENT_FILE.test(mainFile) &&
    mainFilesAmong([mainFile]).length === 0 &&
    (await booksAt(folder).catch(() => [])).map((book) => book.path).join() !== first.path;
  const home = AUDIO_FILE.test(mainFile) || isLoose ? first.path : (inContainer?.root ?? folder);
  return {
    folder,
    mainFile,
    home,
    member,
    files: member ? new MediaUnitFiles(files, folder, mainFile, member) : files,
  };
}

/** A PDF or a picture is known by its content. A file that is only named so is then found to be damaged. */
async function printedFilesOf(
  files: BookFiles,
  mainFile: string,
  path: string,
): Promise<PrintedFiles | undefined> {
  if (mainFilesAmong([mainFile]).length > 0 || AUDIO_FILE.test(mainFile)) return undefined;
  const format = await files.open(mainFile).then(printFormatOf, ignoreBookError);
  if (!format && !PRINT_FILE.test(mainFile)) return undefined;
  const { PrintedFiles } = await import('../print/printed-files.ts');
  return new PrintedFiles(files, mainFile, path, format ?? (PDF_FILE.test(mainFile) ? 'PDF' : 'JPEG'));
}

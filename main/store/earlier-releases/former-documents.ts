import { basename } from 'node:path';
import { ignoreBookError } from '../../../player-core/book/book-error.ts';
import { BookReading, type Source } from '../../../player-core/formats/book-reading.ts';
import { type IdentifiedBook, identified } from '../../files/identified-book.ts';
import { locateBook } from '../../files/locate-book.ts';

/** Word files and plain text were once read in another way, with other sentences under the same references. */

const WORD_BOOK = /\.doc[xm][/\\]$/i;
const TEXT_BOOK = /\.(te?xt|md)$/i;

/** The book as the earlier reader gave it, which alone knows what words a stored reference stood for. */
export async function openAsFormerly(path: string): Promise<IdentifiedBook | undefined> {
  return WORD_BOOK.test(path) || TEXT_BOOK.test(path) ? readFormerly(path).catch(ignoreBookError) : undefined;
}

async function readFormerly(path: string): Promise<IdentifiedBook> {
  const { files, mainFile } = await locateBook(path);
  const { bookOfDocument } = await import('../../../player-core/formats/documents/read-document.ts');
  const reading = new BookReading(files);
  const name = basename(path);
  const isWord = WORD_BOOK.test(path);
  const readText = async (): Promise<Source> =>
    reading.source(
      mainFile,
      await (await import('./former-plain-text.ts')).readPlainText(await files.read(mainFile), mainFile),
    );
  const source = await (isWord ? (await import('./former-word.ts')).readWord(reading, name) : readText());
  return identified(
    await bookOfDocument(reading, source, { format: isWord ? 'Word' : 'Text', name }, {}),
    path,
  );
}

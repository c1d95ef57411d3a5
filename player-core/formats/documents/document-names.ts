import { BookError } from '../../book/book-error.ts';
import { coded } from '../../book/coded-message.ts';

/** A text with no narration that is a book by itself. */
export const DOCUMENT_FILE = /^[^.].*\.(xml|x?html?|xht|txt|text|md)$/i;
/** It is a zip archive, and so is opened as a folder. */
export const WORD_FILE = /^(?!~\$)[^.].*\.doc[xm]$/i;
/** It stands for the whole text of a Word document in references. */
export const WORD_TEXT = 'word/document.xml';
/** Documents that Bellis does not read. They are listed all the same, so that opening one can say what to do. */
export const OTHER_DOCUMENT_FILE = /^[^.].*\.(pdf|doc|rtf|odt|pages)$/i;

export function refusalOfDocument(file: string, isPdf = /\.pdf$/i.test(file)): BookError {
  const message = isPdf
    ? coded(
        '{file} is a PDF, which Bellis does not read. Ask whoever gave it to you for an EPUB, DAISY or Word version. Or open it in Word, save it as a Word document (.docx), and open that here.',
        { file },
      )
    : coded(
        '{file} is a kind of document that Bellis does not read, or has a password. Open it in your word processor, save it as a Word document (.docx) with no password, and open that here.',
        { file },
      );
  return new BookError('unsupported', file, message);
}

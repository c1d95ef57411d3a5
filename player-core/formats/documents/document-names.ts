import { BookError } from '../../book/book-error.ts';
import type { ByteSource } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';

/** A text with no narration that is a book by itself. */
export const DOCUMENT_FILE = /^[^.].*\.(xml|x?html?|xht|txt|text|md)$/i;
/** It is a zip archive, and so is opened as a folder. */
export const WORD_FILE = /^(?!~\$)[^.].*\.doc[xm]$/i;
/** It stands for the whole text of a Word document in references. */
export const WORD_TEXT = 'word/document.xml';
/** Documents that Bellis does not read. They are listed all the same, so that opening one can say what to do. */
export const OTHER_DOCUMENT_FILE = /^[^.].*\.(doc|rtf|od[tp]|pptx?|pages)$/i;

export const PDF_FILE = /^[^.].*\.pdf$/i;
/** A PDF, or a picture of a page. */
export const PRINT_FILE = /^[^.].*\.(pdf|png|jpe?g|tiff?)$/i;

export type PrintFormat = 'PDF' | 'PNG' | 'JPEG' | 'TIFF';

/** By the content. A PDF may have up to a kilobyte of something else before its header. */
export async function printFormatOf(source: ByteSource): Promise<PrintFormat | undefined> {
  const start = String.fromCharCode(...(await source.read(0, 1024)));
  if (start.startsWith('\x89PNG')) return 'PNG';
  if (start.startsWith('\xff\xd8\xff')) return 'JPEG';
  if (start.startsWith('II*\0') || start.startsWith('MM\0*')) return 'TIFF';
  return start.startsWith('%PDF-') || /%PDF-\d\.\d\s.*(%[\x80-\xff]|\d+ 0 obj)/s.test(start)
    ? 'PDF'
    : undefined;
}

export function refusalOfDocument(file: string): BookError {
  const message = /\.(odp|pptx?)$/i.test(file)
    ? coded(
        '{file} is a presentation, which Bellis does not read. Open it in the program that made it, save it as a PDF, and open that here.',
        { file },
      )
    : coded(
        '{file} is a kind of document that Bellis does not read, or has a password. Open it in your word processor, save it as a Word document (.docx) with no password, and open that here.',
        { file },
      );
  return new BookError('unsupported', file, message);
}

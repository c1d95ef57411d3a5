import { BookError } from './book-error.ts';
import { type CodedMessage, coded } from './coded-message.ts';

/** Well above any real book, and low enough that a hostile one is refused before it costs much. */
export const MAX_DOCUMENT_BYTES = 256 * 2 ** 20;
export const MAX_NESTING = 256;
export const MAX_ATTRIBUTES = 1000;
export const MAX_ENTITY_EXPANSION = 10_000_000;
export const MAX_ARCHIVE_ENTRIES = 100_000;

/** For a file that is about to be read whole. */
export function checkDocumentSize(size: number, file: string): void {
  if (size > MAX_DOCUMENT_BYTES) throw BookError.unsupported(file, 'it is larger than 256 MB');
}

/** A text with no narration is held whole in memory, by each of two threads. docs/formats.md has what these limits cost. */
const MAX_MARKUP_BYTES = 64 * 2 ** 20;
const MAX_TEXT_LENGTH = 16_000_000;
const MAX_TEXT_PARTS = 250_000;

function tooLong(file: string, cause: CodedMessage): BookError {
  return BookError.unsupported(file, coded('{cause}. Divide it into smaller documents', { cause }));
}

export function checkSizeOfMarkup(size: number, file: string): void {
  if (size > MAX_MARKUP_BYTES) throw tooLong(file, coded('its text takes more than 64 MB'));
}

export function checkLengthOfText(length: number, file: string): void {
  if (length > MAX_TEXT_LENGTH) throw tooLong(file, coded('it has more than 16 million characters'));
}

export function checkCountOfParts(count: number, file: string): void {
  if (count > MAX_TEXT_PARTS)
    throw tooLong(file, coded('it has more than 250,000 sentences, paragraphs and other parts'));
}

export function tooDeep(file: string): BookError {
  return BookError.unsupported(
    file,
    coded('its elements are nested more than {depth} deep', { depth: MAX_NESTING }),
  );
}

export function tooManyAttributes(file: string): BookError {
  return BookError.unsupported(
    file,
    coded('one of its elements has more than {count} attributes', { count: MAX_ATTRIBUTES }),
  );
}

/** For the handlers of htmlparser2, which counts as it goes. */
export function attributeCounter(file: string): { onopentagname(): void; onattribute(): void } {
  let count = 0;
  return {
    onopentagname() {
      count = 0;
    },
    onattribute() {
      if (++count > MAX_ATTRIBUTES) throw tooManyAttributes(file);
    },
  };
}

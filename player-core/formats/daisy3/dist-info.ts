import { BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import { coded } from '../../book/coded-message.ts';
import type { ListedBook, MediaUnit } from '../../book/media-unit.ts';
import { foldName } from '../../book/reference.ts';
import { childElement, childElements, type XmlElement } from '../../xml/xml-element.ts';
import { BookReading, type Source } from '../book-reading.ts';
import { readLabel } from './label.ts';

export const DIST_INFO = 'distInfo.dinf';

export interface DistributedBook extends ListedBook {
  readonly uid: string;
  /** The unit that each SMIL file is on, by its folded path. Empty for a book that is all on one. */
  readonly units: ReadonlyMap<string, MediaUnit>;
}

/** Z39.86 §11. */
export async function readDistInfo(files: BookFiles, file: string): Promise<DistributedBook[]> {
  const source = await new BookReading(files).load(file);
  const { root, resolve } = source;
  if (root.name !== 'distInfo')
    throw BookError.damaged(
      file,
      coded('its root element is {found}, not {wanted}', { found: root.name, wanted: 'distInfo' }),
    );
  return childElements(root, 'book').map((book) => {
    const mainFile = resolve(book.attributes.pkgRef ?? '');
    const units = childElements(childElement(book, 'distMap'), 'smilRef').flatMap(({ attributes }) => {
      const unit = unitOf(attributes.mediaRef, book, source);
      return unit ? [[foldName(resolve(attributes.file ?? '')), unit] as const] : [];
    });
    return {
      uid: book.attributes.uid?.trim() ?? '',
      mainFile,
      title: readLabel(childElement(book, 'docTitle'), source),
      authors: childElements(book, 'docAuthor').map((author) => readLabel(author, source).text),
      units: new Map(units),
    };
  });
}

/** §11.2: "2:3" is the second of three. */
function unitOf(mediaRef: string | undefined, book: XmlElement, source: Source): MediaUnit | undefined {
  const numbersOf = (value = ''): number[] => value.split(':').map(Number);
  const [number, of] = numbersOf(mediaRef);
  if (!number || !of || of < 2) return undefined;
  const message = childElements(book, 'changeMsg').find(
    ({ attributes }) => numbersOf(attributes.mediaRef)[0] === number,
  );
  return { number, of, message: message && readLabel(message, source) };
}

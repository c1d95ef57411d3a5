import { BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import type { Report } from '../../book/finding.ts';
import type { MediaUnit } from '../../book/media-unit.ts';
import type { Label } from '../../book/navigation.ts';
import { resolveReference } from '../../book/reference.ts';
import { parseXml } from '../../xml/parse-xml.ts';
import { childElement, childElements, type XmlElement } from '../../xml/xml-element.ts';
import { readLabel } from './label.ts';

export const DIST_INFO = 'distInfo.dinf';

export interface DistributedBook {
  readonly uid: string;
  readonly mainFile: string;
  readonly title: Label;
  readonly authors: readonly string[];
  /** The unit that each SMIL file is on. Empty for a book that is all on one. */
  readonly units: ReadonlyMap<string, MediaUnit>;
}

/** Z39.86 §11. */
export async function readDistInfo(
  files: BookFiles,
  file: string,
  report: Report = () => {},
): Promise<DistributedBook[]> {
  const root = parseXml(await files.read(file), file);
  if (root.name !== 'distInfo')
    throw BookError.damaged(file, `its root element is ${root.name}, not distInfo`);
  return childElements(root, 'book').map((book) => {
    const mainFile = resolveReference(file, book.attributes.pkgRef ?? '');
    const units = childElements(childElement(book, 'distMap'), 'smilRef').flatMap(({ attributes }) => {
      const unit = unitOf(attributes.mediaRef, book, file, report);
      return unit ? [[resolveReference(file, attributes.file ?? ''), unit] as const] : [];
    });
    return {
      uid: book.attributes.uid?.trim() ?? '',
      mainFile,
      title: readLabel(childElement(book, 'docTitle'), file, report),
      authors: childElements(book, 'docAuthor').map((author) => readLabel(author, file, report).text),
      units: new Map(units),
    };
  });
}

/** §11.2: "2:3" is the second of three. */
function unitOf(
  mediaRef: string | undefined,
  book: XmlElement,
  file: string,
  report: Report,
): MediaUnit | undefined {
  const numbersOf = (value = ''): number[] => value.split(':').map(Number);
  const [number, of] = numbersOf(mediaRef);
  if (!number || !of || of < 2) return undefined;
  const message = childElements(book, 'changeMsg').find(
    ({ attributes }) => numbersOf(attributes.mediaRef)[0] === number,
  );
  return { number, of, message: message && readLabel(message, file, report) };
}

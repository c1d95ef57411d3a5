import { ignoreBookError } from '../../book/book-error.ts';
import { splitReference } from '../../book/reference.ts';
import type { Container, Section } from '../../book/section.ts';
import type { XmlElement } from '../../xml/xml-element.ts';
import { childElements } from '../../xml/xml-element.ts';
import type { BookReading, Source } from '../book-reading.ts';
import type { TraitReader } from '../smil/read-smil.ts';
import { readSmil } from '../smil/read-smil.ts';
import { loadContent } from './content-document.ts';

/** A Media Overlay, which reads the given documents. */
export async function readOverlay(
  reading: BookReading,
  path: string,
  documents: readonly string[],
  index: number,
  traitsOf: TraitReader,
): Promise<Section> {
  const [source, texts] = await Promise.all([
    reading.load(path, { takesPart: true }),
    Promise.all(documents.map((document) => loadContent(reading, document).catch(ignoreBookError))),
  ]);
  // Unlike DAISY, EPUB lets a clip leave out its times.
  const report: Source['report'] = (severity, rule, message) => {
    if (rule !== 'clip-times') source.report(severity, rule, message);
  };
  const section = readSmil({ ...source, report }, index, traitsOf);
  const readers = new Map(section.phrases.toReversed().map(({ text = '', container }) => [text, container]));
  const textAnchors = new Map(readers);
  for (const { text = '', container } of section.phrases.toReversed())
    textAnchors.set(splitReference(text).path, container);
  for (const text of texts) if (text) anchorText(text, readers, textAnchors);
  return { ...section, textAnchors };
}

/** An id leads to the phrase that it lies in, or else to the next one, or at the very end to the last. */
function anchorText(
  { file, root }: Source,
  readers: ReadonlyMap<string, Container>,
  anchors: Map<string, Container>,
): void {
  const waiting: string[] = [];
  let last: Container | undefined;
  const settle = (container: Container | undefined): void => {
    if (container) for (const ref of waiting.splice(0)) anchors.set(ref, container);
    last = container ?? last;
  };
  const visit = (element: XmlElement, around: Container | undefined): void => {
    const ref = `${file}#${element.attributes.id}`;
    if (element.attributes.id) waiting.push(ref);
    const reader = readers.get(ref) ?? around;
    settle(reader);
    for (const child of childElements(element)) visit(child, reader);
  };
  visit(root, undefined);
  settle(last);
}

import { BookError } from '../../book/book-error.ts';
import type { Meaning, TextDocument } from '../../book/text-document.ts';
import { childElement, childElements, type XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { type Context, convertText, type Reading, styleSheetsOf } from '../markup/text-converter.ts';
import { DTBOOK_TAGS } from '../markup/vocabulary.ts';

const MEANINGS: ReadonlyMap<string, Meaning> = new Map<string, Meaning>([
  ...(['pagenum', 'noteref', 'note', 'annotation', 'prodnote', 'sidebar', 'epigraph'] as const).map(
    (name) => [name, name] as const,
  ),
  ['annoref', 'noteref'],
]);

/** Z39.86 §4: DTBook, as semantic HTML. */
export function readDtbook(source: Source): TextDocument {
  const { root, file } = source;
  const book = childElement(root, 'book');
  if (root.name !== 'dtbook' || !book) throw BookError.damaged(file, 'it is not a DTBook document');
  return {
    root: convertText(book, root, source, readElement),
    styleSheets: styleSheetsOf(source, childElements(childElement(root, 'head'), 'link')),
  };
}

function readElement(element: XmlElement, context: Context): Reading {
  const { smilref = element.attributes['dtbook:smilref'], href, idref } = element.attributes;
  const tag = htmlTag(element, context);
  // Producers often leave the "#" off the idref of a note reference.
  const link = href ?? (idref && !idref.includes('#') ? `#${idref}` : idref);
  return { tag, meaning: MEANINGS.get(element.name), readBy: smilref, link: tag === 'a' ? link : undefined };
}

function htmlTag({ name, attributes }: XmlElement, { parent, depth }: Context): string {
  if (name === 'list') return attributes.type === 'ol' ? 'ol' : 'ul';
  if (name === 'hd' || name === 'levelhd')
    return `h${Math.max(1, Math.min(6, parent === 'level' ? depth : depth + 1))}`;
  if (name === 'caption') return parent === 'table' ? 'caption' : 'figcaption';
  return DTBOOK_TAGS.get(name) ?? 'span';
}

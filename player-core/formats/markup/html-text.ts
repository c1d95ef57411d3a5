import type { Meaning, TextDocument } from '../../book/text-document.ts';
import { rawText } from '../../book/text-document.ts';
import { descendants, type XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { convertText, type Reading, styleSheetsOf } from './text-converter.ts';
import { HTML_TAGS } from './vocabulary.ts';

/** The classes of DAISY 2.02, and of its recommendation on skippable structures. */
const MEANINGS: readonly (readonly [RegExp, Meaning])[] = [
  [/(^|\s)page-(normal|front|special)(\s|$)/i, 'pagenum'],
  [/(^|\s)noteref(\s|$)/i, 'noteref'],
  [/(^|\s)notebody(\s|$)/i, 'note'],
  [/(^|\s)sidebar(\s|$)/i, 'sidebar'],
  [/(^|\s)(optional-)?prodnote(\s|$)/i, 'prodnote'],
];

const MEANINGS_OF_TERMS: ReadonlyMap<string, Meaning> = new Map<string, Meaning>([
  ...(['footnote', 'endnote', 'rearnote', 'note'] as const).map((term) => [term, 'note'] as const),
  ...(['noteref', 'annotation', 'sidebar', 'epigraph'] as const).map((term) => [term, term] as const),
  ['pagebreak', 'pagenum'],
]);

/** The terms of `epub:type`, and the roles of DPUB-ARIA that say the same. */
export function semanticsOf(attributes: XmlElement['attributes']): string[] {
  const { 'epub:type': type = '', role = '' } = attributes;
  return [...(type.match(/\S+/g) ?? []), ...(role.match(/(?<=doc-)\S+/g) ?? [])];
}

/** HTML leaves out tags that XML could not, and takes names in any case. */
export function htmlElements({ root }: Pick<Source, 'root'>): { all: XmlElement[]; body: XmlElement } {
  const all = [root, ...descendants(root)];
  return { all, body: all.find(({ name }) => name.toLowerCase() === 'body') ?? root };
}

/** XHTML, or plain HTML. */
export function readHtmlText(source: Source): TextDocument {
  const { all, body } = htmlElements(source);
  const named = (wanted: string): XmlElement[] => all.filter(({ name }) => name.toLowerCase() === wanted);
  return {
    root: convertText(body, source.root, source, readElement),
    styleSheets: styleSheetsOf(source, named('link')),
    inlineStyles: named('style').map(rawText).join('\n'),
  };
}

function readElement({ name, attributes }: XmlElement): Reading {
  const { href, bodyref, class: classes = '' } = attributes;
  const meaning =
    semanticsOf(attributes)
      .map((term) => MEANINGS_OF_TERMS.get(term))
      .find(Boolean) ?? MEANINGS.find(([pattern]) => pattern.test(classes))?.[1];
  const tag = HTML_TAGS.get(name.toLowerCase()) ?? 'span';
  if (bodyref) return { tag: 'a', meaning: 'noteref', link: bodyref.includes('#') ? bodyref : `#${bodyref}` };
  if (tag !== 'a') return { tag, meaning };
  // A link into a SMIL file says which phrase reads the text. To the reader it is no link.
  if (!href || /\.smil(#|$)/i.test(href)) return { tag: 'span', meaning, readBy: href };
  return { tag, meaning, link: href };
}

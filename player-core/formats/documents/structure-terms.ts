import type { XmlElement } from '../../xml/xml-element.ts';

/** The term of `epub:type` for each element that can be skipped, left or moved through. */
// biome-ignore format: a short table
const TERMS: ReadonlyMap<string, string> = new Map([
  ['pagenum', 'pagebreak'], ['note', 'footnote'], ['annotation', 'annotation'], ['sidebar', 'sidebar'], ['linenum', 'linenum'], ['aside', 'aside'],
  ['table', 'table'], ['tr', 'table-row'], ['td', 'table-cell'], ['th', 'table-cell'],
  ['list', 'list'], ['ul', 'list'], ['ol', 'list'], ['li', 'list-item'],
]);

export function withTerms(element: XmlElement): XmlElement {
  const { name, attributes } = element;
  const isPage =
    /(^|\s)(page-(normal|front|special)|pagenum)(\s|$)/.test(attributes.class ?? '') &&
    !attributes['aria-hidden'];
  const term = isPage
    ? 'pagebreak'
    : name === 'prodnote' && attributes.render !== 'required'
      ? name
      : TERMS.get(name);
  return {
    ...element,
    attributes: term ? { 'epub:type': term, ...attributes } : attributes,
    children: element.children.map((child) => (typeof child === 'string' ? child : withTerms(child))),
  };
}

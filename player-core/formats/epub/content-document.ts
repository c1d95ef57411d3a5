import type { XmlElement, XmlNode } from '../../xml/xml-element.ts';
import { makeElement, textOf } from '../../xml/xml-element.ts';
import type { BookReading, Source } from '../book-reading.ts';
import { htmlElements, semanticsOf } from '../markup/html-text.ts';
import type { Phrased } from '../markup/phrasing.ts';
import { divideIntoPhrases, isPageBreak } from '../markup/phrasing.ts';

/** An XHTML or SVG document of the spine, as plain HTML with all that is to be read written out. */
export async function loadContent(reading: BookReading, path: string): Promise<Source> {
  const source = await reading.load(path, { isText: true });
  const root = plain(source.root);
  return {
    ...source,
    root: root.name === 'svg' ? makeElement('html', {}, [makeElement('body', {}, [root])]) : root,
  };
}

function plain(element: XmlElement): XmlElement {
  const { name, attributes } = element;
  if (name === 'image')
    return makeElement('img', { src: attributes['xlink:href'] ?? attributes.href ?? '', alt: '' });
  const label = attributes['aria-label'] ?? attributes.title;
  if (label && isPageBreak(element) && !textOf(element))
    return { ...element, name: name === 'hr' ? 'div' : name, children: [label] };
  const children = element.children.flatMap((child): XmlNode | [] => {
    if (typeof child === 'string') return child;
    // Notes are often hidden until they are called up.
    return 'hidden' in child.attributes &&
      !semanticsOf(child.attributes).some((term) => term.includes('note'))
      ? []
      : plain(child);
  });
  return { ...element, children };
}

/** The same document, with its sentences marked. */
export function withPhrases(source: Source): { source: Source; phrased: Phrased } {
  const { body } = htmlElements(source);
  const phrased = divideIntoPhrases(body);
  const replace = (element: XmlElement): XmlElement =>
    element === body
      ? phrased.body
      : {
          ...element,
          children: element.children.map((child) => (typeof child === 'string' ? child : replace(child))),
        };
  return { source: { ...source, root: replace(source.root) }, phrased };
}

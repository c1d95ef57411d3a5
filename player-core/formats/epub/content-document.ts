import type { TextDocument } from '../../book/text-document.ts';
import type { XmlElement, XmlNode } from '../../xml/xml-element.ts';
import { descendants, makeElement, textOf } from '../../xml/xml-element.ts';
import type { BookReading, Source } from '../book-reading.ts';
import { semanticsOf } from '../markup/html-text.ts';
import { isPageBreak } from '../markup/phrasing.ts';

/** An XHTML or SVG document of the spine, as plain HTML with all that is to be read written out. */
export async function loadContent(reading: BookReading, path: string): Promise<Source> {
  return asPlainHtml(await reading.load(path, { isText: true }));
}

export function asPlainHtml(source: Source): Source {
  const root = plain(source.root);
  return {
    ...source,
    root: root.name === 'svg' ? makeElement('html', {}, [makeElement('body', {}, [root])]) : root,
  };
}

function plain(element: XmlElement): XmlElement {
  const { name, attributes } = element;
  if (name === 'image')
    return makeElement('img', {
      ...placeOf(attributes),
      src: attributes['xlink:href'] ?? attributes.href ?? '',
      alt: '',
    });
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

/** Where a picture lies in a drawing. */
function placeOf(attributes: XmlElement['attributes']): Record<string, string> {
  return Object.fromEntries(
    Object.entries(attributes).filter(([name]) =>
      /^(x|y|width|height|transform|preserveAspectRatio)$/.test(name),
    ),
  );
}

/** EPUB 3.3 §8.2.2: a page of fixed layout states its size. Its `style` attributes become rules, to be made safe like any others. */
export function asFixedPage(source: Source): { source: Source; page: TextDocument['page']; rules: string } {
  const viewport = descendants(source.root).find(({ attributes }) => attributes.name === 'viewport')
    ?.attributes.content;
  const [width, height] = ['width', 'height'].map((side) =>
    Number(new RegExp(`\\b${side}\\s*=\\s*(\\d+)`).exec(viewport ?? '')?.[1]),
  );
  if (!width || !height) return { source, page: undefined, rules: '' };
  const rules: string[] = [];
  const numbered = (element: XmlElement): XmlElement => {
    const { style } = element.attributes;
    const own = String(rules.length);
    // An inline style wins over any selector with one id.
    if (style)
      rules.push(
        element.name === 'body' ? `body {${style}}` : `[own-style="${own}"]:not(#a):not(#b) {${style}}`,
      );
    const children = element.children.map((child) => (typeof child === 'string' ? child : numbered(child)));
    return {
      ...element,
      children,
      attributes: style ? { ...element.attributes, 'own-style': own } : element.attributes,
    };
  };
  return {
    source: { ...source, root: numbered(source.root) },
    page: { width, height },
    rules: rules.join('\n'),
  };
}

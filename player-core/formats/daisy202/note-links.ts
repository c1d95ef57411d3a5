import { childElements, type XmlElement } from '../../xml/xml-element.ts';

/**
 * SMIL 1.0 has no links here. A note is a par with `footnote-on`, in a seq of its own whose first par is the
 * reference. This gives that reference the link that it would have in DAISY 3.
 */
export function withNoteLinks(element: XmlElement, depth = 0): XmlElement {
  if (element.name === 'par') return element;
  const [reference, note] = childElements(element);
  const id = note?.attributes.id ?? childElements(note)[0]?.attributes.id;
  const isNote =
    depth > 2 && element.name === 'seq' && note?.attributes['system-required'] === 'footnote-on' && id;
  const children = element.children.map((child) => {
    if (typeof child === 'string') return child;
    return isNote && child === reference
      ? { name: 'a', attributes: { href: `#${id}` }, children: [child] }
      : withNoteLinks(child, depth + 1);
  });
  return { ...element, children };
}

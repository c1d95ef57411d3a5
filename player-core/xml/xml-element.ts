import type { Unread } from '../book/text-document.ts';
import { isRubyNote, plainText } from '../book/text-document.ts';

export type XmlNode = XmlElement | string;

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  /** By their names as written, prefix included. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlNode[];
  /** Only where parsing was put off. Each use of `children` then parses them afresh. */
  readonly unread?: Unread;
  /** On the root alone: the pseudo-attributes of each `xml-stylesheet` instruction. */
  readonly styleSheets?: readonly Readonly<Record<string, string>>[];
}

export function childElements(parent: XmlElement | undefined, name?: string): XmlElement[] {
  const elements: XmlElement[] = [];
  for (const child of parent?.children ?? []) {
    if (typeof child !== 'string' && (name === undefined || child.name === name)) elements.push(child);
  }
  return elements;
}

export function childElement(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find(
    (child): child is XmlElement => typeof child !== 'string' && child.name === name,
  );
}

export function descendants(parent: XmlElement | undefined, found: XmlElement[] = []): XmlElement[] {
  for (const child of parent?.children ?? []) {
    if (typeof child === 'string') continue;
    found.push(child);
    descendants(child, found);
  }
  return found;
}

/** The text inside, with each run of XML white space as one space, and none at the ends. */
export function textOf(element: XmlElement | undefined): string {
  return element ? plainText(element) : '';
}

/** As `textOf`, for a title or a label. Ruby would run into the words that it stands by, so it is left out. */
export function labelTextOf(element: XmlElement | undefined): string {
  const base = (node: XmlNode): string => {
    if (typeof node === 'string') return node;
    if (node.name.toLowerCase() === 'br') return ' ';
    return isRubyNote(node.name.toLowerCase()) ? '' : node.children.map(base).join('');
  };
  return plainText(base(element ?? ''));
}

export function makeElement(
  name: string,
  attributes: Record<string, string> = {},
  children: readonly XmlNode[] = [],
): XmlElement {
  return { name, attributes, children };
}

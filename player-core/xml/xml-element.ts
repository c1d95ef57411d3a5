export type XmlNode = XmlElement | string;

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  /** By their names as written, prefix included. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlNode[];
}

export function childElements(parent: XmlElement | undefined, name?: string): XmlElement[] {
  const elements: XmlElement[] = [];
  for (const child of parent?.children ?? []) {
    if (typeof child !== 'string' && (name === undefined || child.name === name)) elements.push(child);
  }
  return elements;
}

export function childElement(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return childElements(parent, name)[0];
}

export function descendants(parent: XmlElement | undefined): XmlElement[] {
  return childElements(parent).flatMap((child) => [child, ...descendants(child)]);
}

/** The text inside, with each run of XML white space as one space, and none at the ends. */
export function textOf(element: XmlElement | undefined): string {
  const raw = element ? rawText(element) : '';
  return raw.replace(/[ \t\r\n]+/g, ' ').trim();
}

function rawText(node: XmlNode): string {
  return typeof node === 'string' ? node : node.children.map(rawText).join('');
}

import { BookError } from '../../book/book-error.ts';
import { hasScheme, resolveReference } from '../../book/reference.ts';
import type { Link } from '../../book/section.ts';
import type { TextDocument, TextElement, TextNode } from '../../book/text-document.ts';
import { rehouseStrays } from '../../text/strays.ts';
import { childElement, childElements, textOf, type XmlElement } from '../../xml/xml-element.ts';
import {
  ARIA_ROLES,
  DATA_ATTRIBUTES,
  HTML_ATTRIBUTES,
  HTML_TAGS,
  MATH_ATTRIBUTES,
  MATH_TAGS,
} from './dtbook-vocabulary.ts';

interface Context {
  readonly parent: string;
  /** How many levels lie around the element. */
  readonly depth: number;
  readonly inMath: boolean;
}

/** Z39.86 §4: DTBook, as semantic HTML. */
export function readDtbook(root: XmlElement, file: string): TextDocument {
  const book = childElement(root, 'book');
  if (root.name !== 'dtbook' || !book) throw BookError.damaged(file, 'it is not a DTBook document');
  const { 'xml:lang': language = '', dir = '' } = root.attributes;
  const attributes = { 'xml:lang': language, dir, ...book.attributes };
  const context = { parent: 'dtbook', depth: 0, inMath: false };
  const links = childElements(childElement(root, 'head'), 'link').map((link) => link.attributes);
  const sheets = [
    ...(root.styleSheets ?? []),
    ...links.filter(({ rel }) => rel?.toLowerCase() === 'stylesheet'),
  ];
  return {
    root: new DtbookReader(file).convert({ ...book, attributes }, context),
    styleSheets: sheets.filter(isForTheScreen).map(({ href = '' }) => resolveReference(file, href)),
  };
}

/** §12.2. */
function isForTheScreen({
  type = 'text/css',
  media = 'all',
  alternate,
}: Readonly<Record<string, string>>): boolean {
  return type === 'text/css' && alternate !== 'yes' && /\b(all|screen)\b/i.test(media);
}

class DtbookReader {
  private nextKey = 0;

  constructor(private readonly file: string) {}

  convert(element: XmlElement, context: Context): TextElement {
    const { name, attributes } = element;
    const math = context.inMath || name === 'math';
    const tag = math ? mathTag(name) : htmlTag(element, context);
    const smilref = attributes.smilref ?? attributes['dtbook:smilref'];
    const inner = { parent: name, depth: context.depth + (tag === 'section' ? 1 : 0), inMath: math };
    return {
      key: this.nextKey++,
      tag,
      math,
      kind: name,
      id: attributes.id,
      readBy: smilref ? resolveReference(this.file, smilref) : undefined,
      image: tag === 'img' && attributes.src ? resolveReference(this.file, attributes.src) : undefined,
      link: tag === 'a' ? this.linkOf(element) : undefined,
      attributes: math ? mathAttributes(element) : htmlAttributes(element, tag),
      children: this.convertChildren(element, inner),
    };
  }

  private convertChildren(element: XmlElement, context: Context): TextNode[] {
    return element.children.flatMap((child): TextNode[] => {
      if (typeof child === 'string') return [child];
      if (context.inMath && child.name.startsWith('annotation')) return [];
      return rehouseStrays(this.convert(child, context));
    });
  }

  private linkOf({ attributes: { href, idref, external } }: XmlElement): Link | undefined {
    // Producers often leave the "#" off the idref of a note reference.
    const uri = href ?? (idref && !idref.includes('#') ? `#${idref}` : idref);
    if (!uri) return undefined;
    if (external === 'true' || hasScheme(uri)) return { target: uri.trim(), external: true };
    return { target: resolveReference(this.file, uri), external: false };
  }
}

function htmlTag({ name, attributes }: XmlElement, { parent, depth }: Context): string {
  if (name === 'list') return attributes.type === 'ol' ? 'ol' : 'ul';
  if (name === 'hd') return `h${Math.min(6, parent === 'level' ? depth : depth + 1)}`;
  if (name === 'caption') return parent === 'table' ? 'caption' : 'figcaption';
  return HTML_TAGS.get(name) ?? 'span';
}

function htmlAttributes(element: XmlElement, tag: string): Record<string, string> {
  const { name, attributes } = element;
  const allowed: Record<string, string> = {};
  for (const [attribute, value] of Object.entries(attributes)) {
    if (HTML_ATTRIBUTES.get(attribute)?.test(value)) allowed[attribute] = value;
    if (DATA_ATTRIBUTES.has(attribute)) allowed[`data-${attribute}`] = value;
  }
  const role = ARIA_ROLES.get(name);
  if (role) allowed.role = role;
  if (attributes['xml:lang']) allowed.lang = attributes['xml:lang'];
  // A page break hides its content from screen readers, which speak its name instead.
  if (name === 'pagenum') allowed['aria-label'] = textOf(element);
  if (tag === 'ol' && /^[1aAiI]$/.test(attributes.enum ?? '')) allowed.type = attributes.enum ?? '1';
  return allowed;
}

function mathTag(name: string): string {
  return MATH_TAGS.has(name) ? name : 'mrow';
}

function mathAttributes({ attributes }: XmlElement): Record<string, string> {
  return Object.fromEntries(Object.entries(attributes).filter(([name]) => MATH_ATTRIBUTES.has(name)));
}

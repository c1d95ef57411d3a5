import { hasScheme } from '../../book/reference.ts';
import type { Link } from '../../book/section.ts';
import type { Meaning, TextElement, TextNode, Unread, UnreadText } from '../../book/text-document.ts';
import { pushRehoused } from '../../text/misplaced-children.ts';
import { decodeCharacters } from '../../xml/entities.ts';
import type { XmlNode } from '../../xml/xml-element.ts';
import { childElements, labelTextOf, type XmlElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import { drawingOf, isDrawing } from './drawing.ts';
import {
  ARIA_ROLES,
  DATA_ATTRIBUTES,
  HIDDEN,
  HTML_ATTRIBUTES,
  MATH_ATTRIBUTES,
  MATH_TAGS,
  NEVER_SHOWN,
} from './vocabulary.ts';

export interface Context {
  readonly parent: string;
  /** How many sections lie around the element. */
  readonly depth: number;
  readonly inMath: boolean;
}

/** What one element of a dialect is. The URIs are as the book wrote them. */
export interface Reading {
  /** It must come from the allow-list. */
  readonly tag: string;
  readonly meaning?: Meaning | undefined;
  readonly readBy?: string | undefined;
  readonly link?: string | undefined;
}

export type Dialect = (element: XmlElement, context: Context) => Reading;

/** Most elements have none, and share this. */
const NO_ATTRIBUTES: Readonly<Record<string, string>> = {};
const NO_CHILDREN: readonly TextNode[] = [];
/** Its own, and those of the brackets and separators that are written out for `mfenced`. */
const MOST_KEYS_OF_AN_ELEMENT = 4;
const RIGHT_TO_LEFT = /^(ar|he|fa|ur|yi|ps|dv)\b/i;
/** Markup whose text is added to, left out or moved when it is converted. */
const NOT_RUNNING_TEXT = new RegExp(
  `<!--|\\salt=|<(?:[\\w.-]+:)?(?:${[...NEVER_SHOWN, 'math', 'svg', 'list', 'dl', 'table', 'thead', 'tbody', 'tfoot', 'tr'].join('|')})[\\s/>]`,
  'i',
);
const TAG = /<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>/g;

/** Turns DTBook or HTML into the tree that is safe to show. `outer` gives the language and direction of the whole. */
export function convertText(
  top: XmlElement,
  outer: XmlElement,
  source: Source,
  dialect: Dialect,
): TextElement {
  let nextKey = 0;
  const convert = (element: XmlElement, context: Context): TextElement => {
    const { name, attributes } = element;
    const math = context.inMath || name === 'math';
    const own = dialect(element, context);
    const tag = math ? (MATH_TAGS.has(name) ? name : 'mrow') : own.tag;
    const converted = {
      key: nextKey++,
      tag,
      math,
      kind: name,
      meaning: own.meaning,
      id: attributes.id ?? (name === 'a' ? attributes.name : undefined),
      readBy: own.readBy ? source.resolve(own.readBy) : undefined,
      image: tag === 'img' && attributes.src ? source.resolve(attributes.src) : undefined,
      drawing:
        name === 'svg' && context.parent !== 'svg' && isDrawing(element)
          ? drawingOf(element, source)
          : undefined,
      hidden: attributes[HIDDEN] as TextElement['hidden'],
      link: own.link && !math ? linkTo(own.link, attributes.external === 'true', source) : undefined,
      attributes: math ? mathAttributes(element) : htmlAttributes(element, own),
      children: NO_CHILDREN,
    };
    const inner = { parent: name, depth: context.depth + (tag === 'section' ? 1 : 0), inMath: math };
    if (element.unread && !math) return putOff(converted, element, element.unread, inner);
    const content = math && name === 'mfenced' ? fencedContent(element) : element.children;
    converted.children = content.every(isText) ? content : convertAll(content, inner);
    return converted;
  };
  const putOff = (
    converted: TextElement,
    element: XmlElement,
    unread: Unread,
    context: Context,
  ): TextElement => {
    let made: WeakRef<TextNode[]> | undefined;
    const get = (): TextNode[] => {
      const held = made?.deref();
      if (held) return held;
      const outerKey = nextKey;
      nextKey = converted.key + 1;
      const children = convertAll(element.children, context);
      made = new WeakRef(children);
      nextKey = outerKey;
      return children;
    };
    nextKey += MOST_KEYS_OF_AN_ELEMENT * unread.elements;
    const value: UnreadText = { ...unread, end: nextKey, runningText: () => runningTextOf(unread) };
    return Object.defineProperties(converted, { children: { get }, unread: { value } });
  };
  const convertAll = (nodes: readonly XmlNode[], context: Context): TextNode[] => {
    const children: TextNode[] = [];
    for (const node of nodes) {
      if (typeof node === 'string') children.push(node);
      else if (!isHidden(node, context.inMath)) pushRehoused(convert(node, context), children);
    }
    // A copy has no spare room, which a long text has much of.
    return children.slice();
  };
  const root = convert(top, { parent: outer.name, depth: 0, inMath: false });
  const { lang = '', dir }: Record<string, string> = {
    ...htmlAttributes(outer, { tag: 'div' }),
    ...root.attributes,
  };
  const implied = RIGHT_TO_LEFT.test(lang) ? 'rtl' : 'ltr';
  return {
    ...root,
    attributes: { ...root.attributes, ...(lang && { lang }), dir: dir ?? (lang ? implied : 'auto') },
  };
}

function runningTextOf({ markup }: Unread): string | undefined {
  return NOT_RUNNING_TEXT.test(markup) ? undefined : decodeCharacters(markup.replace(TAG, ''));
}

function isText(node: XmlNode): node is string {
  return typeof node === 'string';
}

function isHidden({ name }: XmlElement, inMath: boolean): boolean {
  return NEVER_SHOWN.has(name.toLowerCase()) || (inMath && name.startsWith('annotation'));
}

/** Browsers have dropped `mfenced`, so its brackets and separators are written out. */
function fencedContent(element: XmlElement): XmlElement[] {
  const { open = '(', close = ')', separators = ',' } = element.attributes;
  const marks = [...separators.replace(/\s/g, '')];
  const operator = (sign: string | undefined): XmlElement[] =>
    sign ? [{ name: 'mo', attributes: {}, children: [sign] }] : [];
  const inside = childElements(element).flatMap((child, at) => [
    ...(at > 0 ? operator(marks[at - 1] ?? marks.at(-1)) : []),
    child,
  ]);
  return [...operator(open), ...inside, ...operator(close)];
}

function linkTo(uri: string, isExternal: boolean, source: Source): Link {
  return isExternal || hasScheme(uri)
    ? { target: uri.trim(), external: true }
    : { target: source.resolve(uri), external: false };
}

function htmlAttributes(element: XmlElement, { tag, meaning }: Reading): Record<string, string> {
  const { attributes } = element;
  const allowed: Record<string, string> = {};
  for (const attribute in attributes) {
    const value = attributes[attribute] as string;
    if (HTML_ATTRIBUTES.get(attribute)?.test(value)) allowed[attribute] = value;
    if (DATA_ATTRIBUTES.has(attribute)) allowed[`data-${attribute}`] = value;
  }
  const { 'xml:lang': language = attributes.lang, enum: numbering = attributes.type ?? '' } = attributes;
  if (meaning) allowed.role = ARIA_ROLES[meaning];
  if (element.name === 'svg' && attributes['aria-label']) allowed.alt = attributes['aria-label'];
  if (language) allowed.lang = language;
  // A page break hides its content from screen readers, which speak its name instead.
  if (meaning === 'pagenum') allowed['aria-label'] = labelTextOf(element);
  if (tag === 'ol' && /^[1aAiI]$/.test(numbering)) allowed.type = numbering;
  return Object.keys(allowed).length > 0 ? allowed : NO_ATTRIBUTES;
}

function mathAttributes({ attributes }: XmlElement): Record<string, string> {
  return Object.fromEntries(Object.entries(attributes).filter(([name]) => MATH_ATTRIBUTES.has(name)));
}

/** Z39.86 §12.2: the sheets that instructions and `link` elements name, if they are CSS for the screen. */
export function styleSheetsOf({ root, resolve }: Source, links: readonly XmlElement[]): string[] {
  const linked = links
    .map(({ attributes }) => attributes)
    .filter(({ rel }) => rel?.toLowerCase() === 'stylesheet');
  return [...(root.styleSheets ?? []), ...linked]
    .filter(
      ({ type = 'text/css', media = 'all', alternate }) =>
        type === 'text/css' && alternate !== 'yes' && /\b(all|screen)\b/i.test(media),
    )
    .map(({ href = '' }) => resolve(href));
}

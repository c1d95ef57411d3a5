import type { Section } from '../../book/section.ts';
import { rawText } from '../../book/text-document.ts';
import { isFalseStop } from '../../speech/abbreviations.ts';
import { isInlineTag } from '../../text/quote.ts';
import type { XmlElement, XmlNode } from '../../xml/xml-element.ts';
import { childElement, childElements, descendants, makeElement } from '../../xml/xml-element.ts';
import type { Source } from '../book-reading.ts';
import type { TraitReader } from '../smil/read-smil.ts';
import { readSmil } from '../smil/read-smil.ts';
import { htmlElements, semanticsOf } from './html-text.ts';
import { HIDDEN, HTML_TAGS, NEVER_SHOWN, WHOLE_PHRASE } from './vocabulary.ts';

/** An HTML body in which every sentence is an element with an id. */
export interface Phrased {
  readonly body: XmlElement;
  readonly phrases: ReadonlySet<XmlElement>;
}

/**
 * Marks are stored by the ids made here, so this rule must never change. That is why it is not
 * Intl.Segmenter, whose rules do. A short capitalised word before a full stop may be a title or an initial.
 */
export const SENTENCE_END =
  /(?<=(?:(?<!\b\p{Lu}\p{Ll}{0,2})\.|[!?…؟।])["'”’»)]?\s)(?=\s{0,80}["'“‘«¿¡(]?[\p{Lu}\p{Lo}])|(?<=[。！？][」』）]?)(?![」』）。！？]|$)/u;

/** A sentence of more parts than this is not joined further, which keeps the work linear. */
const MOST_JOINED = 50;

/** Whether a sentence runs on through an element of that name. */
export type IsInline = (name: string) => boolean;

const isInlineInHtml: IsInline = (name) => isInlineTag(HTML_TAGS.get(name) ?? 'span');

/** Divides a text that has no timing into phrases for the synthetic voice. */
export function divideIntoPhrases(body: XmlElement, isInline: IsInline = isInlineInHtml): Phrased {
  const phrases = new Set<XmlElement>();
  const drawings = new Set<XmlElement>();
  let count = 0;
  const phrase = ({ name, attributes, children }: XmlElement): XmlElement => {
    // XML forbids such an id, so it cannot be one of the book's.
    count += 1;
    const made = makeElement(name, { ...attributes, id: attributes.id || `@${count}` }, children);
    phrases.add(made);
    return made;
  };
  /** A sentence that goes on after "Prof." is one phrase. Its later parts stay inside it with their ids, which marks may name. */
  const joined = (start: XmlElement, rest: XmlElement): XmlElement => {
    const made = { ...start, children: [...start.children, rest] };
    phrases.delete(start);
    phrases.delete(rest);
    phrases.add(made);
    return made;
  };
  /** A drawing that has only a label is a phrase too. These are numbered apart, so that no stored id moves. */
  const withDrawings = (element: XmlElement): XmlElement => {
    const { name, attributes, children } = element;
    if (name !== 'svg')
      return {
        ...element,
        children: children.map((child) => (typeof child === 'string' ? child : withDrawings(child))),
      };
    if (!attributes['aria-label']) return element;
    const made = makeElement(
      name,
      { ...attributes, id: attributes.id || `@drawing${drawings.size + 1}` },
      children,
    );
    drawings.add(made);
    return made;
  };
  const divide = (element: XmlElement): XmlElement => {
    if (NEVER_SHOWN.has(element.name)) return element;
    if (
      isPageBreak(element) ||
      element.attributes[WHOLE_PHRASE] ||
      element.name === 'img' ||
      element.name === 'math'
    )
      return hasContent(element) ? phrase(element) : element;
    const parts = partsOf(element, isInline);
    const [only] = parts;
    if (parts.length === 1 && Array.isArray(only) && element !== body)
      return only.some(hasContent) ? phrase(element) : withDrawings(element);
    const { [HIDDEN]: hidden } = element.attributes;
    const children: XmlNode[] = [];
    for (const [index, part] of parts.entries()) {
      if (!Array.isArray(part)) children.push(divide(part));
      else if (part.some(hasContent)) {
        const made = phrase(makeElement('span', hidden ? { [HIDDEN]: hidden } : {}, part));
        const last = Array.isArray(parts[index - 1]) ? children.at(-1) : undefined;
        const goesOn = typeof last === 'object' && phrases.has(last) && goesOnAfter(last, made);
        if (goesOn) children[children.length - 1] = joined(last, made);
        else children.push(made);
      } else for (const node of part) children.push(typeof node === 'string' ? node : withDrawings(node));
    }
    return { ...element, children };
  };
  const divided = divide(body);
  return { body: divided, phrases: new Set([...phrases, ...drawings].filter(isSpoken)) };
}

function goesOnAfter(start: XmlElement, rest: XmlElement): boolean {
  return start.children.length < MOST_JOINED && isFalseStop(rawText(start), rawText(rest));
}

function isSpoken(node: XmlNode): boolean {
  if (typeof node === 'string') return /\S/.test(node);
  const { attributes, children } = node;
  return (
    !attributes[HIDDEN] && (Boolean(attributes.alt ?? attributes['aria-label']) || children.some(isSpoken))
  );
}

export function isPageBreak({ attributes }: XmlElement): boolean {
  return semanticsOf(attributes).includes('pagebreak');
}

/** The sentences of an element, and the blocks between them. */
function partsOf({ name, children }: XmlElement, isInline: IsInline): (XmlElement | XmlNode[])[] {
  const parts: (XmlElement | XmlNode[])[] = [];
  const extend = (node: XmlNode): void => {
    const last = parts.at(-1);
    if (Array.isArray(last)) last.push(node);
    else parts.push([node]);
  };
  for (const child of children) {
    if (typeof child === 'string') {
      const [first = '', ...rest] = /^(h\d|hd|doctitle)$/.test(name) ? [child] : child.split(SENTENCE_END);
      extend(first);
      for (const sentence of rest) parts.push([sentence]);
    } else if (runsOn(child, isInline)) extend(child);
    else parts.push(child);
  }
  return parts;
}

function runsOn(element: XmlElement, isInline: IsInline): boolean {
  const { name } = element;
  if (isPageBreak(element) || name === 'br' || element.attributes[WHOLE_PHRASE]) return false;
  if (['img', 'math', 'wbr'].includes(name)) return true;
  // Converters often wrap a whole paragraph in one span.
  const holdsSentences =
    name === 'span' &&
    element.children.some((child) => typeof child === 'string' && SENTENCE_END.test(child));
  return (
    !holdsSentences && isInline(name) && childElements(element).every((child) => runsOn(child, isInline))
  );
}

function hasContent(node: XmlNode): boolean {
  if (typeof node === 'string') return /\S/.test(node);
  return (
    !NEVER_SHOWN.has(node.name) && (Boolean(node.attributes.alt?.trim()) || node.children.some(hasContent))
  );
}

/** The timing of such a text: a par for each phrase, in a seq for each element around it. Every id leads somewhere. */
export function sectionOfText(
  { body, phrases }: Phrased,
  source: Source,
  index: number,
  traitsOf?: TraitReader,
): Section {
  const timingOf = (element: XmlElement): XmlElement => {
    const { id, 'epub:type': type = '', role = '' } = element.attributes;
    const attributes = { ...(id && { id }), 'epub:type': type, role };
    if (!phrases.has(element)) return makeElement('seq', attributes, childElements(element).map(timingOf));
    const inside = descendants(element).flatMap(({ attributes: { id: inner } }) =>
      inner ? makeElement('anchor', { id: inner }) : [],
    );
    return makeElement('par', attributes, [
      makeElement('text', { src: `#${encodeURIComponent(id ?? '')}` }),
      ...inside,
    ]);
  };
  const root = makeElement('smil', {}, [makeElement('body', {}, [timingOf(body)])]);
  return readSmil({ ...source, root }, index, traitsOf);
}

/** The same document, with its sentences marked. */
export function withPhrases(source: Source, isInline?: IsInline): { source: Source; phrased: Phrased } {
  const body =
    source.root.name === 'dtbook'
      ? (childElement(source.root, 'book') ?? source.root)
      : htmlElements(source).body;
  const phrased = divideIntoPhrases(body, isInline);
  const replace = (element: XmlElement): XmlElement =>
    element === body
      ? phrased.body
      : {
          ...element,
          children: element.children.map((child) => (typeof child === 'string' ? child : replace(child))),
        };
  return { source: { ...source, root: replace(source.root) }, phrased };
}

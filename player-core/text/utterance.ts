import { escapeUTF8 } from 'entities/escape';
import { rawText, standsApart, type TextElement, type TextNode } from '../book/text-document.ts';
import { fromRoman } from './list-numbers.ts';
import { isInline } from './quote.ts';

/** A stretch of an element that is spoken in one voice. */
export interface Utterance {
  readonly text: string;
  readonly language: string;
  /** Its index in the raw text of the element. */
  readonly start: number;
  /** It stands for something else, such as a picture, so its words are not in the text. */
  readonly isStandIn?: boolean;
  /** It stands for a picture, which has no characters at all. */
  readonly isDescription?: boolean;
  /** It stands for the number that a list draws before the element. */
  readonly isListNumber?: boolean;
  readonly mathml?: string;
}

/** It stands in an utterance for each character that is not spoken, so that the others keep their indexes. */
const UNSPOKEN = '\u2060';

export function utterancesOf(element: TextElement, outerLanguage: string): Utterance[] {
  const utterances: Utterance[] = [];
  let start = 0;
  let joins = false;
  const walk = (node: TextNode, language: string): void => {
    if (typeof node === 'string') {
      const last = joins ? utterances.at(-1) : undefined;
      if (last?.language === language)
        utterances[utterances.length - 1] = { ...last, text: last.text + node };
      else utterances.push({ text: node, language, start });
      joins = true;
      start += node.length;
      return;
    }
    if (node.hidden) {
      walk(UNSPOKEN.repeat(rawText(node).length), language);
      return;
    }
    const isLabelled =
      node.drawing !== undefined && node.attributes.alt !== undefined && !/\S/.test(rawText(node));
    const own = node.attributes.lang ?? language;
    // A raised 6 after 10 does not make 106.
    const isPower =
      /^su[bp]$/.test(node.tag) && /^\d/.test(rawText(node)) && /\d$/.test(utterances.at(-1)?.text ?? '');
    const breaks = !isInline(node) || node.math || node.meaning === 'noteref' || isPower || standsApart(node);
    if (breaks) joins = false;
    if (
      node.math ||
      isLabelled ||
      node.tag === 'img' ||
      node.tag === 'rp' ||
      (node.tag === 'ruby' && readingOf(node))
    ) {
      const text = node.attributes.alt ?? node.attributes.alttext ?? readingOf(node);
      utterances.push({
        text,
        language: own,
        start,
        isStandIn: true,
        ...((isLabelled || node.tag === 'img') && { isDescription: true }),
        mathml: node.math ? toMathml(node) : undefined,
      });
      joins = false;
      start += rawText(node).length;
    } else {
      for (const child of node.children) walk(child, own);
    }
    if (breaks) joins = false;
  };
  walk(element, outerLanguage);
  return utterances.filter(({ text, mathml }) => mathml ?? /\S/.test(text.replaceAll(UNSPOKEN, '')));
}

/** Ruby says how its text is pronounced. */
function readingOf({ children }: TextElement): string {
  return children
    .map((child) => (typeof child !== 'string' && child.tag === 'rt' ? rawText(child) : ''))
    .join('');
}

function toMathml(node: TextNode): string {
  if (typeof node === 'string') return escapeUTF8(node.trim());
  const attributes = Object.entries(node.attributes).map(
    ([name, value]) => ` ${name}="${escapeUTF8(value)}"`,
  );
  return `<${node.tag}${attributes.join('')}>${node.children.map(toMathml).join('')}</${node.tag}>`;
}

/** Signs that stand for digits or letters, which voices pass over or spell: Roman numerals, ringed numbers and ligatures. */
const COMPOUND_SIGNS = /([\u2160-\u217f]+)|([\u2460-\u24ea\ufb00-\ufb06\u{1d400}-\u{1d7ff}])|./gsu;

/** Some of an utterance as a voice is given it, with the index that each of its characters had. Soft hyphens go too. */
export function spokenPartOf(part: string): { text: string; indexes: number[] } {
  let text = '';
  const indexes: number[] = [];
  for (const { 0: written, 1: numeral, 2: compound, index } of part.matchAll(COMPOUND_SIGNS)) {
    if (written === UNSPOKEN || written === '\u00ad') continue;
    const plain = numeral || compound ? written.normalize('NFKC') : written;
    const said = numeral ? String(fromRoman(plain) ?? plain) : plain;
    text += said;
    for (let at = 0; at < said.length; at++) indexes.push(index + Math.min(at, written.length - 1));
  }
  return { text, indexes };
}

import { isFalseStop } from '../../speech/abbreviations.ts';
import { makeElement, type XmlElement, type XmlNode } from '../../xml/xml-element.ts';
import { SENTENCE_END } from '../markup/phrasing.ts';
import { WHOLE_PHRASE } from '../markup/vocabulary.ts';

/** Word and PDF hold a paragraph as a flat row of runs. This makes HTML of such a row, a sentence to a phrase. */

export interface TextRun {
  /** Of a run with an element, it is what the element counts as when sentences are looked for. */
  readonly text: string;
  /** A picture, a formula, a note's number or the like. It is never cut. */
  readonly element?: XmlElement | undefined;
  /** Tags such as `em` and `sup`, the outermost first. */
  readonly marks?: readonly string[] | undefined;
  readonly language?: string | undefined;
  readonly href?: string | undefined;
  /** The element is a page's marker, which goes before the sentence that it lies in. */
  readonly startsPage?: boolean | undefined;
}

/** It stands in the text for a picture or a formula. */
export const OBJECT = '\ufffc';

const SENTENCE_ENDS = new RegExp(SENTENCE_END, 'gu');
/** Enough of the text on each side of a full stop to tell an abbreviation by. */
const AROUND_STOP = 80;

/** Where a page starts that the text does not number itself. It can be gone to, and is not spoken. */
export function pageMarker(label: string, id = `page-${label}`): XmlElement {
  const page = /^\d+$/.test(label) ? 'normal' : /^[ivxlcdm]+$/i.test(label) ? 'front' : 'special';
  return makeElement('span', { id, class: `page-${page}`, page, 'aria-hidden': 'true' }, [label]);
}

export function noteReference(label: string, noteId: string): XmlElement {
  return makeElement('a', { role: 'doc-noteref', href: `#${noteId}` }, [label]);
}

/** A run's other fields go with each of its parts. */
export function sentencesOf<Run extends TextRun>(runs: readonly Run[]): Run[][] {
  const cuts = sentenceStartsIn(runs.map(({ text }) => text).join('')).reverse();
  const sentences: Run[][] = [[]];
  let start = 0;
  for (const run of runs) {
    const end = start + run.text.length;
    let reached = start;
    // The number of a note stays with the sentence before it, and a marker goes with the one after.
    const takesCutAtEnd = run.text === '' && run.element?.attributes.role !== 'doc-noteref';
    for (
      let cut = cuts.at(-1) ?? Infinity;
      cut < end + Number(takesCutAtEnd);
      cut = cuts.at(-1) ?? Infinity
    ) {
      cuts.pop();
      if (run.element && cut > start) continue;
      if (cut > reached)
        sentences.at(-1)?.push({ ...run, text: run.text.slice(reached - start, cut - start) });
      sentences.push([]);
      reached = cut;
    }
    sentences.at(-1)?.push(reached === start ? run : { ...run, text: run.text.slice(reached - start) });
    start = end;
  }
  return sentences.filter(({ length }) => length > 0);
}

/** The index of each sentence but the first. */
export function sentenceStartsIn(text: string): number[] {
  const starts: number[] = [];
  for (const { index } of text.matchAll(SENTENCE_ENDS)) {
    const before = text.slice(Math.max(starts.at(-1) ?? 0, index - AROUND_STOP), index);
    if (!isFalseStop(before, text.slice(index, index + AROUND_STOP))) starts.push(index);
  }
  return starts;
}

/** A heading is one phrase, whatever stops it has. */
export function paragraphOf(
  name: string,
  attributes: Record<string, string>,
  runs: readonly TextRun[],
): XmlElement {
  const sentences = /^h\d$/.test(name) ? [runs] : sentencesOf(runs);
  const [only = []] = sentences;
  if (sentences.length === 1 && !only.some(({ startsPage }) => startsPage))
    return makeElement(name, { ...attributes, [WHOLE_PHRASE]: 'true' }, nodesOf(only));
  const children = sentences.flatMap((sentence) => [
    ...sentence.flatMap(({ startsPage, element }) => (startsPage && element) || []),
    makeElement(
      'span',
      { [WHOLE_PHRASE]: 'true' },
      nodesOf(sentence.filter(({ startsPage }) => !startsPage)),
    ),
  ]);
  return makeElement(name, attributes, children);
}

/** Neighbouring runs that look the same share their elements. */
function nodesOf(runs: readonly TextRun[]): XmlNode[] {
  const nodes: XmlNode[] = [];
  for (let start = 0; start < runs.length; ) {
    const first = runs[start] as TextRun;
    let inner: XmlNode[] = [];
    for (let run = runs[start]; run && looksSame(run, first); run = runs[++start]) {
      const last = inner.at(-1);
      if (run.element) inner.push(run.element);
      else if (typeof last === 'string') inner[inner.length - 1] = last + run.text;
      else inner.push(run.text);
    }
    for (const mark of first.marks?.toReversed() ?? []) inner = [makeElement(mark, {}, inner)];
    if (first.language) inner = [makeElement('span', { lang: first.language }, inner)];
    if (first.href) inner = [makeElement('a', { href: first.href }, inner)];
    for (const node of inner) nodes.push(node);
  }
  return nodes;
}

function looksSame(one: TextRun, other: TextRun): boolean {
  const sameMarks = one.marks === other.marks || String(one.marks ?? '') === String(other.marks ?? '');
  return sameMarks && one.language === other.language && one.href === other.href;
}

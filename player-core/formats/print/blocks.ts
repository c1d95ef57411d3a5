import { makeElement } from '../../xml/xml-element.ts';
import { OBJECT, type TextRun } from '../documents/runs.ts';
import { type Line, type LineWord, UNSPACED } from './lines.ts';
import { pictureFile } from './print-files.ts';
import type { Box } from './printed-page.ts';
import type { Vocabulary } from './vocabulary.ts';

/** The text of a page in reading order, whether its tags or its layout gave it. */

export interface PrintRun extends TextRun {
  /** Where it stands. A space stands nowhere. */
  readonly box?: Box | undefined;
  /** From 0. */
  readonly page?: number | undefined;
  /** It is raised, and so may be the number of a note. */
  readonly isRaised?: boolean | undefined;
  /** The note that it refers to. */
  readonly note?: Group | undefined;
}

export interface Paragraph {
  readonly kind: 'paragraph';
  readonly runs: readonly PrintRun[];
  readonly size: number;
  /** Of a heading, from 1. */
  readonly level?: number | undefined;
  readonly isBold?: boolean | undefined;
  readonly isRightToLeft?: boolean | undefined;
  /** Of a list's item whose list is told from the layout. */
  readonly item?: { readonly depth: number; readonly isNumbered: boolean } | undefined;
  /** It stands outside the run of the text, as a caption does, so a sentence may go on after it. */
  readonly floats?: boolean | undefined;
  /** Nothing in its first line says that it is new, so it may be the rest of another. */
  readonly mayGoOn?: boolean | undefined;
  /** Its last sentence has no end. */
  readonly isOpen?: boolean | undefined;
}

export interface Group {
  readonly kind: 'group';
  /** An HTML tag. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly blocks: readonly Block[];
}

export type Block = Paragraph | Group;

export interface PageText {
  readonly blocks: readonly Block[];
  readonly notes: readonly Group[];
}

export const SPACE: PrintRun = { text: ' ' };
export const SENTENCE_IS_OVER = /[.!?:…。！？؟।]["'”’»)\]」』）]*$/;
const MARKS = ['code', 'strong', 'em', 'sup', 'sub'];
/** Each choice among the marks, by its bits. Runs that look the same share one, so that they are quick to compare. */
const MARK_SETS = Array.from({ length: 2 ** MARKS.length }, (_, bits) =>
  MARKS.filter((_mark, at) => bits & (1 << at)),
);
const LEADER_DOTS = /^[.·…_]+$/;

export function group(
  name: string,
  blocks: readonly Block[],
  attributes: Record<string, string> = {},
): Group {
  return { kind: 'group', name, attributes, blocks };
}

export function paragraphsIn(blocks: readonly Block[]): Paragraph[] {
  return blocks.flatMap((block) => (block.kind === 'group' ? paragraphsIn(block.blocks) : block));
}

export function textOfRuns(runs: readonly PrintRun[]): string {
  return runs.map(({ text }) => text).join('');
}

/** Whether the runs end where a sentence does. The number of a note may come after the stop. */
export function endsSentence(runs: readonly PrintRun[]): boolean {
  return SENTENCE_IS_OVER.test(textOfRuns(runs.slice(-6).filter(({ isRaised }) => !isRaised)).trimEnd());
}

/** A part of the page as a picture. */
export function pictureRun(page: number, box: Box, description: string): PrintRun {
  return {
    text: OBJECT,
    box,
    page,
    element: makeElement('img', { src: pictureFile(page, box), alt: description }),
  };
}

export function runOf(
  { printed, text }: Omit<LineWord, 'gap'>,
  line: Pick<Line, 'baseline' | 'size'>,
  page: number,
): PrintRun {
  const rise = printed.size < 0.9 * line.size ? (line.baseline - printed.baseline) / line.size : 0;
  const isRaised = rise > 0.18;
  const has = [printed.isMonospaced, printed.isBold, printed.isItalic, isRaised, rise < -0.1];
  const marks = MARK_SETS[has.reduce((bits, isSet, at) => bits + (Number(isSet) << at), 0)];
  // A code for private use means nothing outside its font.
  return {
    text: text.replace(/\p{Co}/gu, ''),
    marks,
    box: printed,
    page,
    isRaised,
    language: printed.language,
    href: printed.href,
  };
}

/** The space between two words that look the same looks so too, which keeps them in one element. */
export function spaceBetween(before: PrintRun | undefined, after: PrintRun | undefined): PrintRun {
  const isSame = before?.marks === after?.marks && before?.href === after?.href;
  return isSame && !before?.isRaised ? { text: ' ', marks: before?.marks, href: before?.href } : SPACE;
}

/** The dots that lead to a page's number in a list of contents are left out. */
function runsOfLine(line: Line, page: number): PrintRun[] {
  const runs: PrintRun[] = [];
  const hasLeader = /(?:[.·_] ?){5}|…{2}/.test(line.text) && !line.isMonospaced;
  let hasGap = false;
  for (const word of line.words) {
    const text = hasLeader ? word.text.replace(/[.·…_]{3,}/g, ' ') : word.text;
    const isDots = hasLeader && LEADER_DOTS.test(word.text);
    hasGap ||= word.gap > 0 || isDots;
    if (isDots) continue;
    const run = runOf({ printed: word.printed, text }, line, page);
    if (hasGap && runs.length > 0) runs.push(spaceBetween(runs.at(-1), run));
    runs.push(run);
    hasGap = false;
  }
  return runs;
}

/** Puts the next line after the runs, and makes one word of one that the end of the line has cut. */
export function appendLine(runs: PrintRun[], next: readonly PrintRun[], vocabulary: Vocabulary): void {
  const last = runs.at(-1);
  const end = textOfRuns(runs.slice(-3));
  const start = textOfRuns(next.slice(0, 3));
  const [, head] = /(\S*[\p{L}\p{M}])[-\u00ad\u2010]$/u.exec(end) ?? [];
  const isHyphenated = head !== undefined && /^[\p{L}\p{N}]/u.test(start);
  if (last && isHyphenated && (end.endsWith('\u00ad') || vocabulary.isCutWord(head, start)))
    runs[runs.length - 1] = { ...last, text: last.text.slice(0, -1) };
  const isUnspaced = UNSPACED.test(end.at(-1) ?? '') && UNSPACED.test(start.charAt(0));
  const runsOn =
    (isHyphenated || /\S[—/_]$|\d[-–]$/.test(end)) &&
    !(end.endsWith('-') && /^(and|or|und|oder) /.test(start));
  const isCutAddress = /(:\/\/|www\.)\S*[.:]$|https?:$/.test(end) && /^[\p{Ll}/]/u.test(start);
  const wasCut = last !== runs.at(-1);
  if (last && !(wasCut || runsOn || isUnspaced || isCutAddress)) runs.push(spaceBetween(last, next[0]));
  for (const run of next) runs.push(run);
}

export function runsOfLines(lines: readonly Line[], page: number, vocabulary: Vocabulary): PrintRun[] {
  const runs: PrintRun[] = [];
  for (const line of lines) appendLine(runs, runsOfLine(line, page), vocabulary);
  return runs;
}

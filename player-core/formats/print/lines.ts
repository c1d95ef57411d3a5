import { type Box, boxAround, lengthOfWords, type PrintedWord, usualSize } from './printed-page.ts';

export interface Line extends Box {
  /** In reading order, and so is the text of each. */
  readonly words: readonly LineWord[];
  readonly text: string;
  readonly baseline: number;
  readonly size: number;
  readonly isBold: boolean;
  readonly isItalic: boolean;
  readonly isMonospaced: boolean;
  readonly isRightToLeft: boolean;
}

export interface LineWord {
  readonly printed: PrintedWord;
  readonly text: string;
  /** The width of the space before it, in ems. 0 where it goes on from the word before. */
  readonly gap: number;
}

const RIGHT_TO_LEFT = /[\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const LEFT_TO_RIGHT = /[\p{sc=Latn}\p{sc=Cyrl}\p{sc=Grek}\p{N}]/u;
const LEFT_TO_RIGHT_RUN =
  /[\p{sc=Latn}\p{sc=Cyrl}\p{sc=Grek}\p{N}](?:[^\p{sc=Hebr}\p{sc=Arab}]*[\p{sc=Latn}\p{sc=Cyrl}\p{sc=Grek}\p{N}])?/gu;
export const UNSPACED = /[\u0e00-\u0eff\u3000-\u30ff\u3400-\u9fff\uf900-\ufaff\uff00-\uffef]/;
/** In ems. A narrower gap is kerning. */
const LEAST_SPACE = 0.16;
/** Justified text in a script with no spaces has its characters up to this far apart. */
const WIDEST_TRACKING = 0.95;

export function isOnSameRow(one: Box, other: Box): boolean {
  const shared = Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top);
  return shared > 0.45 * Math.min(one.bottom - one.top, other.bottom - other.top);
}

/** Groups whatever stands side by side, from the top down. Each row is in the order from the left. */
export function rowsOf<Item extends Box>(items: readonly Item[]): Item[][] {
  const rows: Item[][] = [];
  let widest: Item | undefined;
  for (const item of items.toSorted((one, other) => one.top + one.bottom - other.top - other.bottom)) {
    const joins = widest !== undefined && isOnSameRow(widest, item);
    if (joins) rows.at(-1)?.push(item);
    else rows.push([item]);
    if (!joins || !widest || item.right - item.left > widest.right - widest.left) widest = item;
  }
  return rows.map((row) => row.sort((one, other) => one.left - other.left));
}

/** `share` is how many such letters are needed for each Latin one. */
export function isMostlyRightToLeft(words: readonly PrintedWord[], share = 0.7): boolean {
  const length = lengthOfWords(words.filter(({ text }) => RIGHT_TO_LEFT.test(text)));
  return length > 0 && length >= share * lengthOfWords(words.filter(({ text }) => /[a-z]/i.test(text)));
}

/** `words` are one row. `isRightToLeft` is the direction of the text around it. */
export function lineOf(words: readonly PrintedWord[], isRightToLeft = false): Line {
  const size = usualSize(words);
  const fromLeft = words.toSorted((one, other) => one.left - other.left);
  const hasRightToLeft = words.some(({ text }) => RIGHT_TO_LEFT.test(text));
  const runsLeft = hasRightToLeft && isMostlyRightToLeft(words, isRightToLeft ? 0.3 : 0.7);
  const ordered = hasRightToLeft
    ? inReadingOrder(fromLeft, runsLeft)
    : fromLeft.map((printed) => ({ printed, text: printed.text }));
  const spaced = ordered.map(({ printed, text }, at) => ({
    printed,
    text,
    gap: gapBetween(ordered[at - 1]?.printed, printed, size),
  }));
  const lettered = words.filter(({ text }) => /[\p{L}\p{N}]/u.test(text));
  const shareThat = (has: (word: PrintedWord) => boolean): number =>
    lengthOfWords(lettered.filter(has)) / (lengthOfWords(lettered) || 1);
  const main = words.find((word) => Math.abs(word.size - size) < 0.1) ?? words[0];
  return {
    ...boxAround(words),
    words: spaced,
    text: spaced.map(({ text, gap }) => (gap > 0 ? ` ${text}` : text)).join(''),
    baseline: main?.baseline ?? 0,
    size,
    // A name from a program is set in its own type, even in a bold heading.
    isBold:
      shareThat((word) => word.isBold) > 0 && shareThat((word) => word.isBold || word.isMonospaced) > 0.9,
    isItalic: shareThat((word) => word.isItalic) > 0.7,
    isMonospaced: words.every((word) => word.isMonospaced),
    isRightToLeft: runsLeft,
  };
}

export function linesOf(words: readonly PrintedWord[]): Line[] {
  const isRightToLeft = isMostlyRightToLeft(words);
  return rowsOf(words).map((row) => lineOf(row, isRightToLeft));
}

/** In ems. */
export function gapBetween(before: PrintedWord | undefined, word: PrintedWord, size: number): number {
  if (!before) return 0;
  const gap = Math.max(word.left - before.right, before.left - word.right) / size;
  const [earlier, later] = before.order < word.order ? [before, word] : [word, before];
  if (UNSPACED.test(before.text.at(-1) ?? '') && UNSPACED.test(word.text.charAt(0)))
    return gap > WIDEST_TRACKING || (gap > LEAST_SPACE && /[\u0e00-\u0eff]/.test(word.text)) ? gap : 0;
  if (later.followsSpace && later.order === earlier.order + 1) return Math.max(gap, LEAST_SPACE);
  return gap > LEAST_SPACE ? gap : 0;
}

/** Undoes the two directions of a line, as far as a page can tell them. Words against its direction keep their own order. */
function inReadingOrder(
  fromLeft: readonly PrintedWord[],
  isRightToLeft: boolean,
): Pick<LineWord, 'printed' | 'text'>[] {
  const words = isRightToLeft ? fromLeft.toReversed() : [...fromLeft];
  const isAgainst = (word: PrintedWord | undefined): boolean =>
    word !== undefined &&
    (isRightToLeft
      ? !RIGHT_TO_LEFT.test(word.text) && LEFT_TO_RIGHT.test(word.text)
      : RIGHT_TO_LEFT.test(word.text));
  const ordered: Pick<LineWord, 'printed' | 'text'>[] = [];
  for (let start = 0; start < words.length; ) {
    let end = start + 1;
    while (isAgainst(words[start]) && isAgainst(words[end])) end += 1;
    const run = words.slice(start, end).reverse();
    const texts = run.map(({ text }) => text);
    if (isRightToLeft && isAgainst(run[0])) {
      // The signs at the ends of a run of Latin words or numbers follow the direction of the line.
      const [, atLeft = '', inner = '', atRight = ''] =
        /^([^\p{L}\p{N}]*)(.*?)([^\p{L}\p{N}%]*)$/su.exec(texts.join('\n')) ?? [];
      texts.splice(0, Infinity, ...(reversed(atRight) + inner + reversed(atLeft)).split('\n'));
    } else if (isRightToLeft || isAgainst(run[0]))
      texts.splice(
        0,
        Infinity,
        ...texts.map((text) => reversed(text).replace(LEFT_TO_RIGHT_RUN, reversed).normalize('NFKC')),
      );
    for (const [at, printed] of run.entries()) ordered.push({ printed, text: texts[at] ?? '' });
    start = end;
  }
  return ordered;
}

// biome-ignore format: a short table
const MIRRORED: Readonly<Record<string, string>> = { '(': ')', ')': '(', '[': ']', ']': '[' };

/** A bracket is drawn facing the other way in a line that runs left. A mark stays after its letter. */
export function reversed(text: string): string {
  return (text.match(/.\p{M}*/gsu) ?? [])
    .map((character) => MIRRORED[character] ?? character)
    .reverse()
    .join('');
}

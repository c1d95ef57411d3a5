import { fromRoman } from '../../text/list-numbers.ts';

/** Finds the headings of plain text, from how people mark them in such a file. */

export interface Line {
  readonly text: string;
  readonly blanksBefore: number;
  /** Which of the pages between form feeds it is on, from 1. */
  readonly sheet: number;
}

export interface TextHeading {
  readonly level: number;
  /** A chapter's number and its title may have a line each. */
  readonly lines: number;
}

export const UNDERLINE = /^(={3,}|-{3,})$/;

const LONGEST_HEADING = 80;
const DIVISIONS = 'chapter|chapitre|kapitel|cap[ií]tulo|capitolo|hoofdstuk|rozdział|глава|lesson|section';
const LARGER_DIVISIONS = 'part|book|volume|unit|partie|livre|teil|buch|parte|libro|deel|часть|книга';
const NUMBER =
  '\\d+|[ivxlc]+|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\\w+teen|(?:twenty|thirty|forty|fifty)(?:-\\w+)?|premi[eè]re?|[а-яё]+(?:ая|ья)';
const numbered = (words: string): RegExp =>
  new RegExp(`^((?:${words})\\s+(?:${NUMBER}))(?:$|\\s*[.:–—-]|\\s.*[^.,;]$)`, 'iu');
const CHAPTER = numbered(DIVISIONS);
const PART = numbered(LARGER_DIVISIONS);
const UNNUMBERED =
  /^(preface|foreword|introduction|prologue|epilogue|afterword|contents|appendix( \w)?)$|^第[\d一二三四五六七八九十百０-９]+[章回]/i;
const BARE_NUMBER =
  /^(\d{1,3}(?:\.\d{1,2})*|[IVXLC]+)(?:[.):]?$|(?:[.):]|\s+[-–—])?\s+(?=["“‘']?[\p{Lu}\p{Lo}]))/u;
const GREETING_OR_SIGNATURE = /^(MY )?(DEAR|DEAREST)\b|^(YOURS?|SINCERELY)\b/;
/** A chapter has at least this many characters of text. An entry in a list has none. */
const LEAST_CHAPTER = 100;

/** By the index of the line that each starts on. */
export function findHeadings(lines: readonly Line[], isWrapped: boolean): Map<number, TextHeading> {
  const isShort = ({ text }: Line): boolean => text.length <= LONGEST_HEADING;
  const chapterLevel = lines.some((line) => isShort(line) && PART.test(line.text)) ? 2 : 1;
  const levels = new Map<number, number>();
  for (const [index, { text, blanksBefore }] of lines.entries()) {
    const before = lines[index - 1]?.text ?? '';
    const isWrappedOn =
      isWrapped &&
      blanksBefore === 0 &&
      !levels.has(index - 1) &&
      (before.length > 45 || /^\p{Ll}/u.test(text));
    const level = isWrappedOn && !/[.!?]$/.test(before) ? undefined : statedLevel(lines, index, chapterLevel);
    if (level) levels.set(index, level);
  }
  for (const index of entriesOfContents(lines, levels)) levels.delete(index);
  const hasChapters = [...levels.keys()].some((index) => CHAPTER.test(lines[index]?.text ?? ''));
  for (const [index, depth] of numberedTitles(lines, isWrapped))
    if (!levels.has(index))
      levels.set(index, Math.min(6, chapterLevel + depth + Number(hasChapters && depth === 0)));

  const headings = new Map<number, TextHeading>();
  for (const [index, level] of levels)
    headings.set(index, { level, lines: hasTitleBelow(lines, index) ? 2 : 1 });
  return headings;
}

function statedLevel(lines: readonly Line[], index: number, chapterLevel: number): number | undefined {
  const { text, blanksBefore } = lines[index] as Line;
  const below = lines[index + 1]?.blanksBefore === 0 ? lines[index + 1]?.text : undefined;
  const [, hashes] = /^(#{1,6})\s/.exec(text) ?? [];
  if (hashes) return hashes.length;
  const isWrappedSentence = /\p{Ll} \p{Ll}+,?$/u.test(text) && /^\p{Ll}/u.test(below ?? '');
  if (text.length > LONGEST_HEADING || isWrappedSentence || /(\. ?){4}\s*\w{1,4}$/.test(text))
    return undefined;
  if (/^={3,}$/.test(below ?? '') || PART.test(text)) return 1;
  if (/^-{3,}$/.test(below ?? '')) return 2;
  const isAlone = blanksBefore > 0 && below === undefined;
  const isInCapitals = /\p{Lu}{3}/u.test(text) && !/\p{Ll}/u.test(text);
  const isSpeech = /^["“‘'[(]|[.!?,;:"”’—-]$/u.test(text) || GREETING_OR_SIGNATURE.test(text);
  return CHAPTER.test(text) || UNNUMBERED.test(text) || (isAlone && isInCapitals && !isSpeech)
    ? chapterLevel
    : undefined;
}

/** An entry in a list of contents stands by others with no text between, and its chapter comes later. */
function entriesOfContents(lines: readonly Line[], levels: ReadonlyMap<number, number>): number[] {
  const nameOf = (index: number): string => {
    const { text } = lines[index] as Line;
    const name = (CHAPTER.exec(text) ?? PART.exec(text))?.[1] ?? text.replace(/[\s.]+\d+$/, '');
    return name.toLowerCase().replace(/\s+/g, ' ');
  };
  const indexes = [...levels.keys()];
  const lastOfName = new Map(indexes.map((index) => [nameOf(index), index]));
  const isRepeated = (index: number | undefined): index is number =>
    index !== undefined && (lastOfName.get(nameOf(index)) ?? 0) > index;
  const isBareUpTo = (from: number, to: number): boolean =>
    to - from <= 2 && lengthBetween(lines, from, to) < LEAST_CHAPTER / 2;
  return indexes.filter((index, at) => {
    const [previous, next] = [indexes[at - 1], indexes[at + 1]];
    if (!isRepeated(index)) return false;
    const isSameLevel = (other: number): boolean => levels.get(other) === levels.get(index);
    if (isRepeated(previous) && isSameLevel(previous) && index - previous === 1) return true;
    // A part is followed at once by its first chapter, which has text.
    const afterNext = indexes[at + 2];
    const isEmpty = next !== undefined && isBareUpTo(index, next);
    return isEmpty && (isSameLevel(next) || (afterNext !== undefined && isBareUpTo(next, afterNext)));
  });
}

/** Lines such as "2. A Shy Newt", each with its depth from 0. They count only if their numbers run on, with text between. */
function numberedTitles(lines: readonly Line[], isWrapped: boolean): [index: number, depth: number][] {
  const candidates = lines.flatMap(({ text, blanksBefore }, index) => {
    const [opening, number = ''] = (text.length <= LONGEST_HEADING && BARE_NUMBER.exec(text)) || [];
    const standsApart =
      !isWrapped ||
      (blanksBefore > 0 && (lines[index + 1]?.blanksBefore !== 0 || hasTitleBelow(lines, index)));
    if (!opening || !standsApart || (opening !== text && /[.,;:]$/.test(text))) return [];
    const parts = number.split('.').map((part) => fromRoman(part) ?? Number(part));
    return { index, parts, isNumberAlone: opening === text };
  });
  const withText = candidates.filter(({ index, parts }, at) => {
    const next = candidates[at + 1];
    const leadsIn = next !== undefined && next.parts.length > parts.length;
    return leadsIn || lengthBetween(lines, index, next?.index ?? lines.length) >= LEAST_CHAPTER;
  });
  const follows = (one: readonly number[] = [], next: readonly number[] = []): boolean =>
    one.length > 0 &&
    next.length > 0 &&
    next.every((part, at) => part === (one[at] ?? 0) + Number(at === next.length - 1));
  // A number alone in the middle of a sentence is that of a page.
  const interrupts = (index: number): boolean =>
    /[\p{L},]$/u.test(lines[index - 1]?.text ?? '') && /^\p{Ll}/u.test(lines[index + 1]?.text ?? '');
  const arePages = withText.some(({ index, isNumberAlone }) => isNumberAlone && interrupts(index));
  return withText
    .filter(
      ({ parts }, at) => follows(withText[at - 1]?.parts, parts) || follows(parts, withText[at + 1]?.parts),
    )
    .filter(({ isNumberAlone }) => !(arePages && isNumberAlone))
    .map(({ index, parts }) => [index, parts.length - 1]);
}

/** It stops counting at the least that a chapter has. */
function lengthBetween(lines: readonly Line[], from: number, to: number): number {
  let length = 0;
  for (let index = from + 1; index < to && length < LEAST_CHAPTER; index++)
    length += lines[index]?.text.length ?? 0;
  return length;
}

/** For a line such as "CHAPTER I." with a short one right under it, and a blank one after that. */
function hasTitleBelow(lines: readonly Line[], index: number): boolean {
  const [own, title, next] = lines.slice(index, index + 3);
  const opening = own && (CHAPTER.exec(own.text) ?? PART.exec(own.text) ?? BARE_NUMBER.exec(own.text))?.[0];
  if (opening !== own?.text || !title || title.blanksBefore > 0 || !next?.blanksBefore) return false;
  const isOwnHeading = CHAPTER.test(title.text) || UNDERLINE.test(title.text);
  return title.text.length <= LONGEST_HEADING && !/[.,;:]$/.test(title.text) && !isOwnHeading;
}

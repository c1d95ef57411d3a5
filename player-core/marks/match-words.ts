import type { Words } from '../store/book-record.ts';

/** Finds the words of a mark in a text. White space is left out of both, so that it does not matter how the text is cut or wrapped. */

/** This many characters on one side show that words are where they were, and are not their twins. */
const TELLING_CONTEXT = 20;
/** Fewer characters than this are too common to be known without their neighbours. */
const TELLING_WORDS = 8;
/** Edited words are still a mark's own if this share of them is left, between the same neighbours. */
const KEPT_IN_EDIT = 2 / 3;
const MOST_ADDED_IN_EDIT = 80;

export interface Match {
  /** Where the point is, in the text with no white space. */
  readonly index: number;
  /** How many characters of the neighbours agree. */
  readonly context: number;
  /** `whole` has both neighbours as they were, `placed` has enough of one, and `bare` has neither. */
  readonly kind: 'whole' | 'placed' | 'edited' | 'bare';
}

export function withoutSpaces(text: string): string {
  return text.replace(/\s+/g, '');
}

function squeezed({ before, exact, after, at }: Words): Words {
  return { before: withoutSpaces(before), exact: withoutSpaces(exact), after: withoutSpaces(after), at };
}

export function standsAt(text: string, index: number, words: Words): boolean {
  const { before, exact, after, at } = squeezed(words);
  const start = index - at - before.length;
  return start >= 0 && text.startsWith(before + exact + after, start);
}

/** Every place where the words stand, and where they have been edited between the same neighbours. */
export function matchesIn(text: string, given: Words): Match[] {
  const words = squeezed(given);
  const { before, exact, after, at } = words;
  const matches = indexesOf(text, exact).map((start): Match => {
    const end = start + exact.length;
    const behind = sharedEnd(before, text.slice(Math.max(0, start - before.length), start));
    const ahead = sharedStart(after, text.slice(end, end + after.length));
    const tells = (length: number, side: string): boolean =>
      length > 0 && length >= Math.min(TELLING_CONTEXT, side.length);
    const isWhole = behind === before.length && ahead === after.length;
    const kind = isWhole ? 'whole' : tells(behind, before) || tells(ahead, after) ? 'placed' : 'bare';
    return { index: start + at, context: behind + ahead, kind };
  });
  return [...matches, ...editsIn(text, words)];
}

/** The match that is the mark's own, if any is. Of equally good ones, the first wins. */
export function bestOf<Found extends Match>(matches: readonly Found[], words: Words): Found | undefined {
  const ofKind = (kind: Match['kind']): Found[] => matches.filter((match) => match.kind === kind);
  const only = (some: readonly Found[]): Found | undefined => (some.length === 1 ? some[0] : undefined);
  const [placed] = ofKind('placed').sort((one, other) => other.context - one.context);
  const standsAlone = !words.isRepeated && withoutSpaces(words.exact).length >= TELLING_WORDS;
  return ofKind('whole')[0] ?? placed ?? only(ofKind('edited')) ?? (standsAlone ? only(matches) : undefined);
}

/** Where the words stood before they were deleted or rewritten, if one of their neighbours still shows that. */
export function gapIn(text: string, words: Words): number | undefined {
  const { before, after } = squeezed(words);
  const only = (side: string): number | undefined => {
    const [first, second] = side.length >= TELLING_WORDS ? indexesOf(text, side) : [];
    return second === undefined ? first : undefined;
  };
  const tail = before.slice(-TELLING_CONTEXT);
  const behind = only(tail);
  return behind === undefined ? only(after.slice(0, TELLING_CONTEXT)) : behind + tail.length;
}

function editsIn(text: string, { before, exact, after, at }: Words): Match[] {
  return indexesOf(text, before).flatMap((found): Match | [] => {
    const start = found + before.length;
    const stretch = text.slice(start, start + exact.length + MOST_ADDED_IN_EDIT + after.length);
    const between = stretch.slice(0, Math.max(0, stretch.indexOf(after)));
    const head = sharedStart(exact, between);
    const tail = sharedEnd(exact.slice(head), between.slice(head));
    if (between === exact || head + tail < KEPT_IN_EDIT * exact.length) return [];
    const fromEnd = exact.length - at;
    const isInTail = fromEnd === 0 || (at > head && fromEnd <= tail);
    const index = start + (isInTail ? between.length - fromEnd : Math.min(at, head));
    return { index, context: before.length + after.length, kind: 'edited' };
  });
}

function indexesOf(text: string, wanted: string): number[] {
  const indexes: number[] = [];
  if (wanted === '') return indexes;
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) indexes.push(at);
  return indexes;
}

function sharedStart(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length += 1;
  return length;
}

function sharedEnd(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one.at(-1 - length) === other.at(-1 - length)) length += 1;
  return length;
}

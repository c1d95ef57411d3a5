import searchApproximately from 'approx-string-match';
import type { Words } from '../store/book-record.ts';

/** Finds the words of a mark in a text. White space is left out of both, so that it does not matter how the text is cut or wrapped. */

/** This many characters on one side show that words are where they were, and are not their twins. */
const TELLING_CONTEXT = 20;
/** Fewer characters than this are too common to be known without their neighbours. */
const TELLING_WORDS = 8;
/** Edited words are still a mark's own if this share of them is left, between the same neighbours. */
const KEPT_IN_EDIT = 2 / 3;
const MOST_ADDED_IN_EDIT = 80;
/** A neighbour with up to this share of its characters edited is still that neighbour. */
const EDITED_IN_NEIGHBOUR = 1 / 6;
/** Something may have been put into the far end of a neighbour. Then this many of its nearest characters stand for it. */
const NEAREST_CONTEXT = 30;
/** Twins that share more than this on both sides are told apart only by which is nearer. */
const MOST_SHARED = 1000;
const MOST_TWINS = 1000;
const MOST_FORKS = 8;
const FORK_LENGTH = 12;

export interface Match {
  /** Where the point is, in the text with no white space. */
  readonly index: number;
  /** How many characters of the neighbours agree. */
  readonly context: number;
  /** `whole` has both neighbours as they were, `placed` has enough of one, and `bare` has neither. */
  readonly kind: 'whole' | 'placed' | 'edited' | 'bare';
}

/** Accents are joined to their letters too, since a program may save them either way. */
export function withoutSpaces(text: string): string {
  return text.normalize('NFC').replace(/\s+/g, '');
}

function squeezed(words: Words): Words {
  const { before, exact, after } = words;
  return {
    ...words,
    before: withoutSpaces(before),
    exact: withoutSpaces(exact),
    after: withoutSpaces(after),
  };
}

/** How one neighbour of some words compares with a text: how many characters agree, and how the text goes on from there. */
interface Agreement {
  readonly length: number;
  readonly fork: string;
}

type Side = Pick<NonNullable<Words['twins']>['before'], 'shared' | 'forks'>;

function agreementBefore(before: string, text: string, start: number): Agreement {
  const length = sharedEnd(before, text.slice(Math.max(0, start - before.length), start));
  return {
    length,
    fork: `${length} ${text.slice(Math.max(0, start - length - FORK_LENGTH), start - length)}`,
  };
}

function agreementAfter(after: string, text: string, end: number): Agreement {
  const length = sharedStart(after, text.slice(end, end + after.length));
  return { length, fork: `${length} ${text.slice(end + length, end + length + FORK_LENGTH)}` };
}

/** What the words between two indexes share with the same words elsewhere, if there are any. */
export function sharedWithTwins(
  text: string,
  start: number,
  end: number,
): { before: Side; after: Side } | undefined {
  const before = text.slice(Math.max(0, start - MOST_SHARED), start);
  const after = text.slice(end, end + MOST_SHARED);
  const twins = indexesOf(text, text.slice(start, end))
    .filter((twin) => twin !== start)
    .sort((one, other) => Math.abs(one - start) - Math.abs(other - start))
    .slice(0, MOST_TWINS);
  const sideOf = (agreements: Agreement[]): Side => {
    agreements.sort((one, other) => other.length - one.length);
    const forks = new Set(agreements.map(({ fork }) => fork));
    return { shared: agreements[0]?.length ?? 0, forks: [...forks].slice(0, MOST_FORKS) };
  };
  if (twins.length === 0) return undefined;
  return {
    before: sideOf(twins.map((twin) => agreementBefore(before, text, twin))),
    after: sideOf(twins.map((twin) => agreementAfter(after, text, twin + end - start))),
  };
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
    const behind = agreementBefore(before, text, start);
    const ahead = agreementAfter(after, text, start + exact.length);
    const isWhole = behind.length === before.length && ahead.length === after.length;
    const kind = isWhole ? 'whole' : isPlaced(words, behind, ahead) ? 'placed' : 'bare';
    return { index: start + at, context: behind.length + ahead.length, kind };
  });
  const known = [...matches, ...editsIn(text, words)];
  return known.some(({ kind }) => kind !== 'bare') ? known : [...known, ...amidEdits(text, words)];
}

/**
 * Whether so many characters of each neighbour show that words are the mark's own. When a passage is deleted, a twin
 * beside it inherits one of its neighbours. So where there are twins, the other side must not look like a twin's.
 */
function isPlaced({ before, after, twins }: Words, behind: Agreement, ahead: Agreement): boolean {
  const sides = [
    { ...behind, neighbour: before, twin: twins?.before },
    { ...ahead, neighbour: after, twin: twins?.after },
  ].map(({ length, fork, neighbour, twin }) => {
    const isOwn = length > (twin?.shared ?? 0);
    return {
      tells: isOwn && length >= Math.min(TELLING_CONTEXT, neighbour.length),
      agrees: !twin || isOwn || (length >= twin.inPhrase && !twin.forks.includes(fork)),
    };
  });
  return sides.some(({ tells }) => tells) && sides.every(({ agrees }) => agrees);
}

/** The match that is the mark's own, if any is. Of equally good ones, the first wins. */
export function bestOf<Found extends Match>(matches: readonly Found[], words: Words): Found | undefined {
  const ofKind = (kind: Match['kind']): Found[] => matches.filter((match) => match.kind === kind);
  const only = (some: readonly Found[]): Found | undefined => (some.length === 1 ? some[0] : undefined);
  const [placed] = ofKind('placed').sort((one, other) => other.context - one.context);
  const standsAlone = !words.twins && withoutSpaces(words.exact).length >= TELLING_WORDS;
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

function editsIn(text: string, words: Words): Match[] {
  const { before, exact, after } = words;
  return indexesOf(text, before).flatMap((found) => {
    const start = found + before.length;
    const stretch = text.slice(start, start + exact.length + MOST_ADDED_IN_EDIT + after.length);
    const between = stretch.slice(0, Math.max(0, stretch.indexOf(after)));
    return (between !== exact && asEdit(between, start, words)) || [];
  });
}

/** The words between neighbours that have been edited a little themselves, as when the items of a list are numbered anew. */
function amidEdits(text: string, words: Words): Match[] {
  const { before, exact, after, twins } = words;
  if (twins) return [];
  const behind = onlyLikenessIn(text, before) ?? onlyLikenessIn(text, before.slice(-NEAREST_CONTEXT));
  const ahead =
    behind && (onlyLikenessIn(text, after) ?? onlyLikenessIn(text, after.slice(0, NEAREST_CONTEXT)));
  if (!behind || !ahead || ahead.start - behind.end > exact.length + MOST_ADDED_IN_EDIT) return [];
  const between = text.slice(behind.end, ahead.start);
  const match = asEdit(between, behind.end, words);
  if (!match) return [];
  return [between === exact ? { ...match, kind: 'placed' } : match];
}

/** Undefined where the text has the like of a neighbour twice, as a list of similar lines does, so that it shows no place. */
function onlyLikenessIn(text: string, neighbour: string): { start: number; end: number } | undefined {
  const bestIn = (part: string): { start: number; end: number } | undefined =>
    searchApproximately(part, neighbour, Math.floor(neighbour.length * EDITED_IN_NEIGHBOUR))[0];
  const best = bestIn(text);
  return best && !bestIn(text.slice(0, best.start)) && !bestIn(text.slice(best.end)) ? best : undefined;
}

/** Undefined unless enough of the words is left in what now stands between their neighbours. */
function asEdit(between: string, start: number, { before, exact, after, at }: Words): Match | undefined {
  const head = sharedStart(exact, between);
  const tail = sharedEnd(exact.slice(head), between.slice(head));
  if (head + tail < KEPT_IN_EDIT * exact.length) return undefined;
  const fromEnd = exact.length - at;
  const isInTail = fromEnd === 0 || (at > head && fromEnd <= tail);
  const index = start + (isInTail ? between.length - fromEnd : Math.min(at, head));
  return { index, context: before.length + after.length, kind: 'edited' };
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

import { type Comparison, fits, shortfallOf } from './comparison.ts';
import { FRAME } from './features.ts';
import type { NarrationFault, Reading } from './reading.ts';

/** In frames of speech. With fewer firm words than this, as in "b." or "See 3.2", a poor fit is no more than a doubt, or is nothing. */
const LEAST_FIRM = { sure: 0.9 / FRAME, doubt: 0.7 / FRAME };
/** In spreads. */
const LEAST_SHORTFALL = { sure: 3, doubt: 2 };
/** A right phrase with a name or an unusual voice may fit as poorly as this, at any length. */
const POOREST_RIGHT_FIT = 0.38;
const LEAST_UNREAD = { frames: 0.4 / FRAME, words: 2 };
/** A narrator may say "footnote" or "end of sidebar", or describe a picture. */
const MOST_EXTRA = { usual: 2.5 / FRAME, free: 20 / FRAME };
/** A phrase whose audio is shorter than this share of its text, at the narrator's pace, has lost some. */
const LEAST_LENGTH = { whole: 0.25, part: 0.65 };

/** Words in a row that were not found, and the frames of the audio between their neighbours. */
interface Gap {
  readonly firstWord: number;
  readonly lastWord: number;
  readonly begin: number;
  readonly end: number;
}

/** What is wrong inside one reading. `pace` is how long the narrator takes for a frame of the built-in voice. */
export function faultsIn(
  reading: Reading,
  comparison: Comparison,
  pace: number,
  at: number,
): NarrationFault[] {
  if (reading.script.isUnsure || comparison.expected === 0) return [];
  if (!fits(comparison)) return reading.isFree ? [] : faultsOfMisfit(reading, comparison, pace, at);
  const unread = reading.isFree ? [] : unreadWords(reading, comparison, pace, at);
  return [...unread, ...extraSpeech(reading, comparison, at)];
}

function faultsOfMisfit(
  { script }: Reading,
  comparison: Comparison,
  pace: number,
  at: number,
): NarrationFault[] {
  const { speech, expected, firm } = comparison;
  const hasWords = script.words.filter((word) => !word.isDescription).length > LEAST_UNREAD.words;
  if (speech === 0 || (hasWords && speech < LEAST_LENGTH.whole * pace * expected))
    return [
      { kind: 'unread', at, firstWord: 0, lastWord: script.words.length - 1, frame: 0, isDoubt: false },
    ];
  const surplus = speech - 2 * pace * expected;
  if (surplus > 2 * MOST_EXTRA.free)
    return [{ kind: 'extra', at, frame: 0, seconds: (speech - pace * expected) * FRAME, isDoubt: false }];
  const shortfall = shortfallOf(comparison);
  const isTooShort = hasWords && speech < LEAST_LENGTH.part * pace * firm;
  const isTooLong = surplus > MOST_EXTRA.usual;
  const isUnlike = shortfall > LEAST_SHORTFALL.sure && comparison.fit < POOREST_RIGHT_FIT;
  const isSure = firm >= LEAST_FIRM.sure && (isUnlike || isTooShort);
  const isDoubt = isTooLong || (firm >= LEAST_FIRM.doubt && shortfall > LEAST_SHORTFALL.doubt);
  return isSure || isDoubt ? [{ kind: 'other-text', at, belongsTo: undefined, isDoubt: !isSure }] : [];
}

function gapsOf({ match: { words } }: Comparison): Gap[] {
  const gaps: Gap[] = [];
  for (let word = 0; word < words.length; word++) {
    const firstWord = word;
    while (word < words.length && !words[word]) word += 1;
    const begin = words[firstWord - 1]?.end ?? 0;
    const end = words[word]?.begin ?? Infinity;
    if (word > firstWord) gaps.push({ firstWord, lastWord: word - 1, begin, end });
  }
  return gaps;
}

const isInGap = (frame: number, { begin, end }: Gap): boolean => frame >= begin && frame < end;

function unreadWords(
  { script }: Reading,
  comparison: Comparison,
  pace: number,
  at: number,
): NarrationFault[] {
  const { match, wordLengths, speech, expected } = comparison;
  return gapsOf(comparison).flatMap((gap) => {
    const words = script.words
      .map((word, number) => ({ ...word, frames: wordLengths[number] ?? 0 }))
      .slice(gap.firstWord, gap.lastWord + 1)
      .filter(({ isDescription }) => !isDescription);
    const length = words.reduce((sum, { frames }) => sum + frames, 0);
    // Where other speech stands in place of some words, the narrator has only said them differently.
    const instead = match.extras.find(({ begin }) => isInGap(begin, gap))?.speech ?? 0;
    if (words.length < LEAST_UNREAD.words || length - 3 * instead <= LEAST_UNREAD.frames) return [];
    // The audio bears the gap out if it is shorter by a good part of it.
    const isShorter = speech < pace * (expected - 0.4 * length);
    const isLong = length > 4 * LEAST_UNREAD.frames;
    const isSure = (isShorter || isLong) && words.some(({ isVariable }) => !isVariable);
    const { firstWord, lastWord, begin } = gap;
    return { kind: 'unread', at, firstWord, lastWord, frame: begin, isDoubt: !isSure } as const;
  });
}

function extraSpeech({ script, isFree }: Reading, comparison: Comparison, at: number): NarrationFault[] {
  const { match, wordLengths } = comparison;
  const hasPicture = script.words.some(({ isDescription }) => isDescription);
  const allowed = isFree || hasPicture ? MOST_EXTRA.free : MOST_EXTRA.usual;
  const gaps = gapsOf(comparison);
  return match.extras.flatMap(({ begin, end, speech }) => {
    const gap = gaps.find((one) => isInGap(begin, one));
    const replaced = gap ? wordLengths.slice(gap.firstWord, gap.lastWord + 1) : [];
    if (speech - 2 * replaced.reduce((sum, frames) => sum + frames, 0) <= allowed) return [];
    // The speech may be a name or an address beside it, spelt out.
    const before = match.words.findLastIndex((word) => word && word.end <= begin);
    const beside = script.words.slice(Math.max(0, before), before + replaced.length + 2);
    const mayBeSpelling = beside.some(({ isVariable }) => isVariable) && speech < 3 * allowed;
    const isDoubt = mayBeSpelling || comparison.firm < LEAST_FIRM.doubt;
    return { kind: 'extra', at, frame: begin, seconds: (end - begin) * FRAME, isDoubt } as const;
  });
}

import { align } from './align.ts';
import { type Features, FRAME } from './features.ts';
import {
  framesOfWords,
  isConvincing,
  type MatchedWord,
  Matcher,
  medianOf,
  type Span,
  spokenWordsOf,
} from './matcher.ts';
import { Pauses } from './pauses.ts';
import { joinScripts, type Script } from './script.ts';
import { voicedFramesOf } from './speech-frames.ts';

/** A stretch of the recording. They follow one another and leave nothing out. */
export interface Cut extends Span {
  /** The number of its sentence. Speech that is not in the text has none. */
  readonly sentence: number | undefined;
  readonly isUnsure: boolean;
}

type Start = Omit<Cut, 'end'>;

/** In frames. Less other speech than this stays with a sentence beside it, as "page" does with its number. */
const LONGEST_ASIDE = 2.5 / FRAME;
/** A weaker match of a sentence is never sure. */
const LEAST_STRENGTH = 0.04;
/** Some sentences of any text match some of any recording this well. */
const LUCKY_STRENGTH = 0.12;
/** So many sentences in a row may have been read in other words, as numbers and addresses are. */
const MOST_REWORDED = 3;

/** Divides a recording among the sentences of its text. One that was not read gets no stretch. If the two may not belong together, every cut is unsure. */
export function cutIntoSentences(
  recording: Features,
  sentences: readonly Script[],
  onProgress?: (share: number) => void,
): Cut[] {
  const script = joinScripts(sentences);
  const match = align(recording, script, new Matcher(), onProgress && { onProgress });
  const { words } = match;
  const pauses = new Pauses(recording);
  const starts: Start[] = [];
  const add = (begin: number, sentence: number | undefined, isUnsure: boolean): void => {
    const last = starts.at(-1);
    starts.push({ begin: last ? Math.max(begin, last.begin + 1) : 0, sentence, isUnsure });
  };
  let reached = 0;
  let unread: number[] = [];

  /** Shares out the speech since the last word that was found, and gives where what comes next begins. */
  const settleGap = (next: number): number => {
    const speech = pauses.speechBetween(reached, next);
    const expected = unread.reduce((sum, number) => sum + (sentences[number]?.features.count ?? 0), 0);
    const [atStart, atEnd] = [pauses.nearest(reached), pauses.nearest(next)];
    const inside = pauses.longestBetween(atStart + 1, atEnd, unread.length - 1);
    const isReworded =
      (starts.length > 0 || expected < LONGEST_ASIDE) &&
      unread.length <= MOST_REWORDED &&
      speech > 0.3 * expected &&
      speech < 3 * expected &&
      inside.length === unread.length - 1;
    if (isReworded)
      for (const [index, begin] of [atStart, ...inside].entries()) add(begin, unread[index], true);
    else if (speech > (starts.length === 0 ? LONGEST_ASIDE / 2 : LONGEST_ASIDE))
      add(atStart, undefined, true);
    else if (speech > 0) return pauses.longestBetween(atStart, atEnd + 1, 1)[0] ?? atEnd;
    return atEnd;
  };

  const findings = foundIn(sentences, words);
  const usual = usualStrengthOf(findings);
  const spokenLength = framesOfWords(spokenWordsOf(script)).frames.length;
  const isAllLuck =
    !isConvincing(match, voicedFramesOf(recording).length, spokenLength) ||
    (usual < LUCKY_STRENGTH && 2 * words.filter(Boolean).length < words.length);
  for (const [number, { found, strength, count }] of withoutLuckAtEnds(findings, usual).entries()) {
    const [first, last] = [found[0], found.at(-1)];
    if (!first || !last) {
      if (count > 0) unread.push(number);
      continue;
    }
    add(settleGap(first.begin), number, isAllLuck || strength < Math.max(LEAST_STRENGTH, 0.35 * usual));
    [reached, unread] = [last.end, []];
  }
  settleGap(recording.count);
  return starts.map((start, at) => ({ ...start, end: starts[at + 1]?.begin ?? recording.count }));
}

interface Finding {
  readonly found: readonly MatchedWord[];
  /** The mean of its words, where one that was not found counts as nothing. */
  readonly strength: number;
  readonly count: number;
}

function foundIn(sentences: readonly Script[], words: readonly (MatchedWord | undefined)[]): Finding[] {
  let at = 0;
  return sentences.map(({ words: { length: count } }) => {
    const found = words.slice(at, at + count).filter((one) => one !== undefined);
    const total = found.reduce((sum, one) => sum + one.sureness, 0);
    at += count;
    return { found, count, strength: total / Math.max(1, count) };
  });
}

function usualStrengthOf(all: readonly Finding[]): number {
  const strengths = all.flatMap(({ found, strength }) => (found.length > 0 ? strength : []));
  return medianOf(strengths);
}

/** Where front matter is not read and an announcement is, some of the one matches the other by luck. So too at the back. */
function withoutLuckAtEnds(all: readonly Finding[], usual: number): Finding[] {
  const isStrong = ({ strength }: Finding): boolean => strength > 0.4 * usual;
  const isLuck = (end: readonly Finding[]): boolean =>
    end.some(({ found, count }) => count > 3 && 2 * found.length < count) ||
    end.reduce((sum, { strength, count }) => sum + (strength - 0.3 * usual) * count, 0) < 0;
  const ends = [
    all.slice(0, Math.max(0, all.findIndex(isStrong))),
    all.slice(all.findLastIndex(isStrong) + 1),
  ];
  const lucky = new Set(ends.filter(isLuck).flat());
  return all.map((one) => (lucky.has(one) ? { ...one, found: [] } : one));
}

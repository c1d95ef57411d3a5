import type { Seconds } from '../book/position.ts';
import { align } from './align.ts';
import { type Features, FRAME, joinFeatures, levelOf } from './features.ts';
import { type Match, Matcher, spokenWordsOf } from './matcher.ts';
import { joinScripts, type Script } from './script.ts';
import { speechFramesOf } from './speech-frames.ts';

/** One element of the text, with all the audio that the book gives it. */
export interface Reading {
  readonly features: Features;
  readonly script: Script;
  /** A page number, a note's mark, a table cell or a picture, which narrators put in words of their own. */
  readonly isFree: boolean;
  /** Its audio starts just where that of the reading before ends. */
  readonly touches: boolean;
}

/** `at` is the index of the reading. Words are indexes into its script, and frames into its audio. */
export type NarrationFault = { readonly at: number } & (
  | { readonly kind: 'other-text'; readonly belongsTo: number | undefined }
  | { readonly kind: 'shifted'; readonly count: number; readonly direction: 1 | -1 }
  | { readonly kind: 'unread'; readonly firstWord: number; readonly lastWord: number; readonly frame: number }
  | { readonly kind: 'extra'; readonly frame: number; readonly seconds: Seconds }
  | { readonly kind: 'cut'; readonly word: number; readonly isInEarlier: boolean }
);

/** In frames of speech. With less, a poor match proves nothing. */
const LEAST_TO_JUDGE = 1.2 / FRAME;
/** With less, as in "b." or "3.", any other short text may fit as well. */
const LEAST_TO_RECOGNISE = 0.8 / FRAME;
const LEAST_UNREAD = { frames: 0.6 / FRAME, words: 2 };
/** A narrator may say "footnote" or "end of sidebar", or describe a picture. */
const MOST_EXTRA = { usual: 2.5 / FRAME, free: 20 / FRAME };
const PRACTICE_READINGS = 40;
const LEAST_SHIFTED = 2;
/** A boundary this far inside a word, in frames, is heard as a cut. */
const CUT_DEPTH = 4;
/** In decibels below the speech around it. A boundary in weaker sound is in a breath or an echo. */
const CUT_LOUDNESS = 20;
/** If fewer readings than this match, the fault lies with the built-in voice, or with the book's language. */
const LEAST_SHARE_GOOD = 0.4;

interface Verdict {
  readonly match: Match;
  readonly speech: number;
  readonly expected: number;
  readonly isRight: boolean;
}

/** Compares each reading with its text. Gives undefined for a narration that the built-in voice cannot be compared with. */
export function judgeNarration(
  readings: readonly Reading[],
  onProgress?: (share: number) => void,
): NarrationFault[] | undefined {
  if (readings.length >= 10 && 2 * readings.filter(({ script }) => script.isUnsure).length > readings.length)
    return undefined;
  const matcher = new Matcher();
  const judge = (features: Features, script: Script, learns = false): Verdict => {
    const match = align(features, script, matcher, { learns });
    const speech = speechFramesOf(features).length;
    const expected = spokenWordsOf(script).reduce((sum, { frames }) => sum + frames.length, 0);
    return {
      match,
      speech,
      expected,
      isRight: matcher.trusts(match) && match.matched > 0.3 * Math.min(speech, expected),
    };
  };
  const long = readings.filter(
    ({ features, script }) =>
      !script.isUnsure && Math.min(features.count, script.features.count) > 2 * LEAST_TO_JUDGE,
  );
  const stride = Math.ceil(long.length / PRACTICE_READINGS);
  for (const { features, script } of long.filter((_, index) => index % stride === 0))
    judge(features, script, true);

  const verdicts = readings.map(({ features, script }, at) => {
    onProgress?.(at / readings.length);
    return judge(features, script);
  });
  const fits = (at: number, text: number): boolean => {
    const [own, other] = [readings[at], readings[text]];
    const { match, speech = 0 } = verdicts[at] ?? {};
    const expected = verdicts[text]?.expected ?? 0;
    if (
      !own ||
      !other ||
      !match ||
      speech < LEAST_TO_RECOGNISE ||
      other.isFree ||
      other.script.words.length < 3
    )
      return false;
    if (speech > 2.5 * expected + LEAST_TO_JUDGE || expected > 2.5 * speech) return false;
    const tried = judge(own.features, other.script);
    return (
      tried.isRight &&
      tried.match.matched > 0.5 * speech &&
      tried.match.margin * tried.match.matched > 1.5 * match.margin * match.matched + 3
    );
  };
  const belongings = verdicts.map(({ isRight, match, speech }, at) =>
    isRight && match.matched > 0.7 * speech
      ? undefined
      : [1, -1, 2, -2, 3, -3].find((step) => fits(at, at + step)),
  );
  const judged = verdicts.filter(
    ({ speech }, at) => speech > LEAST_TO_JUDGE && !readings[at]?.script.isUnsure,
  );
  const known = judged.filter(({ isRight }) => isRight).length + belongings.filter(Boolean).length;
  if (judged.length >= 10 && known < LEAST_SHARE_GOOD * judged.length) return undefined;

  const faults: NarrationFault[] = [];
  for (let at = 0; at < readings.length; at++) {
    const [reading, verdict, step] = [readings[at] as Reading, verdicts[at] as Verdict, belongings[at]];
    const run = step === 1 || step === -1 ? shiftedRun(belongings, verdicts, at) : [];
    if (run.length >= LEAST_SHIFTED && (step === 1 || step === -1)) {
      faults.push({ kind: 'shifted', at, count: (run.at(-1) as number) - at + 1, direction: step });
      at = run.at(-1) as number;
    } else if (step && !reading.isFree) faults.push({ kind: 'other-text', at, belongsTo: at + step });
    else faults.push(...faultsIn(reading, verdict, at));
    const before = readings[at - 1];
    if (before && reading.touches && verdict.isRight && verdicts[at - 1]?.isRight)
      faults.push(...cutBetween(before, reading, at, matcher));
  }
  return faults;
}

/** The readings from one on whose audio is that of the same neighbour. A run goes on over those too short to tell. */
function shiftedRun(
  belongings: readonly (number | undefined)[],
  verdicts: readonly Verdict[],
  from: number,
): number[] {
  const run: number[] = [];
  for (let at = from; at < belongings.length && at - (run.at(-1) ?? from) <= 3; at++) {
    const { isRight, speech } = verdicts[at] as Verdict;
    if (belongings[at] === belongings[from]) run.push(at);
    else if (speech > LEAST_TO_JUDGE && (isRight || belongings[at])) break;
  }
  return run;
}

function faultsIn(
  { script, isFree }: Reading,
  { match, speech, expected, isRight }: Verdict,
  at: number,
): NarrationFault[] {
  if (script.isUnsure || expected === 0) return [];
  const whole = { kind: 'unread', at, firstWord: 0, lastWord: script.words.length - 1, frame: 0 } as const;
  const hasWords = script.words.length > LEAST_UNREAD.words;
  if (!isRight && isFree) return [];
  if (!isRight && speech < 0.25 * expected) return hasWords || speech === 0 ? [whole] : [];
  if (!isRight) {
    const isTooLong = speech - 2 * expected > MOST_EXTRA.usual;
    return isTooLong || (hasWords && expected > LEAST_TO_RECOGNISE)
      ? [{ kind: 'other-text', at, belongsTo: undefined }]
      : [];
  }
  // Some words of any text fit some sounds of any speech.
  const isPartial =
    2 * match.words.filter(Boolean).length <= script.words.length && match.matched < 0.6 * speech;
  if (isPartial && hasWords && !isFree) return [{ kind: 'other-text', at, belongsTo: undefined }];
  const gaps: { firstWord: number; lastWord: number; frame: number; end: number; frames: number }[] = [];
  for (let word = 0; word < script.words.length; word++) {
    const firstWord = word;
    while (word < script.words.length && !match.words[word]) word += 1;
    const frames =
      (script.words[word]?.frame ?? script.features.count) - (script.words[firstWord]?.frame ?? 0);
    const [frame, end] = [match.words[firstWord - 1]?.end ?? 0, match.words[word]?.begin ?? Infinity];
    if (word > firstWord) gaps.push({ firstWord, lastWord: word - 1, frame, end, frames });
  }
  // Where other speech stands in place of some words, the narrator has only said them differently, as with a number or an address.
  const isIn = (gap: (typeof gaps)[number], { begin }: Match['extras'][number]): boolean =>
    begin >= gap.frame && begin < gap.end;
  const unread = gaps.filter((gap) => {
    const instead = match.extras.find((extra) => isIn(gap, extra))?.speech ?? 0;
    return (
      !isFree &&
      gap.lastWord - gap.firstWord + 1 >= LEAST_UNREAD.words &&
      gap.frames - 3 * instead > LEAST_UNREAD.frames
    );
  });
  const extras = match.extras.filter(
    (extra) =>
      extra.speech - 2 * (gaps.find((gap) => isIn(gap, extra))?.frames ?? 0) >
      (isFree ? MOST_EXTRA.free : MOST_EXTRA.usual),
  );
  return [
    ...unread.map(
      ({ firstWord, lastWord, frame }) => ({ kind: 'unread', at, firstWord, lastWord, frame }) as const,
    ),
    ...extras.map(
      ({ begin, end }) => ({ kind: 'extra', at, frame: begin, seconds: (end - begin) * FRAME }) as const,
    ),
  ];
}

function cutBetween(before: Reading, after: Reading, at: number, matcher: Matcher): NarrationFault[] {
  const features = joinFeatures([before.features, after.features]);
  const boundary = before.features.count;
  const near = speechFramesOf(features).filter((frame) => Math.abs(frame + 0.5 - boundary) < CUT_DEPTH);
  const levels = Array.from({ length: features.count }, (_, frame) => levelOf(features, frame));
  const loudestOf = (from: number, to: number): number => Math.max(...levels.slice(Math.max(0, from), to));
  const atBoundary = Math.min(
    loudestOf(boundary - CUT_DEPTH, boundary),
    loudestOf(boundary, boundary + CUT_DEPTH),
  );
  if (
    near.length < 2 * CUT_DEPTH ||
    atBoundary < loudestOf(boundary - 1 / FRAME, boundary + 1 / FRAME) - CUT_LOUDNESS
  )
    return [];
  const { words } = align(features, joinScripts([before.script, after.script]), matcher, { learns: false });
  const count = before.script.words.length;
  const [lastEnd = boundary, firstBegin = boundary] = [
    words.slice(0, count).findLast(Boolean)?.end,
    words.slice(count).find(Boolean)?.begin,
  ];
  if (lastEnd < boundary + CUT_DEPTH && firstBegin > boundary - CUT_DEPTH) return [];
  const word = words.findIndex((one) => one && one.end > boundary);
  return word < 0
    ? []
    : [{ kind: 'cut', at, word: word < count ? word : word - count, isInEarlier: word < count }];
}

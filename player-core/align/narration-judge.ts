import { type Comparison, compare, fits } from './comparison.ts';
import { cutBetween } from './cut-words.ts';
import { FRAME } from './features.ts';
import { Matcher, medianOf } from './matcher.ts';
import { faultsIn } from './phrase-faults.ts';
import type { NarrationFault, Reading } from './reading.ts';

/** In frames of speech. With less, a poor match proves nothing. */
const LEAST_TO_JUDGE = 1.2 / FRAME;
/** With less, as in "b." or "3.", any other short text may fit as well. */
const LEAST_TO_RECOGNISE = 0.8 / FRAME;
const PRACTICE_READINGS = 60;
const LEAST_SHIFTED = 2;
/** If fewer readings than this match, the fault lies with the built-in voice, or with the book's language. */
const LEAST_SHARE_GOOD = 0.4;
/** How far away the text that a phrase's audio belongs to is looked for, nearest first. */
const NEIGHBOUR_STEPS = [1, -1, 2, -2, 3, -3];
/** A neighbour's text must fit this well, and explain this many frames more than the phrase's own. */
const NEIGHBOUR = { leastFit: 0.7, leastLead: 0.5 / FRAME };

/** Compares each reading with its text. Gives undefined for a narration that the built-in voice cannot be compared with. */
export function judgeNarration(
  readings: readonly Reading[],
  onProgress?: (share: number) => void,
): NarrationFault[] | undefined {
  if (readings.length >= 10 && 2 * readings.filter(({ script }) => script.isUnsure).length > readings.length)
    return undefined;
  const matcher = practisedMatcher(readings);
  const comparisons = readings.map(({ features, script }, at) => {
    onProgress?.(at / readings.length);
    return compare(features, script, matcher);
  });
  const belongings = readings.map((_, at) => neighbourThatFits(readings, comparisons, at, matcher));
  const judged = comparisons.filter(
    ({ speech }, at) => speech > LEAST_TO_JUDGE && !readings[at]?.script.isUnsure,
  );
  const known =
    judged.filter(({ match }) => matcher.trusts(match)).length + belongings.filter(Boolean).length;
  if (judged.length >= 10 && known < LEAST_SHARE_GOOD * judged.length) return undefined;

  const pace = paceOf(judged);
  const faults: NarrationFault[] = [];
  for (let at = 0; at < readings.length; at++) {
    const reading = readings[at] as Reading;
    const comparison = comparisons[at] as Comparison;
    const step = belongings[at];
    const run = step === 1 || step === -1 ? shiftedRun(belongings, comparisons, at) : [];
    if (run.length >= LEAST_SHIFTED && (step === 1 || step === -1)) {
      const last = run.at(-1) as number;
      faults.push({ kind: 'shifted', at, count: last - at + 1, direction: step, isDoubt: false });
      at = last;
      continue;
    }
    const own = faultsIn(reading, comparison, pace, at);
    if (step && !reading.isFree) {
      const isDoubt = own.every((fault) => fault.isDoubt) && comparison.firm < LEAST_TO_RECOGNISE;
      faults.push({ kind: 'other-text', at, belongsTo: at + step, isDoubt });
    } else faults.push(...own);
    const before = readings[at - 1];
    if (before && reading.touches && fits(comparison) && fits(comparisons[at - 1] as Comparison))
      faults.push(...cutBetween(before, reading, at, matcher));
  }
  return faults;
}

/** A matcher that has learnt the narrator's voice, from long readings all through the book. */
function practisedMatcher(readings: readonly Reading[]): Matcher {
  const matcher = new Matcher();
  const long = readings.filter(
    ({ features, script }) =>
      !script.isUnsure && Math.min(features.count, script.features.count) > 1.5 * LEAST_TO_JUDGE,
  );
  const stride = Math.ceil(long.length / PRACTICE_READINGS);
  for (const { features, script } of long.filter((_, index) => index % stride === 0))
    compare(features, script, matcher, true);
  return matcher;
}

/** How long the narrator usually takes for a frame of the built-in voice. */
function paceOf(comparisons: readonly Comparison[]): number {
  const paces = comparisons
    .filter((comparison) => fits(comparison) && comparison.expected > 0)
    .map(({ speech, expected }) => speech / expected);
  return paces.length > 0 ? medianOf(paces) : 1;
}

/** How many frames of the audio a text accounts for, each by how well it fits. */
const explainedBy = ({ fit, match }: Comparison): number => Math.max(0, fit) * match.matched;

/** The step to a reading nearby whose text the audio fits far better than its own. */
function neighbourThatFits(
  readings: readonly Reading[],
  comparisons: readonly Comparison[],
  at: number,
  matcher: Matcher,
): number | undefined {
  const { features } = readings[at] as Reading;
  const own = comparisons[at] as Comparison;
  const { speech } = own;
  if (speech < LEAST_TO_RECOGNISE || (fits(own) && own.match.matched > 0.7 * speech)) return undefined;
  return NEIGHBOUR_STEPS.find((step) => {
    const other = readings[at + step];
    const expected = comparisons[at + step]?.expected ?? 0;
    if (!other || other.isFree || other.script.words.length < 3) return false;
    if (speech > 2.5 * expected + LEAST_TO_JUDGE || expected > 2.5 * speech) return false;
    const tried = compare(features, other.script, matcher);
    return (
      tried.fit >= Math.max(NEIGHBOUR.leastFit, 0.3 + 3 * tried.spread) &&
      tried.match.matched > 0.5 * speech &&
      explainedBy(tried) > 1.5 * explainedBy(own) + NEIGHBOUR.leastLead
    );
  });
}

/** The readings from one on whose audio is that of the same neighbour. A run goes on over those too short to tell. */
function shiftedRun(
  belongings: readonly (number | undefined)[],
  comparisons: readonly Comparison[],
  from: number,
): number[] {
  const run: number[] = [];
  for (let at = from; at < belongings.length && at - (run.at(-1) ?? from) <= 3; at++) {
    const comparison = comparisons[at] as Comparison;
    if (belongings[at] === belongings[from]) run.push(at);
    else if (comparison.speech > LEAST_TO_JUDGE && (fits(comparison) || belongings[at])) break;
  }
  return run;
}

import { formatClock } from '../book/clock-value.ts';
import { type CodedMessage, coded } from '../book/coded-message.ts';
import type { Seconds } from '../book/position.ts';
import {
  type CheckResult,
  countOf,
  type Doubt,
  hasPartLeftOut,
  type Loss,
  type LossKind,
  type Overview,
} from './check-result.ts';
import type { RuleId } from './rules.ts';

/** What to do with a book, the worst first. It is `undecided` where the check found nothing to act on, but could not hear it all. */
export const ACTIONS = ['send-back', 'mend', 'undecided', 'lend'] as const;
export type Action = (typeof ACTIONS)[number];

export interface Verdict {
  readonly action: Action;
  /** Whole sentences, the weightiest first. There is at least one. */
  readonly reasons: readonly CodedMessage[];
}

type TimeWriter = (time: Seconds) => string;

/** A book that has lost this much, or this share of its audio, goes back. A smaller loss is a phrase or two to mend. */
const SERIOUS_LOSS: Seconds = 10;
const SERIOUS_SHARE = 0.1;

/** Errors in what a book says about itself. They cost a reader nothing. */
const OF_METADATA = /^(metadata-|(total|elapsed)-time$|depth$|(page|ncc)-count$|epub-(metadata|duration)$)/;
const WRONG_NARRATION: readonly RuleId[] = ['narration-other-text', 'narration-shifted'];

const LOSS_REASONS: Readonly<Record<LossKind, (time: string | CodedMessage) => CodedMessage>> = {
  absent: (time) => coded('Audio that is not there: {time}.', { time }),
  cut: (time) => coded('Audio that is cut off, or shorter than the book says: {time}.', { time }),
  damaged: (time) => coded('Audio that is damaged: {time}.', { time }),
  undecodable: (time) => coded('Audio in a coding that Bellis does not play: {time}.', { time }),
  silent: (time) => coded('Silence where the book has speech: {time}.', { time }),
};

const DOUBT_REASONS: Readonly<Record<Doubt, CodedMessage>> = {
  'not-listened': coded('Its audio has not been listened to yet.'),
  'no-decoder': coded('Some of its audio cannot be decoded here, so that was not listened to.'),
  'other-unit': coded('Part of it is on another disc, which was not checked.'),
  'track-gap': coded('The numbers or names of its tracks suggest that a part is missing.'),
  'late-chapter': coded(
    'A chapter starts after its audio ends. The audio is cut off, or the list of chapters is wrong.',
  ),
};

/** Whether to lend a book, mend it or send it back, and why. `writeTime` words the lengths in the reasons. */
export function verdictOf(result: CheckResult, writeTime: TimeWriter = formatClock): Verdict {
  const { overview, findings, failure, isAbsent } = result;
  const cause = failure ? [failure] : [];
  if (isAbsent) return { action: 'undecided', reasons: [coded('There is no book to check.'), ...cause] };
  if (!overview) return { action: 'send-back', reasons: [coded('It cannot be opened.'), ...cause] };
  if (overview.obstacle) return { action: 'send-back', reasons: [overview.obstacle] };

  const losses = lossReasons(overview, writeTime);
  const doubts = overview.doubts.map((doubt) => DOUBT_REASONS[doubt]);
  if (losses.length > 0)
    return { action: isSerious(overview) ? 'send-back' : 'mend', reasons: [...losses, ...doubts] };
  if (overview.plays === 'no')
    return { action: 'send-back', reasons: [coded('Nothing in it can be heard.')] };

  const errors = countOf(
    findings.filter(({ rule }) => !OF_METADATA.test(rule)),
    'error',
  );
  const faults: CodedMessage[] = [];
  if (errors > 0)
    faults.push(coded('Errors that may trouble a reader or another player: {count}.', { count: errors }));
  if (findings.some(({ rule }) => WRONG_NARRATION.includes(rule)))
    faults.push(coded('Some or all of the narration does not seem to match the text.'));
  if (doubts.length > 0)
    return { action: faults.length > 0 ? 'mend' : 'undecided', reasons: [...faults, ...doubts] };

  const whole = hasPartLeftOut(result) ? coded('Some of it is left out.') : coded('All of it plays.');
  if (faults.length > 0) return { action: 'mend', reasons: [...faults, whole] };
  const aside = countOf(findings, 'error') > 0 ? [coded('Its only errors are in its metadata.')] : [];
  return { action: 'lend', reasons: [whole, ...aside] };
}

/** Audio in another coding is all there, so converting it mends the book however much of it there is. */
function isSerious({ losses, lostParts, seconds }: Overview): boolean {
  const gone = losses.filter(({ kind }) => kind !== 'undecodable');
  if (lostParts > 0 || gone.some(({ isMeasured }) => !isMeasured)) return true;
  const total = gone.reduce((sum, loss) => sum + loss.seconds, 0);
  return total >= SERIOUS_LOSS || total > SERIOUS_SHARE * seconds;
}

function lossReasons({ losses, lostParts }: Overview, writeTime: TimeWriter): CodedMessage[] {
  const reasons = losses
    .toSorted((one, other) => other.seconds - one.seconds)
    .map((loss) => LOSS_REASONS[loss.kind](lengthOf(loss, writeTime)));
  return lostParts > 0
    ? [coded('Parts that cannot be read: {count}.', { count: lostParts }), ...reasons]
    : reasons;
}

function lengthOf({ seconds, isMeasured }: Loss, writeTime: TimeWriter): string | CodedMessage {
  if (seconds < 1) return isMeasured ? coded('under a second') : coded('length not known');
  const time = writeTime(Math.round(seconds));
  return isMeasured ? time : coded('at least {time}', { time });
}

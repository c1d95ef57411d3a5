import { formatClock } from '../book/clock-value.ts';
import { wordMessage } from '../book/coded-message.ts';
import type { Seconds } from '../book/position.ts';
import {
  type CheckFinding,
  type CheckResult,
  type Comparison,
  countOf,
  grouped,
  hasPartLeftOut,
  type Overview,
} from './check-result.ts';
import { RULES, type RuleId } from './rules.ts';
import { ACTIONS, type Action, verdictOf } from './verdict.ts';

/** What a librarian wants to know first, in the words of the reports: whether a book plays, how much of it is missing, and what to mend. */

const ACTION_NAMES: Readonly<Record<Action, string>> = {
  'send-back': 'Send back',
  mend: 'Mend',
  undecided: 'Not decided',
  lend: 'Lend',
};

const COMPARISON_NAMES: Readonly<Record<Comparison, string>> = {
  'not-asked': 'No',
  'not-possible': 'Not possible',
  'in-part': 'In part',
  compared: 'Yes',
};

/** What costs the reader content comes first, then what costs them their way, and then the rest. */
const MOST_HARMFUL =
  /^(book-unreadable|file-missing|well-formed|file-content|left-out|audio-|clip-|chapter-|narration-|link$|spine$)/;

/** A damaged file comes before the clips that its damage makes too long. */
const FIRST_TO_MEND: readonly RuleId[] = [
  'book-unreadable',
  'file-missing',
  'audio-damaged',
  'audio-silent',
  'well-formed',
];

export function howItPlays({ overview, isAbsent }: CheckResult): Overview['plays'] {
  return isAbsent ? 'unknown' : (overview?.plays ?? 'no');
}

export function playsText(result: CheckResult): string {
  return { yes: 'Yes', partly: 'In part', no: 'No', unknown: unknownText(result) }[howItPlays(result)];
}

export function actionText(result: CheckResult): string {
  return ACTION_NAMES[verdictOf(result).action];
}

export function reasonText(result: CheckResult): string {
  const reasons = verdictOf(result).reasons.map((reason) => wordMessage(reason));
  return reasons.join(' ').replace(/\s+/g, ' ');
}

export function comparisonText({ narration }: CheckResult): string {
  return COMPARISON_NAMES[narration];
}

/** All the audio that is lost, or null where the check cannot tell. */
export function secondsMissing(result: CheckResult): Seconds | null {
  const { overview } = result;
  if (!overview?.isLengthKnown || hasPartLeftOut(result)) return null;
  return overview.doubts.length === 0 || overview.plays === 'no' ? overview.missing : null;
}

export function missingText(result: CheckResult): string {
  const { missing = 0, seconds = 0, isLengthKnown = false } = result.overview ?? {};
  const isExact = secondsMissing(result) !== null;
  if (missing < 1 && !isExact) return unknownText(result);
  if (missing < 1) return missing > 0 ? 'Under a second' : 'Nothing';
  const percent = Math.max(1, Math.round((100 * missing) / seconds));
  const share = isLengthKnown ? ` of ${formatClock(seconds)} (${percent}%)` : '';
  return `${isExact ? '' : 'At least '}${formatClock(Math.round(missing))}${share}`;
}

/** "Not yet" is for what a check that listens would find out. */
function unknownText({ overview }: CheckResult): string {
  const wouldListeningTell = overview?.isLengthKnown && overview.doubts.join() === 'not-listened';
  return wouldListeningTell ? 'Not yet known' : 'Not known';
}

/** The error that costs the reader most. With none, a warning that costs them anything. */
export function firstToMend({ findings }: CheckResult): CheckFinding | undefined {
  const order = (id: RuleId): number =>
    FIRST_TO_MEND.includes(id) ? FIRST_TO_MEND.indexOf(id) : FIRST_TO_MEND.length;
  // A player has no need of the master SMIL file of DAISY 2.02.
  const needed = findings.filter(({ file }) => !/master\.smil$/i.test(file));
  const groups = grouped(countOf(needed, 'error') > 0 ? needed : findings).filter(
    ([id]) => RULES[id].severity === 'error' || (RULES[id].severity === 'warning' && MOST_HARMFUL.test(id)),
  );
  const harmful = groups
    .filter(([id]) => MOST_HARMFUL.test(id) && RULES[id].severity === 'error')
    .sort(([one], [other]) => order(one) - order(other));
  return (harmful[0] ?? groups[0])?.[1][0];
}

/** By verdict. Within one, books that do not play come first, then those that have lost most, then those with most errors. */
export function worstFirst<Checked extends CheckResult>(books: readonly Checked[]): Checked[] {
  const ranked = books.map((book) => ({
    book,
    action: ACTIONS.indexOf(verdictOf(book).action),
    loss: shareLost(book),
    errors: countOf(book.findings, 'error'),
  }));
  ranked.sort(
    (one, other) => one.action - other.action || other.loss - one.loss || other.errors - one.errors,
  );
  return ranked.map(({ book }) => book);
}

/** For sorting only: a book that does not play is above any share, and a loss of unknown length counts as all. */
function shareLost(result: CheckResult): number {
  const { missing = 0, seconds = 0, isLengthKnown = false } = result.overview ?? {};
  const plays = howItPlays(result);
  if (plays !== 'partly') return plays === 'no' ? 2 : 0;
  return isLengthKnown ? missing / (seconds || 1) : 1;
}

/** A clause with the name of its standard. */
export function clauseText(id: RuleId, format = ''): string {
  const { clause } = RULES[id];
  if (clause === 'DTD') return /2\.02/.test(format) ? 'the DTDs of DAISY 2.02' : 'the DTDs of Z39.86';
  return clause.startsWith('§') ? `Z39.86-2005 ${clause}` : clause;
}

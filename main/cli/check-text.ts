import { withoutControls } from '../../player-core/book/text-document.ts';
import {
  type CheckFinding,
  countOf,
  grouped,
  placeText,
  whereaboutsText,
} from '../../player-core/check/check-result.ts';
import {
  type CheckedBook,
  floodText,
  sharedIdentifierText,
  tally,
} from '../../player-core/check/html-report.ts';
import {
  actionText,
  clauseText,
  firstToMend,
  howItPlays,
  missingText,
  playsText,
  reasonText,
  secondsMissing,
  worstFirst,
} from '../../player-core/check/overview.ts';
import { RULES } from '../../player-core/check/rules.ts';
import { ACTIONS, type Action, verdictOf } from '../../player-core/check/verdict.ts';

const COUNT_NAMES: Readonly<Record<Action, string>> = {
  'send-back': 'To send back',
  mend: 'To mend',
  undecided: 'Not decided',
  lend: 'To lend',
};

/** One book in the output of `--json`. */
export function asJson(checked: CheckedBook): object {
  const { book, title, findings, overview, narration } = checked;
  return {
    book,
    title,
    uid: overview?.uid || null,
    verdict: verdictOf(checked).action,
    reason: reasonText(checked),
    plays: howItPlays(checked),
    seconds: overview?.isLengthKnown ? rounded(overview.seconds) : null,
    missing: rounded(secondsMissing(checked)),
    losses:
      overview?.losses.map(({ kind, seconds, isMeasured }) => ({
        kind,
        seconds: isMeasured ? rounded(seconds) : null,
      })) ?? null,
    narration,
    findings,
  };
}

function rounded(seconds: number | null): number | null {
  return seconds === null ? null : Math.round(seconds * 1000) / 1000;
}

export function describe(checked: CheckedBook): string {
  const { book, title, findings, overview } = checked;
  const lines = grouped(findings).flatMap(([id, group]) => [
    `\n  ${RULES[id].severity} ${id} (${clauseText(id, overview?.format)})`,
    ...group.map(findingLine),
  ]);
  return [
    title === book ? book : `${title} (${book})`,
    ...lines,
    `\n  ${verdictLine(checked)}`,
    `  ${factsLine(checked)}`,
    `  ${tally(findings)}.\n`,
  ].join('\n');
}

export function summary(books: readonly CheckedBook[]): string {
  const faulty = books.filter(({ findings }) => countOf(findings, 'error') > 0).length;
  const actions = books.map((book) => verdictOf(book).action);
  const counts = ACTIONS.filter((action) => action !== 'undecided' || actions.includes(action)).map(
    (action) => `${COUNT_NAMES[action]}: ${actions.filter((one) => one === action).length}.`,
  );
  const entries = worstFirst(books).map((one) => {
    const lines = [
      `  ${one.book}: ${tally(one.findings)}`,
      verdictLine(one),
      factsLine(one),
      sharedIdentifierText(one, books),
    ];
    return lines.filter(Boolean).join('\n    ');
  });
  return [`Books checked: ${books.length}. With errors: ${faulty}.`, counts.join(' '), ...entries].join('\n');
}

function findingLine(finding: CheckFinding): string {
  const line = `    ${placeText(finding)}  ${finding.message.replace(/\s+/g, ' ')}${floodText(finding)}`;
  const inBook = whereaboutsText(finding).replace(/\s+/g, ' ');
  return inBook ? `${line}\n      At: ${inBook}` : line;
}

function verdictLine(book: CheckedBook): string {
  return `${actionText(book)}. ${withoutControls(reasonText(book))}`;
}

function factsLine(book: CheckedBook): string {
  const first = firstToMend(book)?.message.replace(/\s+/g, ' ');
  return `Plays: ${playsText(book)}. Missing: ${missingText(book)}.${first ? ` Mend first: ${first}` : ''}`;
}

import {
  type Action,
  type CheckFinding,
  type CheckResult,
  countOf,
  SEVERITIES,
  verdictOf,
} from '../../../player-core/check/index.ts';
import { spokenTime, translateMessage } from '../../base/translation.ts';
import { t } from './strings.ts';

const ACTION_NAMES = {
  'send-back': 'Send back',
  mend: 'Mend',
  undecided: 'Not decided',
  lend: 'Lend',
} as const satisfies Record<Action, string>;

/** The verdict on a book, in the reader's language. */
export function verdictWords(result: CheckResult): { action: Action; name: string; reason: string } {
  const { action, reasons } = verdictOf(result, spokenTime);
  return { action, name: t(ACTION_NAMES[action]), reason: reasons.map(translateMessage).join(' ') };
}

export function verdictSentence(result: CheckResult): string {
  const { name, reason } = verdictWords(result);
  return `${name}. ${reason}`;
}

export function countsOf(findings: readonly CheckFinding[]): string {
  const [errors = 0, warnings = 0, notes = 0] = SEVERITIES.map((severity) => countOf(findings, severity));
  return t('Errors: {errors}. Warnings: {warnings}. Notes: {notes}.', { errors, warnings, notes });
}

/** How many of some books have each verdict, the worst first. */
export function countsOfVerdicts(results: readonly CheckResult[]): string[] {
  const actions = results.map((result) => verdictOf(result).action);
  return Object.entries(ACTION_NAMES).flatMap(([action, name]) => {
    const count = actions.filter((one) => one === action).length;
    return count > 0 ? t('{verdict}: {count}.', { verdict: t(name), count }) : [];
  });
}

/** The heading, page and time of a finding. It is empty for one with no place. */
export function whereaboutsWords({ heading, page, time }: CheckFinding): string {
  const parts = [heading, page && t('page {label}', { label: page }), time !== null && spokenTime(time)];
  return parts.filter(Boolean).join(' · ');
}

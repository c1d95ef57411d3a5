import {
  type Action,
  type CheckFinding,
  type CheckResult,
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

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

/** The heading, page and time of a finding. It is empty for one with no place. */
export function whereaboutsWords({ heading, page, time }: CheckFinding): string {
  const parts = [heading, page && t('page {label}', { label: page }), time !== null && spokenTime(time)];
  return parts.filter(Boolean).join(' · ');
}

import { type CodedMessage, wordMessage } from './coded-message.ts';
/**
 * Something wrong with a book that a format reader coped with. An `error` costs the listener
 * something and is shown to them; the rest are repairs that they need not hear about.
 */
export interface Finding {
  readonly severity: 'error' | 'warning' | 'note';
  readonly rule: string;
  readonly file: string;
  readonly message: string;
  /** The message of a finding that the listener is shown, for translation. */
  readonly coded?: CodedMessage;
}

export function codedFinding(
  severity: Finding['severity'],
  rule: string,
  file: string,
  coded: CodedMessage,
): Finding {
  return { severity, rule, file, message: wordMessage(coded), coded };
}

export type Report = (finding: Finding) => void;

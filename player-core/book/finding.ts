import { type CodedMessage, coded, wordMessage } from './coded-message.ts';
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
  /** The listener is told of it, although nothing is lost. */
  readonly isTold?: boolean;
  /** How many audio files of the book it finds missing, where no clip names them. */
  readonly missingFiles?: number;
}

export function codedFinding(
  severity: Finding['severity'],
  rule: string,
  file: string,
  coded: CodedMessage,
): Finding {
  return { severity, rule, file, message: wordMessage(coded), coded };
}

/** The navigation file could not be used. The book plays, but the reader has lost the producer's headings and pages. */
export function lostNavigation(file: string, message: string, cause: CodedMessage): Finding {
  const told = coded('{cause} The headings and pages may be incomplete.', { cause });
  return { severity: 'warning', rule: 'ncx', file, message, coded: told };
}

export function isLostNavigation({ rule }: Finding): boolean {
  return rule === 'ncx';
}

/** It is told wherever the book's content is used, be that in playing or in a command. */
export function mustBeTold({ severity, isTold }: Finding): boolean {
  return severity === 'error' || isTold === true;
}

export function isForListener(finding: Finding): boolean {
  return mustBeTold(finding) || isLostNavigation(finding);
}

export type Report = (finding: Finding) => void;

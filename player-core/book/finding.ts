/**
 * Something wrong with a book that a format reader coped with. An `error` costs the listener
 * something and is shown to them; the rest are repairs that they need not hear about.
 */
export interface Finding {
  readonly severity: 'error' | 'warning' | 'note';
  readonly rule: string;
  readonly file: string;
  readonly message: string;
}

export type Report = (finding: Finding) => void;

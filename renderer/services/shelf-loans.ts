import { signal } from '@preact/signals-core';

/** A book that a library offers or has lent. The libraries say which there are, and the bookshelf shows them. */
export interface ShelfLoan {
  readonly title: string;
  /** Whose it is, and when it is due. */
  readonly line: string;
  readonly detail: string;
  /** Where it is on the computer, once it is borrowed. */
  readonly path: string | undefined;
  readonly isWhole: boolean;
  borrow(): Promise<void>;
  giveBack(): Promise<void>;
}

export const shelfLoans = signal<readonly ShelfLoan[]>([]);

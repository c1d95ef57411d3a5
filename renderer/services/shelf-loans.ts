import { signal } from '@preact/signals-core';

/** A book that a library offers or has lent. The libraries say which there are, and the bookshelf shows them. */
export interface ShelfLoan {
  /** It stays the same from the offer to the return. */
  readonly key: string;
  readonly title: string;
  readonly authors: readonly string[];
  /** Whose it is, and when it is due. */
  readonly line: string;
  readonly detail: string;
  /** Where it is on the computer, once it is borrowed. */
  readonly path: string | undefined;
  readonly isWhole: boolean;
  borrow(): Promise<void>;
  giveBack(): Promise<void>;
  /** Gives whether the loan has ended since it was listed, and if so tells the reader. */
  tellIfEnded(): Promise<boolean>;
}

export const shelfLoans = signal<readonly ShelfLoan[]>([]);

/** It goes up whenever loans may have ended, and so have left the bookshelf. */
export const loanEndings = signal(0);

export function noteEndedLoans(): void {
  loanEndings.value += 1;
}

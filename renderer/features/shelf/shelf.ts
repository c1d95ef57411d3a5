import { computed, signal } from '@preact/signals-core';
import type { ShelvedBook } from '../../../main/host-types.ts';
import { BookError, isOutOfReach } from '../../../player-core/book/index.ts';
import { fold } from '../../../player-core/text/index.ts';
import { about } from '../../base/host-client.ts';
import { translateError } from '../../base/translation.ts';
import { messages } from '../../services/messages.ts';
import { loanEndings, shelfLoans } from '../../services/shelf-loans.ts';
import { askStore, store } from '../../services/store-client.ts';
import { books } from '../../session/books.ts';
import { media } from './media.ts';
import { nameOf, type ShelfRow, shelfRows } from './shelf-rows.ts';
import { t } from './strings.ts';

/** Whether a path is in the folder that books are copied to. */
export function isCopy(path: string): boolean {
  const { copies } = about.value ?? {};
  return copies !== undefined && path.startsWith(copies);
}

/** The books that have been opened or added, the latest first. Those of a disc or stick come before them. */
class Shelf {
  private readonly shelved = signal<readonly ShelvedBook[]>([]);
  private readonly rows = computed(() =>
    shelfRows(this.shelved.value, media.inserted.value, shelfLoans.value),
  );

  constructor() {
    loanEndings.subscribe((count) => {
      if (count > 0) this.load().catch(messages.warnOf);
    });
  }

  get isEmpty(): boolean {
    return this.shelved.value.length === 0;
  }

  get last(): ShelfRow | undefined {
    return shelfRows(this.shelved.value, [], shelfLoans.value).find(
      (row) => row.kind === 'shelved' && row.shelf.openedAt,
    );
  }

  async load(): Promise<void> {
    const listed = await store.inTurn(() => askStore('GET store/shelf/list', {}));
    const { compare } = new Intl.Collator();
    const openedAt = (book: ShelvedBook): number => Date.parse(book.shelf.openedAt ?? '') || 0;
    this.shelved.value = listed.sort(
      (one, other) => openedAt(other) - openedAt(one) || compare(one.book.title, other.book.title),
    );
  }

  /** Closes the book, and shows the shelf with that book's new progress. */
  async show(): Promise<void> {
    await books.close(() => this.load());
  }

  /** Every word must be in the title or an author, whatever the case and accents. */
  search(query: string): ShelfRow[] {
    if (query === '') return this.rows.value;
    const words = fold(query).split(/\s+/);
    return this.rows.value.filter((row) => {
      const { title, authors } = nameOf(row);
      const name = fold([title, ...authors].join(' '));
      return words.every((word) => name.includes(word));
    });
  }

  async open(row: ShelfRow, plays = false): Promise<void> {
    if (row.kind === 'offered') return row.loan.borrow();
    const { path } = row.shelf;
    const loan = row.kind === 'shelved' ? row.loan : undefined;
    if (loan?.path && !loan.isWhole && path.startsWith(loan.path)) return loan.borrow();
    try {
      await books.open(path, { plays });
    } catch (error) {
      if (await loan?.tellIfEnded().catch(() => false)) return;
      // The stick may have been taken out since the shelf was listed, and the book may have another place.
      await this.load().catch(() => {});
      const now = this.rows.value.find((other) => other.kind === 'shelved' && other.id === row.id);
      if (now?.kind === 'shelved' && now.shelf.path !== path) return this.open(now, plays);
      messages.warn(whyNotOpened(row.book.title, path, error), path);
    }
  }

  async remove(row: ShelfRow): Promise<void> {
    if (row.kind === 'on-medium')
      return messages.say(t('This book is listed for as long as {name} is in.', { name: row.medium }));
    if (row.kind === 'offered' || row.loan) return row.loan?.giveBack();
    const { id, book, shelf: entry } = row;
    this.shelved.value = this.shelved.value.filter((other) => other.id !== id);
    try {
      await store.inTurn(() => askStore('POST store/record/by-id', { id, changes: [{ kind: 'unshelve' }] }));
    } catch (error) {
      messages.warnOf(error);
      return this.load();
    }
    messages.endWarnings(entry.path);
    messages.say(t('{title} is off the shelf. The book and its marks are untouched.', { title: book.title }));
  }
}

function whyNotOpened(title: string, path: string, error: unknown): string {
  if (error instanceof BookError && isOutOfReach(error) && path.startsWith(error.file))
    return t(
      '{title} is not where it was. If it is on a disc or stick, put that in. If it has moved, open it there: its place and marks are kept.',
      { title },
    );
  return t(
    '{title} cannot be opened. {cause} If it has moved, open it there: its place and marks are kept.',
    {
      title,
      cause: translateError(error),
    },
  );
}

export const shelf = new Shelf();

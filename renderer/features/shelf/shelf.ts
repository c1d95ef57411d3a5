import { signal } from '@preact/signals-core';
import type { ShelvedBook } from '../../../main/host-types.ts';
import { BookError, isOutOfReach } from '../../../player-core/book/index.ts';
import { isSameBook } from '../../../player-core/store/index.ts';
import { fold } from '../../../player-core/text/index.ts';
import { about } from '../../base/host-client.ts';
import { translateError, translateMessage } from '../../base/translation.ts';
import { messages } from '../../services/messages.ts';
import { type ShelfLoan, shelfLoans } from '../../services/shelf-loans.ts';
import { askStore, store } from '../../services/store-client.ts';
import { books } from '../../session/books.ts';
import { media } from './media.ts';
import { t } from './strings.ts';

export interface ShelfRow extends ShelvedBook {
  /** The name of the disc or stick that it is on. */
  readonly medium?: string;
  readonly loan?: ShelfLoan | undefined;
}

/** Whether a path is in the folder that books are copied to. */
export function isCopy(path: string): boolean {
  const { copies } = about.value ?? {};
  return copies !== undefined && path.startsWith(copies);
}

/** The books that have been opened or added, the latest first. Those of a disc or stick come before them. */
class Shelf {
  private readonly shelved = signal<readonly ShelvedBook[]>([]);

  get isEmpty(): boolean {
    return this.shelved.value.length === 0;
  }

  get last(): ShelfRow | undefined {
    return this.withLoans().find((book) => book.shelf.openedAt);
  }

  async load(): Promise<void> {
    const listed = await store.inTurn(() => askStore('GET store/shelf/list', {}));
    const openedAt = (book: ShelvedBook): string => book.shelf.openedAt ?? '';
    this.shelved.value = listed.sort(
      (one, other) =>
        openedAt(other).localeCompare(openedAt(one)) || one.book.title.localeCompare(other.book.title),
    );
  }

  /** Closes the book, and shows the shelf with that book's new progress. */
  async show(): Promise<void> {
    await books.close(() => this.load());
  }

  /** Every word must be in the title or an author, whatever the case and accents. */
  search(query: string): ShelfRow[] {
    const words = fold(query).split(/\s+/);
    return this.rows().filter(({ book }) =>
      words.every((word) => fold([book.title, ...book.authors].join(' ')).includes(word)),
    );
  }

  async open({ book, shelf: entry, loan }: ShelfRow, plays = false): Promise<void> {
    if (loan && !loan.isWhole) return loan.borrow();
    await books.open(entry.path, { plays }).catch((error: unknown) => {
      const isAway = error instanceof BookError && isOutOfReach(error) && entry.path.startsWith(error.file);
      messages.warn(
        isAway
          ? t(
              '{title} is not where it was. If it is on a disc or stick, put that in. If it has moved, open it there: its place and marks are kept.',
              { title: book.title },
            )
          : t(
              '{title} cannot be opened. {cause} If it has moved, open it there: its place and marks are kept.',
              {
                title: book.title,
                cause: translateError(error),
              },
            ),
      );
    });
  }

  async addFolder(path: string): Promise<void> {
    const { added, failures } = await askStore('POST store/shelf/add', { path });
    if (added + failures.length === 0)
      throw new Error(t('There are no books in {folder}.', { folder: path }));
    await this.show();
    messages.say(
      t('{count, plural, one {# book} other {# books}} added to the bookshelf.', { count: added }),
    );
    if (failures.length > 0)
      messages.warn(
        t('{count, plural, one {# book} other {# books}} could not be added. {causes}', {
          count: failures.length,
          causes: failures.slice(0, 3).map(translateMessage).join(' '),
        }),
      );
  }

  async remove(removed: ShelfRow): Promise<void> {
    const { book, medium, loan } = removed;
    if (loan) return loan.giveBack();
    if (medium) return messages.say(t('This book is listed for as long as {name} is in.', { name: medium }));
    this.shelved.value = this.shelved.value.filter((other) => other.book !== book);
    await store.recordOf(book).change({ kind: 'unshelve' });
    messages.say(t('{title} is off the shelf. The book and its marks are untouched.', { title: book.title }));
  }

  /** A book that has been copied is listed as its copy alone. */
  private rows(): ShelfRow[] {
    const shelved = this.shelved.value;
    const hasCopy = ({ book }: ShelvedBook): boolean =>
      shelved.some((other) => isCopy(other.shelf.path) && isSameBook(book, other.book));
    const onMedia = media.inserted.value.flatMap(({ name, books: found }) =>
      found
        .filter((row) => !hasCopy(row))
        .map((row) => ({
          ...(shelved.find((own) => own.shelf.path === row.shelf.path && isSameBook(row.book, own.book)) ??
            row),
          medium: name,
        })),
    );
    const isOnMedium = (row: ShelvedBook): boolean => onMedia.some(({ book }) => book === row.book);
    return [...onMedia, ...this.withLoans().filter((row) => !isOnMedium(row))];
  }

  /** What a library offers comes after the reader's own books. */
  private withLoans(): ShelfRow[] {
    const own = this.shelved.value.map((row) => ({
      ...row,
      loan: shelfLoans.value.find(({ path }) => path && row.shelf.path.startsWith(path)),
    }));
    const offered = shelfLoans.value.filter((loan) => !own.some((row) => row.loan === loan));
    return [
      ...own,
      ...offered.map((loan) => ({
        loan,
        book: { uid: '', title: loan.title, authors: [], headings: [] },
        shelf: { path: loan.path ?? '' },
        progress: undefined,
      })),
    ];
  }
}

export const shelf = new Shelf();

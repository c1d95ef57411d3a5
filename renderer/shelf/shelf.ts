import type { AddedBooks, ShelvedBook } from '../../main/host/host-types.ts';
import { askStore } from '../host/host-client.ts';
import type { App } from '../model/app.ts';
import { counted } from '../model/names.ts';

/** The books that have been opened or added, the latest first. */
export class Shelf {
  books: readonly ShelvedBook[] = [];

  constructor(private readonly app: App) {}

  get last(): ShelvedBook | undefined {
    return this.books.find(({ shelf }) => shelf.openedAt);
  }

  async load(): Promise<void> {
    const books = await askStore<ShelvedBook[]>('shelf/list', this.app.messages);
    const openedAt = ({ shelf }: ShelvedBook): string => shelf.openedAt ?? '';
    this.books = books.sort(
      (one, other) =>
        openedAt(other).localeCompare(openedAt(one)) || one.book.title.localeCompare(other.book.title),
    );
    this.app.changed();
  }

  /** Every word must be in the title or an author, whatever the case and accents. */
  search(query: string): ShelvedBook[] {
    const fold = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
    const words = fold(query).split(/\s+/);
    return this.books.filter(({ book }) =>
      words.every((word) => fold([book.title, ...book.authors].join(' ')).includes(word)),
    );
  }

  async addFolder(path: string): Promise<void> {
    const { messages } = this.app;
    const { added, failures } = await askStore<AddedBooks>('shelf/add', messages, { path });
    if (added + failures.length === 0) throw new Error(`There are no books in ${path}.`);
    await this.app.showShelf();
    messages.say(`${counted(added, 'book')} added to the bookshelf.`);
    if (failures.length > 0)
      messages.warn(
        `${counted(failures.length, 'book')} could not be added. ${failures.slice(0, 3).join(' ')}`,
      );
  }

  async remove({ book }: ShelvedBook): Promise<void> {
    await askStore('record', this.app.messages, { book, changes: [{ kind: 'unshelve' }] });
    await this.load();
    this.app.messages.say(`${book.title} is off the shelf. The book and its marks are untouched.`);
  }
}

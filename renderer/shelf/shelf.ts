import type { AddedBooks, ShelvedBook } from '../../main/host-types.ts';
import { fold } from '../../player-core/text/fold.ts';
import { askStore } from '../host/host-client.ts';
import { retell } from '../language/retell.ts';
import { t } from '../language/wording.ts';
import type { App } from '../model/app.ts';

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
    const words = fold(query).split(/\s+/);
    return this.books.filter(({ book }) =>
      words.every((word) => fold([book.title, ...book.authors].join(' ')).includes(word)),
    );
  }

  async addFolder(path: string): Promise<void> {
    const { messages } = this.app;
    const { added, failures } = await askStore<AddedBooks>('shelf/add', messages, { path });
    if (added + failures.length === 0)
      throw new Error(t('There are no books in {folder}.', { folder: path }));
    await this.app.showShelf();
    messages.say(
      t('{count, plural, one {# book} other {# books}} added to the bookshelf.', { count: added }),
    );
    if (failures.length > 0)
      messages.warn(
        t('{count, plural, one {# book} other {# books}} could not be added. {causes}', {
          count: failures.length,
          causes: failures.slice(0, 3).map(retell).join(' '),
        }),
      );
  }

  async remove({ book }: ShelvedBook): Promise<void> {
    await askStore('record', this.app.messages, { book, changes: [{ kind: 'unshelve' }] });
    await this.load();
    this.app.messages.say(
      t('{title} is off the shelf. The book and its marks are untouched.', { title: book.title }),
    );
  }
}

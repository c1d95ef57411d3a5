import { rm } from 'node:fs/promises';
import { join, sep } from 'node:path';
import {
  CodedError,
  type CodedMessage,
  coded,
  codedMessageOf,
} from '../../player-core/book/coded-message.ts';
import { DaisyOnline } from '../../player-core/libraries/daisy-online.ts';
import { DaisyOnlineSession } from '../../player-core/libraries/daisy-online-session.ts';
import type { LibraryBook, LibraryService } from '../../player-core/libraries/library-service.ts';
import { Opds } from '../../player-core/libraries/opds.ts';
import type { Publication } from '../../player-core/libraries/opds-feed.ts';
import type { Point } from '../../player-core/store/book-record.ts';
import { isLoopback, NetworkFailure, WebConnection } from '../files/web-connection.ts';
import type { LibraryShelf } from '../host-types.ts';
import type { Store } from '../store/store.ts';
import { STORE_VERSION } from '../store/stored-file.ts';
import { accountOf, findProtocol } from './find-protocol.ts';
import { type LibraryRecord, LibraryRecords, type Loan } from './library-records.ts';
import { exchangeMarks } from './mark-exchange.ts';

interface Contact {
  readonly service: LibraryService;
  readonly connection: WebConnection;
  readonly seen: Map<string, Publication>;
}

/** The reader's libraries and loans, for the window and the command line alike. */
export class Libraries {
  readonly records: LibraryRecords;
  /** The downloads that are under way, by the folder of their loan. */
  readonly downloads = new Map<string, { stop(): Promise<void> }>();
  private readonly contacts = new Map<string, Contact>();

  constructor(
    dataFolder: string,
    readonly store: Store,
    private readonly warn: (message: CodedMessage) => void,
  ) {
    this.records = new LibraryRecords(dataFolder, warn);
  }

  /** Adding a library again changes its password, and keeps its loans. */
  async add(name: string, address: string, givenUser: string, password: string): Promise<void> {
    const url = URL.parse(/^[a-z]+:\/\//i.test(address) ? address : `https://${address}`);
    if (!url || !/^https?:$/.test(url.protocol) || url.password || name.trim() === '')
      throw new CodedError(
        coded('A library needs a name, and an address that starts with https:// and holds no password.'),
      );
    const user = givenUser || decodeURIComponent(url.username);
    url.username = '';
    const before = await this.records.find(name);
    if (
      before &&
      before.loans.length > 0 &&
      (before.user !== user || new URL(before.url).hostname !== url.hostname)
    )
      throw new CodedError(
        coded('You have books from another library named {name}. Choose another name.', { name }),
      );
    if (url.protocol === 'http:' && !isLoopback(url))
      this.warn(
        coded(
          'This address starts with http, not https, so others on the network can read your password and what you borrow.',
        ),
      );
    const own = {
      name,
      user,
      url: url.href,
      protocol: await findProtocol(accountOf(url.href, user, password)),
    };
    await this.records.keepPassword(name, password);
    await this.records.change(name, () => ({ ...own, isRemoved: false }), {
      version: STORE_VERSION,
      ...own,
      books: [],
      loans: [],
    });
    this.contacts.delete(name.toLowerCase());
  }

  /** Removing a library never takes a book away unasked. */
  async remove(name: string): Promise<void> {
    await this.records.named(name);
    await this.tellReturns(name).catch(() => {});
    const count = (await this.records.named(name)).loans.filter(({ stage }) => stage !== 'returned').length;
    await this.records.remove(name, count > 0);
    if (count > 0)
      this.warn(
        coded(
          'Books from {name} that stay on this computer: {count}. To return them, add the library again under that name.',
          { name, count },
        ),
      );
    this.contacts.delete(name.toLowerCase());
  }

  /** Needs no network. */
  shelfOf({ name, url, user, protocol, books, loans }: LibraryRecord): LibraryShelf {
    const own = loans.flatMap((loan) => {
      const { id, title, due, stage } = loan;
      return stage === 'returned'
        ? []
        : {
            id,
            title,
            due,
            state: 'issued' as const,
            path: this.pathOf(name, loan),
            isWhole: stage === 'whole',
          };
    });
    const others = books
      .filter(({ id }) => !loans.some((loan) => loan.id === id))
      .map(({ id, title, state, due }) => ({ id, title, state, due }));
    return { name, url, user, protocol, books: [...own, ...others] };
  }

  /** Runs a request, and keeps what an OPDS catalogue has shown. */
  async using<Result>(
    name: string,
    work: (service: LibraryService, connection: WebConnection) => Promise<Result>,
  ): Promise<Result> {
    const { service, connection, seen } = await this.contact(name);
    const result = await work(service, connection);
    await this.records.keepPublications(name, seen);
    return result;
  }

  /** Asks for the books, and ends the loans that are over, even with no network. Gives those of a catalogue, which are too many for the shelf. */
  async refresh(name: string, listsCatalogue = true): Promise<LibraryBook[]> {
    let books: LibraryBook[] = [];
    try {
      await this.tellReturns(name);
      if (listsCatalogue || (await this.records.named(name)).protocol !== 'opds')
        books = await this.using(name, (service) => service.books());
      const dueOf = (loan: Loan): string | null =>
        books.find(({ id, state }) => id === loan.id && state === 'issued')?.due ?? loan.due;
      await this.records.change(name, ({ protocol, loans }) => ({
        books:
          protocol === 'opds' ? [] : books.map(({ id, title, state, due }) => ({ id, title, state, due })),
        loans: loans.map((loan) => ({ ...loan, due: dueOf(loan) })),
      }));
    } finally {
      await this.endExpired(name, books);
    }
    const { loans, protocol } = await this.records.named(name);
    return protocol === 'opds' ? books.filter(({ id }) => !loans.some((loan) => loan.id === id)) : [];
  }

  /** The specification wants every copy gone before the library is told. If it cannot be told now, it is at the next contact. */
  async giveBack(name: string, id: string): Promise<void> {
    const find = async (): Promise<LibraryBook | Loan | undefined> => {
      const { loans, books } = await this.records.named(name);
      return loans.find((one) => one.id === id) ?? books.find((one) => one.id === id && one.state !== 'new');
    };
    const book = (await find()) ?? (await this.refresh(name, false).then(find));
    if (!book) throw new CodedError(coded('You have not borrowed {id} from this library.', { id }));
    await this.removeLoan(name, book);
    await this.tellReturns(name).catch((error: unknown) => {
      if (!(error instanceof NetworkFailure)) throw error;
      this.warn(
        coded(
          'The book is off this computer. The library cannot be reached, and will be told the next time that it can.',
        ),
      );
    });
  }

  /** Gives the library's place in the book, if that is new and is not the reader's. */
  async syncMarks(name: string, id: string, keepsOwnPlace = false): Promise<Point | undefined> {
    const loan = (await this.records.named(name)).loans.find(
      (one) => one.id === id && one.stage !== 'returned',
    );
    if (!loan) return undefined;
    const { synced, offered } = await exchangeMarks(
      (await this.contact(name)).service,
      this.store,
      this.pathOf(name, loan),
      loan,
      keepsOwnPlace,
    );
    await this.records.changeLoan(name, id, { synced });
    return offered;
  }

  private async endExpired(name: string, listed: readonly LibraryBook[]): Promise<void> {
    const { loans } = await this.records.named(name);
    const isOver = ({ due, stage }: Loan): boolean =>
      stage !== 'returned' && Date.parse(due ?? '') < Date.now();
    const over = new Map(
      [...listed.filter(({ state }) => state === 'expired'), ...loans.filter(isOver)].map((book) => [
        book.id,
        book,
      ]),
    );
    for (const book of over.values()) {
      await this.removeLoan(name, book);
      this.warn(
        coded('The loan of {title} is over, so it has been returned. Your marks in it are kept.', {
          title: book.title,
        }),
      );
    }
    if (over.size > 0)
      await this.tellReturns(name).catch(
        (error: unknown) => error instanceof NetworkFailure || this.warn(codedMessageOf(error)),
      );
  }

  private async removeLoan(
    name: string,
    { id, title, due }: Pick<LibraryBook, 'id' | 'title' | 'due'>,
  ): Promise<void> {
    const folder = this.records.loanFolder(name, id);
    await this.downloads.get(folder)?.stop();
    // The marks stay here in any case, so a library that cannot take them loses nothing.
    await this.syncMarks(name, id).catch(() => {});
    for (const { id: record, places } of await this.store.shelved())
      if (places.some(({ path }) => path.startsWith(folder + sep)))
        await this.store.changeById(record, [{ kind: 'unshelve', folder: folder + sep }]);
    // A loan that is only half removed is not whole.
    await this.records.changeLoan(name, id, { stage: 'arriving' });
    for (const path of [folder, `${folder}.parts`])
      await rm(path, { recursive: true, force: true, maxRetries: 5 });
    await this.records.change(name, ({ loans, books }) => {
      const { requiresReturn = true } = loans.find((loan) => loan.id === id) ?? {};
      const returned: Loan[] = requiresReturn
        ? [{ id, title, due, requiresReturn, stage: 'returned', files: {} }]
        : [];
      return {
        loans: [...loans.filter((loan) => loan.id !== id), ...returned],
        books: books.filter((book) => book.id !== id),
      };
    });
  }

  /** A return that the library refuses is told once, and the book is then listed as the library has it. */
  private async tellReturns(name: string): Promise<void> {
    for (const { id } of (await this.records.named(name)).loans.filter(({ stage }) => stage === 'returned')) {
      const failure = await this.using(name, async (service) => service.giveBack?.(id)).catch(
        (error: unknown) => error,
      );
      if (!(failure instanceof NetworkFailure)) await this.records.changeLoan(name, id, undefined);
      if (failure) throw failure;
    }
  }

  pathOf(name: string, { id, files }: Loan): string {
    const [only = '', ...others] = Object.keys(files);
    return join(this.records.loanFolder(name, id), others.length === 0 ? only : '');
  }

  async contact(name: string): Promise<Contact> {
    const { url, user, protocol } = await this.records.named(name);
    if (this.contacts.has(name.toLowerCase())) return this.contacts.get(name.toLowerCase()) as Contact;
    const [account, seen] = [
      accountOf(url, user, await this.records.password(name)),
      await this.records.publications(name),
    ];
    // DAISY Online forbids logging on by HTTP authentication.
    const connection = new WebConnection(url, protocol === 'opds' ? account : undefined);
    const service =
      protocol === 'opds'
        ? new Opds(connection, url, seen, this.warn)
        : new DaisyOnline(new DaisyOnlineSession(connection, account, protocol === 'daisy-online-1' ? 1 : 2));
    this.contacts.set(name.toLowerCase(), { service, connection, seen });
    return { service, connection, seen };
  }
}

import { join } from 'node:path';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { DaisyOnline } from '../../player-core/libraries/daisy-online.ts';
import { DaisyOnlineSession, isRefusal } from '../../player-core/libraries/daisy-online-session.ts';
import {
  type LibraryBook,
  type LibraryService,
  WRONG_PASSWORD,
} from '../../player-core/libraries/library-service.ts';
import { Opds } from '../../player-core/libraries/opds.ts';
import type { Publication } from '../../player-core/libraries/opds-feed.ts';
import type { Point } from '../../player-core/store/book-record.ts';
import { freeName } from '../files/free-name.ts';
import { isLoopback, WebConnection } from '../files/web-connection.ts';
import type { LibraryShelf } from '../host-types.ts';
import type { Store } from '../store/store.ts';
import { STORE_VERSION } from '../store/stored-file.ts';
import { accountOf, findProtocol } from './find-protocol.ts';
import {
  isSameAccount,
  type LibraryAddress,
  NAME_AND_ADDRESS_NEEDED,
  parseAddress,
} from './library-address.ts';
import { type LibraryRecord, LibraryRecords, type Loan } from './library-records.ts';
import { exchangeMarks, marksNotExchanged } from './mark-exchange.ts';
import { Returns, type UnconfirmedReturn } from './returns.ts';

interface Contact {
  readonly service: LibraryService;
  readonly connection: WebConnection;
  readonly seen: Map<string, Publication>;
}

/** Runs around every exchange with a library, so that the reader can be told of one that is slow. */
export type WaitingNotice = <Result>(name: string, exchange: Promise<Result>) => Promise<Result>;

/** The reader's libraries and loans, for the window and the command line alike. */
export class Libraries {
  readonly records: LibraryRecords;
  /** The downloads that are under way, by the folder of their loan. */
  readonly downloads = new Map<string, { stop(): Promise<void> }>();
  private readonly contacts = new Map<string, Contact>();
  private readonly returns: Returns;

  constructor(
    dataFolder: string,
    readonly store: Store,
    private readonly warn: (message: CodedMessage) => void,
    private readonly waitFor: WaitingNotice = (_name, exchange) => exchange,
  ) {
    this.records = new LibraryRecords(dataFolder, warn);
    this.returns = new Returns(this, warn);
  }

  /** The name for a library that the reader has not named: the one that it has already, or else a free one made from its host. */
  async nameFor(address: string, user: string): Promise<string> {
    const account = parseAddress(address, user);
    const known = (await this.records.all()).find((record) => isSameAccount(record, account));
    if (known) return known.name;
    return freeName(new URL(account.url).hostname, async (name) => {
      const holder = await this.records.find(name);
      return !holder || isSameAccount(holder, account);
    });
  }

  /** Adding a library again changes its password, and keeps its loans. It takes the place of another of that name only if it `replaces`. */
  async add(
    name: string,
    address: string,
    givenUser: string,
    password: string,
    { replaces = false } = {},
  ): Promise<void> {
    if (name.trim() === '') throw new CodedError(NAME_AND_ADDRESS_NEEDED);
    const { url, user } = parseAddress(address, givenUser);
    await this.checkNameIsFree(name, { url, user }, replaces);
    if (url.startsWith('http:') && !isLoopback(new URL(url)))
      this.warn(
        coded(
          'This address starts with http, not https, so others on the network can read your password and what you borrow.',
        ),
      );
    const protocol = await this.waitFor(name, findProtocol(accountOf(url, user, password)));
    const own = { name, user, url, protocol };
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
    await this.returns.sendAll(name).catch(() => {});
    const { loans } = await this.records.named(name);
    const unconfirmed = loans.filter(({ stage }) => stage === 'returned').length;
    const count = loans.length - unconfirmed;
    await this.records.remove(name, loans.length > 0);
    if (unconfirmed > 0)
      this.warn(
        coded(
          'Returns that {name} has not confirmed: {count}. To send them again, add the library again under that name.',
          { name, count: unconfirmed },
        ),
      );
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
      const { id, title, authors, due, stage, isStreamOnly } = loan;
      return stage === 'returned'
        ? []
        : {
            id,
            title,
            authors,
            due,
            state: 'issued' as const,
            path: this.pathOf(name, loan),
            isWhole: stage === 'whole',
            isStreamOnly,
          };
    });
    const others = books
      .filter(({ id }) => !loans.some((loan) => loan.id === id))
      .map(({ id, title, authors, state, due }) => ({ id, title, authors, state, due }));
    const returns = loans.filter(({ stage }) => stage === 'returned').map(({ id, title }) => ({ id, title }));
    return { name, url, user, protocol, books: [...own, ...others], returns };
  }

  /** Runs a request, and keeps what the library has shown of its books. */
  async using<Result>(
    name: string,
    work: (service: LibraryService, connection: WebConnection) => Promise<Result>,
  ): Promise<Result> {
    const { service, connection, seen } = await this.contact(name);
    const result = await this.waitFor(name, work(service, connection)).catch((error: unknown) => {
      // Another window or the command line may have been given the new password, so it is read afresh next time.
      if (error instanceof CodedError && error.coded === WRONG_PASSWORD)
        this.contacts.delete(name.toLowerCase());
      throw error;
    });
    await this.records.keepPublications(name, seen);
    return result;
  }

  /**
   * Sends the returns that are kept, asks for the books, and ends the loans that are over, even with no network.
   * Gives the books of a catalogue, which are too many for the shelf.
   */
  async refresh(
    name: string,
    listsCatalogue = true,
    onRefused?: (refused: UnconfirmedReturn) => void,
  ): Promise<LibraryBook[]> {
    let books: LibraryBook[] = [];
    try {
      await this.returns.unshelveEnded(name);
      for (const refused of await this.returns.sendAll(name)) onRefused?.(refused);
      const before = await this.records.named(name);
      if (listsCatalogue || before.protocol !== 'opds')
        books = await this.using(name, (service) => service.books());
      if (before.protocol !== 'opds') this.tellOfUnlisted(before.loans, books);
      const dueOf = (loan: Loan): string | null =>
        books.find(({ id, state }) => id === loan.id && state === 'issued')?.due ?? loan.due;
      const listed = books.map(({ id, title, authors, state, due }) => ({
        id,
        title,
        authors: authors && [...authors],
        state,
        due,
      }));
      await this.records.change(name, ({ protocol, loans }) => ({
        books: protocol === 'opds' ? [] : listed,
        loans: loans.map((loan) => ({
          ...loan,
          due: dueOf(loan),
          authors: loan.authors ?? listed.find(({ id }) => id === loan.id)?.authors,
        })),
      }));
    } finally {
      await this.returns.endExpired(name, books);
    }
    const { loans, protocol } = await this.records.named(name);
    return protocol === 'opds' ? books.filter(({ id }) => !loans.some((loan) => loan.id === id)) : [];
  }

  /** Removes a loan from the computer, and gives whether the library has confirmed its return. */
  async giveBack(name: string, id: string): Promise<boolean> {
    const find = async (): Promise<LibraryBook | Loan | undefined> => {
      const { loans, books } = await this.records.named(name);
      return loans.find((one) => one.id === id) ?? books.find((one) => one.id === id && one.state !== 'new');
    };
    const book = (await find()) ?? (await this.refresh(name, false).then(find));
    if (!book) throw new CodedError(coded('You have not borrowed {id} from this library.', { id }));
    return this.returns.giveBack(name, book);
  }

  /** Gives the library's place in the book, if that is new and is not the reader's. */
  async syncMarks(name: string, id: string, keepsOwnPlace = false): Promise<Point | undefined> {
    const loan = (await this.records.named(name)).loans.find(
      (one) => one.id === id && one.stage !== 'returned',
    );
    if (!loan) return undefined;
    const { synced, offered } = await this.using(name, (service) =>
      exchangeMarks(service, this.store, this.pathOf(name, loan), loan, keepsOwnPlace),
    );
    await this.records.changeLoan(name, id, { synced });
    return offered;
  }

  /** As `syncMarks`, but a library that turns the marks down is only warned of. */
  async syncMarksOrWarn(name: string, id: string, keepsOwnPlace: boolean): Promise<Point | undefined> {
    try {
      return await this.syncMarks(name, id, keepsOwnPlace);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const { loans } = await this.records.named(name);
      this.warn(marksNotExchanged(loans.find((loan) => loan.id === id)?.title ?? id, error));
      return undefined;
    }
  }

  /** The files stay, since a library may also have failed to list a book. */
  private tellOfUnlisted(loans: readonly Loan[], listed: readonly LibraryBook[]): void {
    for (const { id, title, stage, requiresReturn, due } of loans) {
      const isOver = stage === 'returned' || Date.parse(due ?? '') < Date.now();
      if (isOver || !requiresReturn || listed.some((book) => book.id === id && book.state !== 'new'))
        continue;
      this.warn(
        coded(
          'The library does not list {title} among your loans. If you have returned it on another player, return it here too.',
          { title },
        ),
      );
    }
  }

  /** A library keeps its name for as long as it has loans, even once it is removed. Only the same reader on the same host may take those over. */
  private async checkNameIsFree(name: string, account: LibraryAddress, replaces: boolean): Promise<void> {
    const holder = await this.records.find(name);
    if (!holder || isSameAccount(holder, account)) return;
    if (!holder.isRemoved && !replaces)
      throw new CodedError(
        coded(
          'You have a library named {name} already, with another address or user name. Choose another name, or remove that library first.',
          { name },
        ),
      );
    const isSameReader =
      holder.user === account.user && new URL(holder.url).hostname === new URL(account.url).hostname;
    if (holder.loans.length > 0 && !isSameReader)
      throw new CodedError(
        coded('You have books from another library named {name}. Choose another name.', { name }),
      );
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
        : new DaisyOnline(
            new DaisyOnlineSession(connection, account, protocol === 'daisy-online-1' ? 1 : 2),
            seen,
          );
    this.contacts.set(name.toLowerCase(), { service, connection, seen });
    return { service, connection, seen };
  }
}

import { rm } from 'node:fs/promises';
import {
  CodedError,
  type CodedMessage,
  coded,
  codedMessageOf,
} from '../../player-core/book/coded-message.ts';
import type {
  LibraryBook,
  LibraryService,
  ReturnOutcome,
} from '../../player-core/libraries/library-service.ts';
import { NetworkFailure } from '../files/web-connection.ts';
import type { Store } from '../store/store.ts';
import type { LibraryRecords, Loan } from './library-records.ts';
import { partsFolderOf } from './loan-on-disk.ts';

type LentBook = Pick<LibraryBook, 'id' | 'title' | 'due'>;

/** What returning needs of `Libraries`. */
interface Lending {
  readonly records: LibraryRecords;
  readonly store: Store;
  readonly downloads: ReadonlyMap<string, { stop(): Promise<void> }>;
  using<Result>(name: string, work: (service: LibraryService) => Promise<Result>): Promise<Result>;
  syncMarks(name: string, id: string): Promise<unknown>;
}

/** A return that has not been confirmed, and so is still kept. */
export class UnconfirmedReturn extends CodedError {
  constructor(
    title: string,
    override readonly cause: unknown,
  ) {
    super(
      coded(
        '{title} is off this computer, but the library has not confirmed its return. Bellis will send the return again. {cause}',
        { title, cause: codedMessageOf(cause) },
      ),
    );
  }
}

/** The ends of loans. The specification wants every copy gone before the library is told, and a return is kept until the library confirms it. */
export class Returns {
  constructor(
    private readonly libraries: Lending,
    private readonly warn: (message: CodedMessage) => void,
  ) {}

  /** Gives whether the library has taken the book back. It rejects if the library refuses, but not if it is out of reach. */
  async giveBack(name: string, book: LentBook): Promise<boolean> {
    await this.removeLoan(name, book);
    const outcome = await this.send(name, book.id);
    if (!(outcome instanceof UnconfirmedReturn)) return outcome === 'returned';
    if (!(outcome.cause instanceof NetworkFailure)) throw outcome;
    this.warn(
      coded(
        '{title} is off this computer. The library cannot be reached, and will be told the next time that it can.',
        { title: book.title },
      ),
    );
    return false;
  }

  /** Sends each return that is kept, and gives those that the library refuses. It rejects if the library is out of reach. */
  async sendAll(name: string): Promise<UnconfirmedReturn[]> {
    const refused: UnconfirmedReturn[] = [];
    for (const { id, title, stage } of (await this.libraries.records.named(name)).loans) {
      const outcome = stage === 'returned' ? await this.send(name, id) : undefined;
      if (outcome === 'returned')
        this.warn(coded('The library has now confirmed the return of {title}.', { title }));
      if (!(outcome instanceof UnconfirmedReturn)) continue;
      if (outcome.cause instanceof NetworkFailure) throw outcome.cause;
      refused.push(outcome);
    }
    return refused;
  }

  /** Ends the loans whose date is past, and those that the library lists as expired. */
  async endExpired(name: string, listed: readonly LibraryBook[]): Promise<void> {
    const { loans } = await this.libraries.records.named(name);
    const over = new Map<string, LentBook>();
    for (const book of listed) if (book.state === 'expired') over.set(book.id, book);
    for (const loan of loans) {
      if (loan.stage === 'returned') over.delete(loan.id);
      else if (Date.parse(loan.due ?? '') < Date.now()) over.set(loan.id, loan);
    }
    for (const book of over.values()) {
      const { id, title } = book;
      await this.removeLoan(name, book);
      const outcome = await this.send(name, id);
      if (outcome === 'returned')
        this.warn(
          coded('The loan of {title} is over, so it has been returned. Your marks in it are kept.', {
            title,
          }),
        );
      else if (outcome instanceof UnconfirmedReturn)
        this.warn(
          coded(
            'The loan of {title} is over, so it is off this computer. Your marks in it are kept. The library has not confirmed the return, so Bellis will send it again.',
            { title },
          ),
        );
    }
  }

  /** Takes off the bookshelf whatever lay in the library's folder and is no longer on loan. */
  async unshelveEnded(name: string): Promise<void> {
    const { records, store } = this.libraries;
    const shelved = await store.shelved();
    const { loans } = await records.named(name);
    const lent = loans
      .filter(({ stage }) => stage !== 'returned')
      .map(({ id }) => records.loanFolder(name, id));
    for (const { id, places } of shelved) {
      for (const { path, isShelved } of places) {
        const hasEnded = path.startsWith(records.folderOf(name)) && !lent.some((own) => path.startsWith(own));
        if (isShelved && hasEnded) await store.changeById(id, [{ kind: 'unshelve', folder: path }]);
      }
    }
  }

  private async removeLoan(name: string, { id, title, due }: LentBook): Promise<void> {
    const { records, downloads } = this.libraries;
    const folder = records.loanFolder(name, id);
    await downloads.get(folder)?.stop();
    // The marks stay here in any case, so a library that cannot take them loses nothing.
    await this.libraries.syncMarks(name, id).catch(() => {});
    // A loan that is only half removed is not whole.
    await records.change(name, ({ loans }) => ({
      loans: loans.map((loan) =>
        loan.id === id && loan.stage === 'whole' ? { ...loan, stage: 'arriving' } : loan,
      ),
    }));
    for (const path of [folder, partsFolderOf(folder)])
      await rm(path, { recursive: true, force: true, maxRetries: 5 });
    await records.change(name, ({ loans, books }) => {
      const { requiresReturn = true, returnUrl } = loans.find((loan) => loan.id === id) ?? {};
      const returned: Loan[] = requiresReturn
        ? [{ id, title, due, requiresReturn, returnUrl, stage: 'returned', files: {} }]
        : [];
      return {
        loans: [...loans.filter((loan) => loan.id !== id), ...returned],
        books: books.filter((book) => book.id !== id),
      };
    });
    await this.unshelveEnded(name);
  }

  /** Tells the library of a return that is kept, and forgets the return only if the library confirms it. */
  private async send(name: string, id: string): Promise<ReturnOutcome | UnconfirmedReturn> {
    const { records } = this.libraries;
    const isThisReturn = (loan: Loan): boolean => loan.id === id && loan.stage === 'returned';
    const kept = (await records.named(name)).loans.find(isThisReturn);
    if (!kept) return 'returned';
    const { title, returnUrl } = kept;
    const outcome = await this.libraries
      .using(name, (service) => service.giveBack(id, returnUrl))
      .catch((error: unknown) => new UnconfirmedReturn(title, error));
    if (outcome instanceof UnconfirmedReturn) return outcome;
    await records.change(name, ({ loans, books }) => ({
      loans: loans.filter((loan) => !isThisReturn(loan)),
      books: books.filter((book) => book.id !== id),
    }));
    if (outcome === 'not-a-loan')
      this.warn(
        coded(
          '{title} is off this computer. It has no due date, and the library does not take it back, so it stays on your list there.',
          { title },
        ),
      );
    return outcome;
  }
}

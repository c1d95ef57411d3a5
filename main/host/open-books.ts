import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import { type BookLocation, locateBook, SeveralBooks } from '../files/locate-book.ts';
import { MediumGuard } from '../files/medium-guard.ts';
import type { Located } from '../host-types.ts';
import { ArrivingFiles, type Need } from '../libraries/arriving-files.ts';
import { loanAround } from '../libraries/loan-on-disk.ts';
import { rememberPassword } from '../print/passwords.ts';
import { CachedBook } from './book-cache.ts';

/** The book that is playing, and the one that is being opened to take its place. */
const KEPT_IN_MEMORY = 2;

interface OpenBook {
  /** The path of its main file. */
  readonly path: string;
  readonly medium: MediumGuard;
  /** It may be a loan that has not all come. False once it is known not to be. */
  isArriving: boolean;
}

/**
 * The books whose files the host serves. A page closes each of its books, but one that crashes cannot,
 * so only the last few are held in memory. Any other is located again if its page still asks for it.
 */
export class OpenBooks {
  private readonly books = new Map<string, OpenBook>();
  private readonly recent = new LRUCache<string, CachedBook>({ max: KEPT_IN_MEMORY });

  private readonly printed = new WeakMap<CachedBook, BookLocation['printed']>();

  constructor(private readonly cacheFolder: string) {}

  /** `password` is for a PDF that has one. */
  async open(given: string, password?: string): Promise<Located> {
    try {
      const { files, printed, ...location } = await locateBook(given);
      const { folder, mainFile, home } = location;
      const id = randomUUID();
      const path = join(folder, mainFile);
      if (password !== undefined) rememberPassword(path, password);
      await printed?.mustOpen();
      const book = { path, medium: new MediumGuard(location), isArriving: true };
      this.books.set(id, book);
      this.recent.set(id, this.cached({ files, printed }, book));
      return { id, url: `api/books/${id}`, folder, mainFile, home, path };
    } catch (error) {
      if (error instanceof SeveralBooks) return { choices: error.choices };
      throw error;
    }
  }

  /** `wanted` is the file to name if the book is not open. */
  async filesOf(id: string, wanted: string): Promise<CachedBook> {
    const book = this.books.get(id);
    if (!book) throw BookError.unreadable(wanted, 'its book is not open');
    const files = this.recent.get(id) ?? this.cached(await locateBook(book.path), book, false);
    if (this.books.has(id)) this.recent.set(id, files);
    return files;
  }

  /** As `filesOf`, but a file of a loan that has not come is "not yet" there, or is read as far as it has. So is a page that waits for recognition. */
  async filesToServe(id: string, wanted: string, need: Need): Promise<BookFiles> {
    const files = await this.filesOf(id, wanted);
    await this.printed.get(files)?.mustBeReady(wanted, need === 'now');
    const book = this.books.get(id);
    const found = book?.isArriving ? await loanAround(book.path) : undefined;
    if (book && found?.loan.stage === 'arriving')
      return new ArrivingFiles(files, dirname(book.path), found, need);
    if (book) book.isArriving = false;
    return files;
  }

  close(id: string): void {
    this.books.delete(id);
    this.recent.delete(id);
  }

  private cached(
    { files, printed }: Pick<BookLocation, 'files' | 'printed'>,
    { path, medium }: OpenBook,
    mayKeep = true,
  ): CachedBook {
    const cached = new CachedBook(new ForgivingFiles(medium.guard(files)), path, this.cacheFolder, mayKeep);
    this.printed.set(cached, printed);
    return cached;
  }
}

import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import { locateBook, SeveralBooks } from '../files/locate-book.ts';
import type { Located } from '../host-types.ts';
import { CachedBook } from './book-cache.ts';

/** The book that is playing, and the one that is being opened to take its place. */
const KEPT_IN_MEMORY = 2;

/**
 * The books whose files the host serves. A page closes each of its books, but one that crashes cannot,
 * so only the last few are held in memory. Any other is located again if its page still asks for it.
 */
export class OpenBooks {
  private readonly paths = new Map<string, string>();
  private readonly recent = new Map<string, CachedBook>();

  /** `awaitFile` resolves once a file that is still being downloaded is there. */
  constructor(
    private readonly awaitFile: (path: string) => Promise<void>,
    private readonly cacheFolder: string,
  ) {}

  async open(given: string): Promise<Located> {
    try {
      const { folder, mainFile, files, home } = await locateBook(given);
      const [id, path] = [randomUUID(), join(folder, mainFile)];
      this.paths.set(id, path);
      this.keep(id, this.cached(files, path));
      return { id, url: `api/books/${id}`, folder, mainFile, home, path };
    } catch (error) {
      if (error instanceof SeveralBooks) return { choices: error.choices };
      throw error;
    }
  }

  /** `wanted` is the file to name if the book is not open. Unless it `waits`, a file that is still to come is missing. */
  async filesOf(id: string, wanted: string, waits = true): Promise<CachedBook> {
    const path = this.paths.get(id);
    if (path === undefined) throw BookError.unreadable(wanted, 'its book is not open');
    if (waits) await this.awaitFile(join(dirname(path), wanted));
    const files = this.recent.get(id) ?? this.cached((await locateBook(path)).files, path, false);
    if (this.paths.has(id)) this.keep(id, files);
    return files;
  }

  close(id: string): void {
    this.paths.delete(id);
    this.recent.delete(id);
  }

  private keep(id: string, files: CachedBook): void {
    this.recent.delete(id);
    this.recent.set(id, files);
    for (const oldest of [...this.recent.keys()].slice(0, -KEPT_IN_MEMORY)) this.recent.delete(oldest);
  }

  private cached(files: BookFiles, mainPath: string, mayKeep = true): CachedBook {
    return new CachedBook(new ForgivingFiles(files), mainPath, this.cacheFolder, mayKeep);
  }
}

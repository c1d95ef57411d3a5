import { readFile } from 'node:fs/promises';
import { basename, dirname, join, relative, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { asBookError, BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ByteSource, ListedFile } from '../../player-core/book/book-files.ts';
import { foldName } from '../../player-core/book/reference.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { type LoanOnDisk, lengthFileOf, partOf } from './loan-on-disk.ts';

/**
 * What a request does about a file of a loan that is not whole. The narration needs it `now`, and takes what has come of it.
 * A picture is needed `soon`. Work in the background, such as measuring the book, needs it `never`, and changes no order.
 */
export type Need = 'now' | 'soon' | 'never';

/** The downloads that are under way in this process, by the folder of their loan. */
export const runningDownloads = new Map<string, { prefer(path: string): void }>();

/** A browser has only six connections to the host, so no request waits for long. The Player then waits aloud, and asks again. */
const LONGEST_WAIT_MS = 1000;
const LOOK_EVERY_MS = 20;

/** The files of a loan that is still arriving. One that has not come is "not yet" there, which is not the same as missing. */
export class ArrivingFiles implements BookFiles {
  /** `bookFolder` is that of the book's main file, which may lie below the folder of the loan. */
  constructor(
    private readonly whole: BookFiles,
    private readonly bookFolder: string,
    private readonly loan: LoanOnDisk,
    private readonly need: Need,
  ) {}

  async read(path: string): Promise<Uint8Array> {
    const source = await this.open(path);
    return source.isArriving ? source.read(0, source.size) : this.whole.read(path);
  }

  list(folder: string): Promise<readonly ListedFile[]> {
    return this.whole.list(folder);
  }

  async open(path: string): Promise<ByteSource> {
    const name = this.nameInLoan(path);
    if (name === undefined) return this.whole.open(path);
    if (this.need !== 'never') runningDownloads.get(this.loan.folder)?.prefer(name);
    return this.waitFor(path, async () => (await this.openWhole(path)) ?? this.openPart(path, name));
  }

  private nameInLoan(path: string): string | undefined {
    const wanted = foldName(relative(this.loan.folder, join(this.bookFolder, path)).replaceAll(sep, '/'));
    return Object.keys(this.loan.loan.files).find((name) => foldName(name) === wanted);
  }

  private openWhole(path: string): Promise<ByteSource | undefined> {
    return this.whole.open(path).catch(ignoreMissing);
  }

  /** A file whose length the server has not stated can be read only once it is whole. */
  private async openPart(path: string, name: string): Promise<ByteSource | undefined> {
    if (this.need !== 'now') return undefined;
    const part = partOf(this.loan.folder, name, this.loan.loan.files[name] ?? '');
    const stated = await readFile(lengthFileOf(part), 'utf8').catch(() => '');
    if (!/^\d+\n$/.test(stated)) return undefined;
    const size = Number(stated);
    const parts = new FolderFiles(dirname(part));
    // The part is moved into the book once it is whole, which may happen between any two steps.
    const readIfThere = async (offset: number, length: number): Promise<Uint8Array | undefined> => {
      const source = (await parts.open(basename(part)).catch(ignoreMissing)) ?? (await this.openWhole(path));
      if (!source || source.size < offset + length) return undefined;
      const bytes = await source.read(offset, length).catch(ignoreMissing);
      return bytes?.length === length ? bytes : undefined;
    };
    return {
      size,
      isArriving: true,
      read: async (offset, length) =>
        offset >= size
          ? new Uint8Array()
          : this.waitFor(path, () => readIfThere(offset, Math.min(length, size - offset))),
    };
  }

  private async waitFor<Result>(path: string, look: () => Promise<Result | undefined>): Promise<Result> {
    const end = performance.now() + LONGEST_WAIT_MS;
    for (;;) {
      const found = await look();
      if (found) return found;
      const mayCome = this.need === 'now' && runningDownloads.has(this.loan.folder);
      if (!mayCome || performance.now() > end) throw BookError.notYet(path);
      await sleep(LOOK_EVERY_MS);
    }
  }
}

/** Any other error is thrown on. */
function ignoreMissing(error: unknown): undefined {
  if (asBookError(error).kind === 'missing') return undefined;
  throw error;
}

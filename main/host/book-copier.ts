import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, parse, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { fileNameOf } from '../../player-core/book/file-name.ts';
import { SYSTEM_FOLDER } from '../files/find-books.ts';
import { openIdentified } from '../files/identified-book.ts';
import { locateBook } from '../files/locate-book.ts';
import { causeOf } from '../files/system-error.ts';
import type { CopiedBooks } from '../host-types.ts';
import { documentsFolder } from '../places/user-folders.ts';
import type { Store } from '../store/store.ts';
import { bookAt } from './shelf.ts';

const COMPARED_BYTES = 65_536;

interface SourceFile {
  /** From the folder of the book. */
  readonly path: string;
  readonly size: number;
}

export async function copiesFolder(): Promise<string> {
  return join(await documentsFolder(), 'Bellis books');
}

/** Copies books from a disc or stick to the computer, and puts the copies on the shelf in their place. */
export class BookCopier {
  /** From 0 to 1. */
  progress = 0;
  private running: AbortController | undefined;

  constructor(private readonly store: Store) {}

  cancel(): void {
    this.running?.abort();
  }

  /** A book that cannot be copied is told of, and does not stop the rest. */
  async copy(books: readonly string[]): Promise<CopiedBooks> {
    if (this.running) throw new CodedError(coded('Other books are still being copied.'));
    this.running = new AbortController();
    const { signal } = this.running;
    const copies: string[] = [];
    const failures: CodedMessage[] = [];
    for (const [index, path] of books.entries()) {
      const onProgress = (share: number): void => {
        this.progress = (index + share) / books.length;
      };
      onProgress(0);
      try {
        copies.push(await this.copyBook(path, signal, onProgress));
      } catch (error) {
        if (signal.aborted) break;
        failures.push(coded('{file} cannot be copied: {cause}.', { file: path, cause: causeOf(error) }));
      }
    }
    this.running = undefined;
    return { copies, failures, isCancelled: signal.aborted };
  }

  /** The copy gets its name only once it is whole, so a disc that is pulled out leaves no half book. */
  private async copyBook(
    path: string,
    signal: AbortSignal,
    onProgress: (share: number) => void,
  ): Promise<string> {
    const book = await bookAt(path);
    const { folder, files } = await filesOfBook((await locateBook(path)).home);
    const copies = await copiesFolder();
    const { target, isThere } = await findTarget(
      join(copies, fileNameOf(book.metadata.title.text)),
      folder,
      files,
    );
    if (!isThere) {
      const unfinished = join(copies, `.copying ${basename(target)}`);
      try {
        await rm(unfinished, { recursive: true, force: true });
        await copyFiles(folder, unfinished, files, signal, onProgress);
        await rename(unfinished, target);
      } finally {
        await rm(unfinished, { recursive: true, force: true });
      }
    }
    const copy = join(target, relative(folder, path));
    await this.store.shelve(await openIdentified(copy));
    return copy;
  }
}

/** A book in an archive is copied as that archive. A book of one file takes along the files of the same name, such as its cover. */
async function filesOfBook(home: string): Promise<{ folder: string; files: SourceFile[] }> {
  const stats = await stat(home).catch(() => undefined);
  if (!stats && dirname(home) !== home) return filesOfBook(dirname(home));
  if (stats?.isDirectory()) return { folder: home, files: await filesUnder(home, '', () => true) };
  const isAlike = (name: string): boolean =>
    [parse(home).name, `${parse(home).name}_files`].includes(parse(name).name);
  return { folder: dirname(home), files: await filesUnder(dirname(home), '', isAlike) };
}

/** Links are left out, since a book may not follow one out of its folder either. */
async function filesUnder(
  root: string,
  folder: string,
  isWanted: (name: string) => boolean,
): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (SYSTEM_FOLDER.test(entry.name) || !isWanted(entry.name)) continue;
    if (entry.isDirectory()) files.push(...(await filesUnder(root, path, () => true)));
    else if (entry.isFile()) files.push({ path, size: (await stat(join(root, path))).size });
  }
  return files;
}

/** Nothing is ever replaced. The discs of one book come to lie side by side, where the Player looks for them. */
async function findTarget(
  wanted: string,
  source: string,
  files: readonly SourceFile[],
): Promise<{ target: string; isThere: boolean }> {
  for (let number = 1; ; number++) {
    const target = number === 1 ? wanted : `${wanted} (${number})`;
    if (!(await stat(target).catch(() => undefined))) return { target, isThere: false };
    if (await holdsSameFiles(source, target, files)) return { target, isThere: true };
  }
}

async function holdsSameFiles(
  source: string,
  target: string,
  files: readonly SourceFile[],
): Promise<boolean> {
  for (const { path, size } of files) {
    if ((await stat(join(target, path)).catch(() => undefined))?.size !== size) return false;
    if (!(await middleOf(join(source, path), size)).equals(await middleOf(join(target, path), size)))
      return false;
  }
  return true;
}

async function middleOf(file: string, size: number): Promise<Buffer> {
  const handle = await open(file);
  const start = Math.max(0, Math.floor((size - COMPARED_BYTES) / 2));
  const { buffer } = await handle
    .read(Buffer.alloc(COMPARED_BYTES), 0, COMPARED_BYTES, start)
    .finally(() => handle.close());
  return buffer;
}

/** The bytes are streamed, so that the copy is not read-only as the disc is, and can be stopped midway. */
async function copyFiles(
  source: string,
  target: string,
  files: readonly SourceFile[],
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<void> {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  for (const { path } of files) {
    await mkdir(dirname(join(target, path)), { recursive: true });
    const bytes = createReadStream(join(source, path), { highWaterMark: 2 ** 20 });
    const copying = pipeline(bytes, createWriteStream(join(target, path), { flush: true }), { signal });
    bytes.on('data', ({ length }) => {
      done += length;
      onProgress(done / total);
    });
    await copying;
  }
}

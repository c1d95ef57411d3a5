import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, open, readdir, stat } from 'node:fs/promises';
import { dirname, join, parse, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { CodedError, type CodedMessage, coded } from '../../../player-core/book/coded-message.ts';
import { SYSTEM_FOLDER } from '../../files/find-books.ts';
import { freeName, isTaken } from '../../files/free-name.ts';
import { bookAt, openIdentified } from '../../files/identified-book.ts';
import { locateBook } from '../../files/locate-book.ts';
import { causeOf, isSystemError } from '../../files/system-error.ts';
import type { CopiedBooks, InputOf } from '../../host-types.ts';
import { whyNotCopiable, whyNotCopiableAsLoan } from '../../libraries/copy-rights.ts';
import type { JobContext, JobServices } from '../job.ts';
import { pathForTitle } from '../publish.ts';

const COMPARED_BYTES = 65_536;

interface SourceFile {
  /** From the folder of the book. */
  readonly path: string;
  readonly size: number;
}

/** Copies books from a disc or stick to the computer, and puts the copies on the shelf. One that fails does not stop the rest. */
export async function copyBooks(
  { books }: InputOf<'copy'>,
  job: JobContext,
  { store }: Pick<JobServices, 'store'>,
): Promise<CopiedBooks> {
  const copies: string[] = [];
  const failures: CodedMessage[] = [];
  for (const [index, path] of books.entries()) {
    const progress = (share: number): void => job.progress((index + share) / books.length);
    try {
      job.signal.throwIfAborted();
      progress(0);
      const copy = await copyBook(path, { ...job, progress });
      await store.shelve(await openIdentified(copy));
      copies.push(copy);
    } catch (error) {
      if (job.signal.aborted) return { copies, failures, stoppedOf: books.length };
      failures.push(failureOf(path, error));
    }
  }
  return { copies, failures };
}

/** One loan by itself is refused before any job starts. Among other books it is told of at the end. */
export async function mustNotBeLoan({ books: [only, other] }: InputOf<'copy'>): Promise<void> {
  const refusal = only && !other && (await whyNotCopiableAsLoan(only));
  if (refusal) throw new CodedError(refusal);
}

/** The job of copying, which has no result unless a book was copied. */
export async function copyOrFail(
  ...[input, job, services]: Parameters<typeof copyBooks>
): Promise<CopiedBooks> {
  const result = await copyBooks(input, job, services);
  if (result.copies.length > 0) return result;
  job.signal.throwIfAborted();
  const [first, ...others] = result.failures;
  if (!first) return result;
  for (const failure of others) job.warn(failure);
  throw new CodedError(first);
}

function failureOf(file: string, error: unknown): CodedMessage {
  if (error instanceof CodedError) return error.coded;
  return coded('{file} cannot be copied: {cause}.', { file, cause: causeOf(error) });
}

/** Gives the main file of the copy. The discs of one book come to lie side by side, where the Player looks for them. */
async function copyBook(path: string, job: JobContext): Promise<string> {
  const book = await bookAt(path);
  const refusal = await whyNotCopiable(book, path);
  if (refusal) throw new CodedError(refusal);
  const title = book.metadata.title.text;
  const { folder, files } = await filesOfBook((await locateBook(path)).home);
  const isFreeOrSame = async (target: string): Promise<boolean> =>
    !(await isTaken(target)) || holdsSameFiles(folder, target, files);
  let target = await freeName(await pathForTitle(title), isFreeOrSame);
  if (!(await isTaken(target)))
    target = await job.publish({ title }, (staged) => copyFiles(folder, staged.path, files, job));
  return join(target, relative(folder, path));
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
  { signal, progress }: JobContext,
): Promise<void> {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  async function* counted(file: string): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) {
        done += chunk.length;
        progress(done / total);
        yield chunk;
      }
    } catch (error) {
      // A fault of the disc must not be told as one of the place that is written to.
      throw isSystemError(error) ? new CodedError(failureOf(file, error)) : error;
    }
  }
  for (const { path } of files) {
    await mkdir(dirname(join(target, path)), { recursive: true });
    const copy = createWriteStream(join(target, path), { flush: true });
    await pipeline(counted(join(source, path)), copy, { signal });
  }
}

import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { proxy } from 'comlink';
import { CodedError, coded } from '../../../player-core/book/coded-message.ts';
import { writeCsv } from '../../../player-core/check/csv-report.ts';
import { type CheckedBook, writeReport } from '../../../player-core/check/html-report.ts';
import { worstFirst } from '../../../player-core/check/overview.ts';
import type { CheckDepth } from '../../check/check-books.ts';
import { stampOfToday } from '../../check/report-stamp.ts';
import { writeExport } from '../../files/durable-write.ts';
import { freeName, isTaken } from '../../files/free-name.ts';
import type { CheckedFolder, InputOf, SeveralBooksResult } from '../../host-types.ts';
import { loanAround } from '../../libraries/loan-on-disk.ts';
import { documentsFolder } from '../../places/user-folders.ts';
import type { Store } from '../../store/store.ts';
import { inThread } from '../in-thread.ts';
import type { JobContext, JobServices } from '../job.ts';
import type { CheckHost } from '../thread-tasks.ts';

export interface CheckedBooks extends SeveralBooksResult {
  readonly books: readonly CheckedBook[];
}

interface CheckRequest {
  /** Books, or folders of books. */
  readonly paths: readonly string[];
  readonly depth: CheckDepth;
  readonly store: Store;
  onChecked?(book: CheckedBook): void;
}

/** The window can filter a long list of findings, so it gets more of one rule than a report does. */
const MOST_OF_ONE_RULE = 200;

/** Once it is cancelled it gives the books that are done, or rejects if it had not yet found which there are. */
export async function checkInThread(
  { paths, depth, store, onChecked }: CheckRequest,
  job: JobContext,
): Promise<CheckedBooks> {
  const books: CheckedBook[] = [];
  let total: number | undefined;
  const host: CheckHost = {
    onFound(count) {
      total = count;
    },
    onProgress: job.progress,
    onChecked(book) {
      if (job.signal.aborted) return;
      books.push(book);
      onChecked?.(book);
    },
    record: (book) => store.record(book),
  };
  await inThread((tasks) => tasks.checkBooks(paths, depth, proxy(host)), job.signal).catch(
    (error: unknown) => {
      if (!job.signal.aborted || total === undefined) throw error;
    },
  );
  return books.length === total ? { books } : { books, stoppedOf: total };
}

/** Checks all the books under a folder, and writes both reports among the reader's documents. */
export async function checkFolder(
  { path }: InputOf<'check-folder'>,
  job: JobContext,
  { store }: JobServices,
): Promise<CheckedFolder> {
  const { books, ...extent } = await checkInThread({ paths: [path], depth: {}, store }, job);
  if (books.length === 0) job.signal.throwIfAborted();
  const stamp = { ...stampOfToday(), ...extent };
  const folder = await documentsFolder();
  await mkdir(folder, { recursive: true });
  const name = `Bellis check ${stamp.date}${extent.stoppedOf === undefined ? '' : ', partial'}`;
  const stem = await freeName(join(folder, name), areBothFree);
  await writeExport(`${stem}.html`, writeReport(books, stamp));
  try {
    await writeExport(`${stem}.csv`, writeCsv(books, stamp));
  } catch (error) {
    await rm(`${stem}.html`, { force: true });
    throw error;
  }
  const listed = worstFirst(books).map((book) => ({ ...book, loudness: [] }));
  return { report: `${stem}.html`, books: listed, ...extent };
}

async function areBothFree(stem: string): Promise<boolean> {
  return !(await isTaken(`${stem}.html`)) && !(await isTaken(`${stem}.csv`));
}

export async function checkOpenBook(
  { path, depth }: InputOf<'check-book'>,
  job: JobContext,
  { store }: JobServices,
): Promise<CheckedBook> {
  if ((await loanAround(path))?.loan.stage === 'arriving')
    throw new CodedError(coded('This book is not all on the computer, so it cannot be checked.'));
  const options = {
    quick: depth === 'rules',
    narration: depth === 'narration',
    mostOfOneRule: MOST_OF_ONE_RULE,
  };
  const { books } = await checkInThread({ paths: [path], depth: options, store }, job);
  job.signal.throwIfAborted();
  return books[0] as CheckedBook;
}

import { join, resolve } from 'node:path';
import { messageOf } from '../../player-core/book/coded-message.ts';
import { checkBook } from '../../player-core/check/check-book.ts';
import {
  type CheckFinding,
  type CheckResult,
  findingOf,
  flagsAmong,
} from '../../player-core/check/check-result.ts';
import type { CheckedBook } from '../../player-core/check/html-report.ts';
import { locateMarks } from '../../player-core/marks/mark-list.ts';
import { findBooks } from '../files/find-books.ts';
import { openIdentified } from '../files/identified-book.ts';
import { locateBook } from '../files/locate-book.ts';
import type { Store } from '../store/store.ts';
import { ProfilePool } from './profile-pool.ts';

export interface CheckDepth {
  readonly quick?: boolean;
  readonly all?: boolean;
  readonly narration?: boolean;
}

export interface CheckRun extends CheckDepth {
  readonly store: Store;
  readonly signal: AbortSignal;
  onProgress(share: number): void;
  onChecked?(book: CheckedBook): void;
}

/** Checks books in turn. Once it is cancelled, it gives those that are done. */
export async function checkBooks(paths: readonly string[], run: CheckRun): Promise<CheckedBook[]> {
  const pool = new ProfilePool();
  const cancelled = new Promise<undefined>((cancel) =>
    run.signal.addEventListener('abort', () => cancel(undefined)),
  );
  const books: CheckedBook[] = [];
  for (const path of paths) {
    const onProgress = (share: number): void => run.onProgress((books.length + share) / paths.length);
    const result =
      !run.signal.aborted && (await Promise.race([checkOne(path, run, pool, onProgress), cancelled]));
    if (!result) break;
    books.push({ ...result, book: path });
    run.onChecked?.({ ...result, book: path });
  }
  await pool.close();
  return books;
}

/** A folder or archive that is not one book stands for all the books under it. */
export async function booksMeantBy(path: string): Promise<string[]> {
  const isOneBook = await locateBook(path).then(
    () => true,
    () => false,
  );
  const found = isOneBook ? [] : await findBooks(resolve(path)).catch(() => []);
  return found.length > 0 ? found : [path];
}

async function checkOne(
  path: string,
  { quick, all, narration, store }: CheckRun,
  pool: ProfilePool,
  onProgress: (share: number) => void,
): Promise<CheckResult> {
  try {
    const { files, folder, mainFile } = await locateBook(path);
    const profiler = quick ? undefined : pool.profilerFor(join(folder, mainFile));
    const result = await checkBook(files, mainFile, {
      listens: !quick,
      mostOfOneRule: all ? Infinity : undefined,
      profiler,
      voices: narration ? (await import('../speech/built-in-voices.ts')).builtInVoices() : undefined,
      onProgress,
    });
    return { ...result, findings: [...result.findings, ...(await flagsOf(path, store))] };
  } catch (error) {
    return {
      title: path,
      findings: [findingOf('book-unreadable', path, null, messageOf(error))],
      loudness: [],
    };
  }
}

/** A book that cannot be opened has never been flagged, and the check has said why it cannot. */
async function flagsOf(path: string, store: Store): Promise<CheckFinding[]> {
  const opened = await openIdentified(path).catch(() => undefined);
  if (!opened) return [];
  const { identity, finder } = opened;
  const flags = (await store.record(identity)).marks.filter(({ flag }) => flag);
  return flagsAmong(
    (await locateMarks(flags, finder)).map(({ mark }) => mark),
    identity.path,
  );
}

import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import { coded, codedMessageOf, messageOf } from '../../player-core/book/coded-message.ts';
import { checkBook } from '../../player-core/check/check-book.ts';
import {
  type CheckFinding,
  type CheckResult,
  findingOf,
  flagsAmong,
} from '../../player-core/check/check-result.ts';
import type { CheckedBook } from '../../player-core/check/html-report.ts';
import { listMarks } from '../../player-core/marks/mark-list.ts';
import { findBooks } from '../files/find-books.ts';
import { isThere } from '../files/folder-at.ts';
import { openIdentified } from '../files/identified-book.ts';
import { isOnWeb, locateBook } from '../files/locate-book.ts';
import type { Store } from '../store/store.ts';
import { findRemains, lacksMainFile, remainsBeside } from './find-remains.ts';
import { ProfilePool } from './profile-pool.ts';

export interface CheckDepth {
  readonly quick?: boolean;
  readonly all?: boolean;
  readonly narration?: boolean;
  /** How many findings of one rule are listed, unless `all` are. */
  readonly mostOfOneRule?: number;
}

export interface CheckRun extends CheckDepth {
  readonly store: Pick<Store, 'record'>;
  onProgress(share: number): void;
  onChecked(book: CheckedBook): void;
}

/** The names of the folders in which a DAISY book keeps its audio. */
const AUDIO_FOLDER = /[\\/](audio|media|mp3|sounds?)$/i;

/** Checks books in turn. It is cancelled by ending the thread that it runs in. */
export async function checkBooks(paths: readonly string[], run: CheckRun): Promise<void> {
  const pool = new ProfilePool();
  for (const [index, path] of paths.entries()) {
    const onProgress = (share: number): void => run.onProgress((index + share) / paths.length);
    run.onChecked({ ...(await checkOne(path, run, pool, onProgress)), book: path });
  }
  await pool.close();
}

/**
 * A folder or archive that is not one book stands for all the books under it, and for all that is left of any.
 * A path with no book stands for itself, so that checking it tells why.
 */
export async function booksMeantBy(path: string): Promise<string[]> {
  if (isOnWeb(path)) return [path];
  const absolute = resolve(path);
  const isOneBook = await locateBook(path).then(
    () => true,
    () => false,
  );
  const remains = await findRemains(absolute);
  if (isOneBook && remains.every((folder) => folder === absolute)) return [path];
  const books = await findBooks(absolute).catch((): string[] => []);
  const lost = remainsBeside(books, remains);
  const whole = books.filter((book) => !(AUDIO_FOLDER.test(book) && lost.includes(dirname(book))));
  const found = mergeByPath(whole, lost).map((one) => (one === absolute ? path : one));
  return found.length > 0 ? found : [path];
}

/** Whether nothing at all lies at a path, as when it is mistyped. That is no book, good or bad. */
export async function isNoSuchPath(path: string): Promise<boolean> {
  return !isOnWeb(path) && !(await isThere(resolve(path)));
}

/** The books keep their order, and each of the others goes before the first book that sorts after it. */
function mergeByPath(books: readonly string[], others: readonly string[]): string[] {
  const merged = [...books];
  for (const other of others.filter((path) => !books.includes(path))) {
    const next = merged.findIndex((book) => book > other);
    merged.splice(next < 0 ? merged.length : next, 0, other);
  }
  return merged;
}

async function checkOne(
  path: string,
  { quick, all, narration, mostOfOneRule, store }: CheckRun,
  pool: ProfilePool,
  onProgress: (share: number) => void,
): Promise<CheckResult> {
  try {
    const { files, folder, mainFile } = await locateBook(path);
    // A stray text in an archive would otherwise be taken for the book.
    if (!isOnWeb(path) && (await lacksMainFile(resolve(path)))) throw noMainFile(path);
    const profiler = quick ? undefined : pool.profilerFor(join(folder, mainFile));
    const result = await checkBook(files, mainFile, {
      listens: !quick,
      mostOfOneRule: all ? Infinity : mostOfOneRule,
      profiler,
      voices: narration ? (await import('../speech/built-in-voices.ts')).builtInVoices() : undefined,
      onProgress,
    });
    // Files that went away with their whole folder or drive say nothing about the book.
    if (await isNoSuchPath(path)) throw wentAway(path);
    return { ...result, findings: [...result.findings, ...(await flagsOf(path, store))] };
  } catch (error) {
    return {
      title: path,
      findings: [findingOf('book-unreadable', path, null, messageOf(error))],
      loudness: [],
      narration: narration ? 'not-possible' : 'not-asked',
      failure: codedMessageOf(error),
      isAbsent: (await isNoSuchPath(path)) || (await isFolderWithNoBook(path, error)),
    };
  }
}

async function isFolderWithNoBook(path: string, error: unknown): Promise<boolean> {
  if (!(error instanceof BookError) || error.kind !== 'not-a-book') return false;
  const stats = await stat(path).catch(() => undefined);
  return stats?.isDirectory() === true && (await findRemains(resolve(path))).length === 0;
}

function wentAway(file: string): BookError {
  const message = coded('{file} went away while it was being checked.', { file });
  return new BookError('missing', file, message);
}

function noMainFile(file: string): BookError {
  const message = coded('{file} is not a DAISY book: it holds no package file (.opf) and no ncc.html.', {
    file,
  });
  return new BookError('not-a-book', file, message);
}

/** A book that cannot be opened has never been flagged, and the check has said why it cannot. */
async function flagsOf(path: string, store: CheckRun['store']): Promise<CheckFinding[]> {
  const opened = await openIdentified(path).catch(() => undefined);
  if (!opened) return [];
  const { identity, finder } = opened;
  const flags = (await store.record(identity)).marks.filter(({ flag }) => flag);
  if (flags.length === 0) return [];
  await finder.locator.times.measure();
  return flagsAmong(await listMarks(flags, finder), identity.path);
}

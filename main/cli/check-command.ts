import { join, resolve } from 'node:path';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { messageOf } from '../../player-core/book/coded-message.ts';
import { checkBook } from '../../player-core/check/check-book.ts';
import type { CheckFinding, CheckResult } from '../../player-core/check/check-result.ts';
import { countOf, findingOf, flagsAmong, grouped, placeText } from '../../player-core/check/check-result.ts';
import type { CheckedBook } from '../../player-core/check/html-report.ts';
import { floodText, tally, writeReport } from '../../player-core/check/html-report.ts';
import { RULES } from '../../player-core/check/rules.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { identityOf } from '../../player-core/store/book-identity.ts';
import { dataFolder } from '../app-paths.ts';
import { ProfilePool } from '../check/profile-pool.ts';
import { writeExport } from '../files/durable-write.ts';
import { findBooks } from '../files/find-books.ts';
import { locateBook } from '../files/locate-book.ts';
import { Store } from '../store/store.ts';
import { ProgressBar } from './progress-bar.ts';
import { print, printJson, tell } from './terminal.ts';

export interface CheckCommandOptions {
  readonly json?: boolean;
  readonly html?: string;
  readonly quick?: boolean;
  readonly all?: boolean;
  readonly narration?: boolean;
}

const FOUND_ERRORS = 1;
const COULD_NOT = 2;

export async function checkCommand(given: readonly string[], options: CheckCommandOptions): Promise<void> {
  const paths = (await Promise.all(given.map(booksMeantBy))).flat();
  const pool = new ProfilePool();
  const bar = new ProgressBar('Checking');
  const cancelled = new Promise<undefined>((cancel) => process.once('SIGINT', () => cancel(undefined)));
  const books: CheckedBook[] = [];
  for (const path of paths) {
    const onProgress = (share: number): void => bar.update((books.length + share) / paths.length);
    const checking = checkOne(path, options, pool, onProgress);
    const result = await Promise.race([checking, cancelled]);
    if (!result) break;
    books.push({ ...result, book: path });
    bar.clear();
    if (!options.json) print(describe({ ...result, book: path }));
  }
  bar.clear();
  await pool.close();

  if (options.json) printJson(books.map(({ book, title, findings }) => ({ book, title, findings })));
  else if (paths.length > 1) print(summary(books));
  if (options.html) await writeExport(resolve(options.html), writeReport(books));
  if (books.length < paths.length)
    throw new Error(`The check was cancelled after ${books.length} of ${paths.length} books.`);
  const failed = books.filter(
    ({ findings }) => findings.length === 1 && findings[0]?.rule === 'book-unreadable',
  );
  if (failed.length === books.length) {
    for (const { findings } of failed) tell(findings[0]?.message ?? '');
    process.exitCode = COULD_NOT;
  } else if (books.some(({ findings }) => countOf(findings, 'error') > 0)) {
    process.exitCode = FOUND_ERRORS;
  }
}

/** A folder or archive that is not one book stands for all the books under it. */
async function booksMeantBy(path: string): Promise<string[]> {
  const isOneBook = await locateBook(path).then(
    () => true,
    () => false,
  );
  const found = isOneBook ? [] : await findBooks(resolve(path)).catch(() => []);
  return found.length > 0 ? found : [path];
}

async function checkOne(
  path: string,
  { quick, all, narration }: CheckCommandOptions,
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
    return { ...result, findings: [...result.findings, ...(await flagsOf(files, mainFile))] };
  } catch (error) {
    return {
      title: path,
      findings: [findingOf('book-unreadable', path, null, messageOf(error))],
      loudness: [],
    };
  }
}

/** A book that cannot be opened has never been flagged, and the check has said why it cannot. */
async function flagsOf(files: BookFiles, mainFile: string): Promise<CheckFinding[]> {
  const book = await openBook(files, mainFile).catch(() => undefined);
  return book ? flagsAmong((await new Store(dataFolder(), tell).record(identityOf(book))).marks) : [];
}

function describe({ book, title, findings }: CheckedBook): string {
  const lines = grouped(findings).flatMap(([id, group]) => [
    `\n  ${RULES[id].severity} ${id} (${RULES[id].clause})`,
    ...group.map((one) => `    ${placeText(one)}  ${one.message.replace(/\s+/g, ' ')}${floodText(one)}`),
  ]);
  return [title === book ? book : `${title} (${book})`, ...lines, `\n  ${tally(findings)}.\n`].join('\n');
}

function summary(books: readonly CheckedBook[]): string {
  const faulty = books.filter(({ findings }) => countOf(findings, 'error') > 0).length;
  const lines = books.map(({ book, findings }) => `  ${book}: ${tally(findings)}`);
  return [`Books checked: ${books.length}. With errors: ${faulty}.`, ...lines].join('\n');
}

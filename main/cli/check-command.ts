import { resolve } from 'node:path';
import { countOf } from '../../player-core/check/check-result.ts';
import { writeCsv } from '../../player-core/check/csv-report.ts';
import { writeReport } from '../../player-core/check/html-report.ts';
import { dataFolder } from '../app-paths.ts';
import { booksMeantBy, type CheckDepth, checkBooks } from '../check/check-books.ts';
import { stampOfToday } from '../check/report-stamp.ts';
import { writeExport } from '../files/durable-write.ts';
import { Store } from '../store/store.ts';
import { asJson, describe, summary } from './check-text.ts';
import { ProgressBar } from './progress-bar.ts';
import { print, printJson, tell } from './terminal.ts';

export interface CheckCommandOptions extends CheckDepth {
  readonly json?: boolean;
  readonly html?: string;
  readonly csv?: string;
}

const FOUND_ERRORS = 1;
const COULD_NOT = 2;

export async function checkCommand(given: readonly string[], options: CheckCommandOptions): Promise<void> {
  const paths = (await Promise.all(given.map(booksMeantBy))).flat();
  const [bar, cancelling] = [new ProgressBar('Checking'), new AbortController()];
  process.once('SIGINT', () => cancelling.abort());
  const books = await checkBooks(paths, {
    ...options,
    store: new Store(dataFolder(), tell),
    signal: cancelling.signal,
    onProgress: (share) => bar.update(share),
    onChecked(book) {
      bar.clear();
      if (!options.json) print(describe(book));
    },
  });
  bar.clear();

  if (options.json) printJson(books.map(asJson));
  else if (paths.length > 1) print(summary(books));
  if (options.html) await writeExport(resolve(options.html), writeReport(books, stampOfToday()));
  if (options.csv) await writeExport(resolve(options.csv), writeCsv(books, stampOfToday()));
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

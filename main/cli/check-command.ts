import { resolve } from 'node:path';
import { countOf } from '../../player-core/check/check-result.ts';
import { writeCsv } from '../../player-core/check/csv-report.ts';
import { type CheckedBook, writeReport } from '../../player-core/check/html-report.ts';
import { dataFolder } from '../app-paths.ts';
import type { CheckDepth } from '../check/check-books.ts';
import { stampOfToday } from '../check/report-stamp.ts';
import { writeExport } from '../files/durable-write.ts';
import { checkInThread } from '../jobs/kinds/check.ts';
import { Store } from '../store/store.ts';
import { asJson, describe, summary } from './check-text.ts';
import { unlock } from './prepare-print.ts';
import { CommandCancelled, runJob } from './run-job.ts';
import { COULD_NOT, print, printJson, tell } from './terminal.ts';

export interface CheckCommandOptions extends CheckDepth {
  readonly json?: boolean;
  readonly html?: string;
  readonly csv?: string;
}

const FOUND_ERRORS = 1;

export async function checkCommand(paths: readonly string[], options: CheckCommandOptions): Promise<void> {
  const { quick, all, narration, json, html, csv } = options;
  // Among several books, a locked one is reported like any other that cannot be opened.
  if (paths.length === 1) await unlock(paths[0] ?? '');
  const store = new Store(dataFolder(), tell);
  const words = { label: 'Checking', whenCancelled: 'The check was cancelled before any book was done.' };
  const { books, stoppedOf } = await runJob(words, (job, bar) => {
    const onChecked = (book: CheckedBook): void => {
      bar.clear();
      if (!json) print(describe(book));
    };
    return checkInThread({ paths, depth: { quick, all, narration }, store, onChecked }, job);
  });

  const stamp = { ...stampOfToday(), stoppedOf };
  if (json) printJson(books.map(asJson));
  else if ((stoppedOf ?? books.length) > 1) print(summary(books));
  if (html && books.length > 0) await writeExport(resolve(html), writeReport(books, stamp));
  if (csv && books.length > 0) await writeExport(resolve(csv), writeCsv(books, stamp));
  if (stoppedOf !== undefined)
    throw new CommandCancelled(`The check was cancelled after ${books.length} of ${stoppedOf} books.`);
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

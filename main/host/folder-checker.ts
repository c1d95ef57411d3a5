import { mkdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { writeCsv } from '../../player-core/check/csv-report.ts';
import { writeReport } from '../../player-core/check/html-report.ts';
import { worstFirst } from '../../player-core/check/overview.ts';
import { stampOfToday } from '../check/report-stamp.ts';
import { writeExport } from '../files/durable-write.ts';
import type { CheckedFolder } from '../host-types.ts';
import { documentsFolder } from '../places/user-folders.ts';
import type { Store } from '../store/store.ts';

/** Checks all the books under a folder for the window, and writes both reports among the reader's documents. */
export class FolderChecker {
  /** From 0 to 1. */
  progress = 0;
  private running: AbortController | undefined;

  constructor(private readonly store: Store) {}

  cancel(): void {
    this.running?.abort();
  }

  async check(folder: string): Promise<CheckedFolder> {
    if (this.running) throw new CodedError(coded('Another folder is still being checked.'));
    this.running = new AbortController();
    const { signal } = this.running;
    const onProgress = (share: number): void => {
      this.progress = share;
    };
    try {
      onProgress(0);
      const { booksMeantBy, checkBooks } = await import('../check/check-books.ts');
      const books = await checkBooks(await booksMeantBy(folder), { store: this.store, signal, onProgress });
      const stamp = stampOfToday();
      const stem = await freeStem(`Bellis check ${stamp.date}`);
      await writeExport(`${stem}.html`, writeReport(books, stamp));
      await writeExport(`${stem}.csv`, writeCsv(books, stamp));
      return { report: `${stem}.html`, books: worstFirst(books).map((book) => ({ ...book, loudness: [] })) };
    } finally {
      this.running = undefined;
    }
  }
}

async function freeStem(name: string): Promise<string> {
  const folder = await documentsFolder();
  await mkdir(folder, { recursive: true });
  for (let number = 1; ; number++) {
    const stem = join(folder, number === 1 ? name : `${name} (${number})`);
    const taken = await Promise.all(
      ['html', 'csv'].map((ending) => stat(`${stem}.${ending}`).catch(() => undefined)),
    );
    if (!taken.some(Boolean)) return stem;
  }
}

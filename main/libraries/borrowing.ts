import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { unreadableReply } from '../../player-core/libraries/library-service.ts';
import { openIdentified } from '../files/identified-book.ts';
import type { Libraries } from './libraries.ts';
import type { Loan } from './library-records.ts';
import { LoanDownload, withSafePaths } from './loan-download.ts';

export interface Borrowing {
  /** What opens the book. */
  readonly path: string;
  readonly download: LoanDownload;
  /** Resolves once the book is whole and on the shelf. */
  readonly done: Promise<void>;
}

export const borrowings = new Map<string, Borrowing>();

/** Starts the download, or takes it up again. */
export async function borrow(libraries: Libraries, name: string, id: string): Promise<Borrowing> {
  const folder = libraries.records.loanFolder(name, id);
  if (borrowings.has(folder)) return borrowings.get(folder) as Borrowing;
  const { resources: given, ...issue } = await libraries.using(name, (service) => service.issue(id));
  const resources = withSafePaths(given);
  if (resources.length === 0) throw unreadableReply();
  const files = Object.fromEntries(
    resources.map(({ path, size, modified }) => [path, `${size} ${modified}`]),
  );
  const before = (await libraries.records.named(name)).loans.find((loan) => loan.id === id);
  for (const [path, stamp] of Object.entries(before?.files ?? {}))
    if (files[path] !== stamp) await rm(join(folder, path), { force: true });
  const loan: Loan = { ...before, ...issue, id, files, stage: 'arriving' };
  await libraries.records.change(name, ({ loans }) => ({
    loans: [...loans.filter((other) => other.id !== id), loan],
  }));
  const { connection } = await libraries.contact(name);
  if (borrowings.has(folder)) return borrowings.get(folder) as Borrowing;
  const [path, download] = [libraries.pathOf(name, loan), new LoanDownload(connection, resources, folder)];
  const done = download.whole
    .then(() => shelve(libraries, name, id, path))
    .finally(() => {
      borrowings.delete(folder);
      libraries.downloads.delete(folder);
    });
  libraries.downloads.set(folder, download);
  done.catch(() => {});
  borrowings.set(folder, { path, download, done });
  return { path, download, done };
}

async function shelve({ records, store }: Libraries, name: string, id: string, path: string): Promise<void> {
  await records.changeLoan(name, id, { stage: 'whole' });
  await store.shelve(await openIdentified(path));
}

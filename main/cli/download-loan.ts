import * as download from '../jobs/kinds/download.ts';
import type { Libraries } from '../libraries/libraries.ts';
import { runJob } from './run-job.ts';

/** Borrows a book, and gives its path once it is whole. */
export async function downloadLoan(libraries: Libraries, library: string, id: string): Promise<string> {
  const words = {
    label: 'Downloading',
    whenCancelled: 'Cancelled. The book is not whole. Borrow it again to fetch the rest.',
  };
  const { path } = await runJob(words, (job) => download.downloadLoan(libraries, { library, id }, job));
  return path;
}

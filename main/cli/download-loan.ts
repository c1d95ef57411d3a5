import { borrow } from '../libraries/borrowing.ts';
import type { Libraries } from '../libraries/libraries.ts';
import { ProgressBar } from './progress-bar.ts';

/** Borrows a book, and gives its path once it is whole. */
export async function downloadLoan(libraries: Libraries, name: string, id: string): Promise<string> {
  const bar = new ProgressBar('Downloading');
  const { path, download, done } = await borrow(libraries, name, id);
  const showing = setInterval(() => bar.update(download.progress), 100);
  await done.finally(() => {
    clearInterval(showing);
    bar.clear();
  });
  return path;
}

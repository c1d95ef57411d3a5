import { realpath } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { dataFolder } from '../app-paths.ts';
import { isInside } from '../files/folder-files.ts';
import { digest } from '../store/store.ts';
import type { Loan } from './library-records.ts';

/** Where the files of a loan lie. This needs no network, and loads none of the code for it. */

export interface LoanOnDisk {
  readonly loan: Loan;
  readonly folder: string;
}

/** The folder for the files of a loan that are still arriving. Each is moved into the loan's own folder once it is whole. */
export function partsFolderOf(folder: string): string {
  return `${folder}.parts`;
}

/** `stamp` is what the loan's record has for the file, so a file that has changed at the library starts afresh. */
export function partOf(folder: string, path: string, stamp: string): string {
  return join(partsFolderOf(folder), digest(JSON.stringify([path, stamp])));
}

/** It holds the length that the server stated for the whole file, and a line end. */
export function lengthFileOf(part: string): string {
  return `${part}.length`;
}

/** The loan that a path lies in, if any, also where a link leads there. */
export async function loanAround(given: string): Promise<LoanOnDisk | undefined> {
  const root = join(dataFolder(), 'libraries');
  const realRoot = await realpath(root).catch(() => undefined);
  if (!realRoot) return undefined;
  const path = await realPathOfNearest(resolve(given));
  if (!isInside(realRoot, path)) return undefined;
  const { LibraryRecords } = await import('./library-records.ts');
  const records = new LibraryRecords(dataFolder(), () => {});
  for (const { name, loans } of await records.all({ withRemoved: true })) {
    for (const loan of loans) {
      const folder = records.loanFolder(name, loan.id);
      if (isInside(realRoot + folder.slice(root.length), path)) return { loan, folder };
    }
  }
  return undefined;
}

/** A path into an archive has no real path of its own, so that of the archive stands for it. */
async function realPathOfNearest(path: string): Promise<string> {
  const parent = resolve(path, '..');
  return realpath(path).catch(() => (parent === path ? path : realPathOfNearest(parent)));
}

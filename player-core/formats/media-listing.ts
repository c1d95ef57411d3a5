import { ignoreBookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';
import type { ListedBook } from '../book/media-unit.ts';
import { BookReading } from './book-reading.ts';

/** What a disc says of the books on it, and of the set that it belongs to, in either kind of DAISY. */

export interface SetMember {
  readonly uid: string;
  /** Which unit this is. Undefined where the files of all units can simply be pooled. */
  readonly number: number | undefined;
}

export function isDiscListing(name: string): boolean {
  return /^([^.].*\.dinf|discinfo\.html?)$/i.test(name);
}

export async function readDiscListing(files: BookFiles, name: string): Promise<readonly ListedBook[]> {
  if (/\.dinf$/i.test(name)) return (await import('./daisy3/dist-info.ts')).readDistInfo(files, name);
  return (await import('./daisy202/disc-info.ts')).readDiscInfo(files, name);
}

/** Undefined unless the folder is one unit of a book on several. */
export async function setMemberOf(files: BookFiles, mainFile: string): Promise<SetMember | undefined> {
  try {
    if (/\.opf$/i.test(mainFile)) {
      const { DIST_INFO, readDistInfo } = await import('./daisy3/dist-info.ts');
      const book = (await readDistInfo(files, DIST_INFO)).find(({ units }) => units.size > 0);
      return book && { uid: book.uid, number: undefined };
    }
    if (!/^ncc\./i.test(mainFile)) return undefined;
    const { readNcc } = await import('./daisy202/ncc.ts');
    const { volume, meta, title } = readNcc(await new BookReading(files).load(mainFile, { isText: true }));
    return volume && { uid: meta('identifier')[0] ?? title, number: volume.number };
  } catch (error) {
    return ignoreBookError(error);
  }
}

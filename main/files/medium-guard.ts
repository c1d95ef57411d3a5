import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { setMemberOf } from '../../player-core/formats/media-listing.ts';
import { isOnRemovableVolume } from '../places/volumes.ts';
import type { BookLocation } from './locate-book.ts';

const ABSENT = '';

/**
 * Keeps an open book from reading another book's files. The next disc or stick is mounted at the same path, and its
 * files often have the same names. The guard tells them apart by the size and time of the main file and of each that it has seen.
 */
export class MediumGuard {
  private readonly stamps = new Map<string, string>();
  /** It is asked at once, since a volume that has been taken out is no longer listed. */
  private readonly isRemovable: Promise<boolean>;

  constructor(private readonly book: Omit<BookLocation, 'files'>) {
    this.isRemovable = isOnRemovableVolume(join(book.folder, book.mainFile)).catch(() => false);
  }

  guard(files: BookFiles): BookFiles {
    const confirmed = async <Result>(path: string, getting: Promise<Result>): Promise<Result> => {
      const [result, isOwn] = await Promise.all([getting, this.isOwn(path, files)]);
      if (isOwn) return result;
      throw BookError.unreadable(path, 'the disc or stick has changed since the book was opened');
    };
    return {
      read: (path) => confirmed(path, files.read(path)),
      open: (path) => confirmed(path, files.open(path)),
      list: (folder) => files.list(folder),
    };
  }

  private async isOwn(path: string, files: BookFiles): Promise<boolean> {
    const { mainFile, member } = this.book;
    const changes = await Promise.all([mainFile, path].map((name) => this.hasChanged(name)));
    if (!changes.includes(true) || !(await this.isRemovable)) return true;
    const isNextUnit = member !== undefined && (await setMemberOf(files, mainFile))?.uid === member.uid;
    if (!isNextUnit) return false;
    this.stamps.clear();
    await this.hasChanged(mainFile);
    return true;
  }

  /** Any other file than the main one may come late, and counts only once it has been seen. */
  private async hasChanged(name: string): Promise<boolean> {
    const stamp = await stampOf(join(this.book.folder, name));
    const known = this.stamps.get(name);
    if (known === undefined && (stamp !== ABSENT || name === this.book.mainFile))
      this.stamps.set(name, stamp);
    return known !== undefined && known !== stamp;
  }
}

/** A file in an archive has the archive's. A folder has none, since its time changes whenever a file is put in it. */
async function stampOf(path: string): Promise<string> {
  const stats = await stat(path).catch(() => undefined);
  if (stats) return stats.isFile() ? `${stats.size} ${stats.mtimeMs}` : ABSENT;
  return dirname(path) === path ? ABSENT : stampOf(dirname(path));
}

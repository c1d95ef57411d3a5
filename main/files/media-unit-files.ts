import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ByteSource } from '../../player-core/book/book-files.ts';
import { DIST_INFO, readDistInfo } from '../../player-core/formats/daisy3/dist-info.ts';
import { FolderFiles } from './folder-files.ts';

/**
 * The files of a book on several media units (Z39.86 §11). What its own folder lacks is looked for in the
 * folders beside it that hold a unit of the same book. That finds discs copied to a drive, and also the
 * next disc where the system mounts each under its own name.
 */
export class MediaUnitFiles implements BookFiles {
  private units: BookFiles[];

  constructor(
    private readonly folder: string,
    private readonly uid: string,
  ) {
    this.units = [new FolderFiles(folder)];
  }

  read(path: string): Promise<Uint8Array> {
    return this.fromAnyUnit(path, (unit) => unit.read(path));
  }

  open(path: string): Promise<ByteSource> {
    return this.fromAnyUnit(path, (unit) => unit.open(path));
  }

  private async fromAnyUnit<Result>(
    path: string,
    get: (unit: BookFiles) => Promise<Result>,
  ): Promise<Result> {
    for (const looksAfresh of [false, true]) {
      if (looksAfresh) this.units = [new FolderFiles(this.folder), ...(await this.findSiblings())];
      for (const unit of this.units) {
        try {
          return await get(unit);
        } catch (error) {
          if (!(error instanceof BookError && error.kind === 'missing')) throw error;
        }
      }
    }
    throw BookError.missing(path);
  }

  private async findSiblings(): Promise<BookFiles[]> {
    const parent = dirname(this.folder);
    const folders = (await readdir(parent).catch(() => [])).map((name) => join(parent, name));
    const found = folders.map(async (folder) => {
      const files = new FolderFiles(folder);
      const books = folder === this.folder ? [] : await readDistInfo(files, DIST_INFO).catch(() => []);
      return books.some(({ uid }) => uid === this.uid) ? [files] : [];
    });
    return (await Promise.all(found)).flat();
  }
}

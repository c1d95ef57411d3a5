import { dirname, join } from 'node:path';
import { BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles, ByteSource, ListedFile } from '../../player-core/book/book-files.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import { splitOtherUnitPath } from '../../player-core/book/media-unit.ts';
import { type SetMember, setMemberOf } from '../../player-core/formats/media-listing.ts';
import { folderAt } from './folder-at.ts';

interface Unit {
  readonly files: BookFiles;
  readonly number: number | undefined;
}

/**
 * The files of a book on several media units (Z39.86 §11). What its own folder lacks is looked for in the
 * folders beside it that hold a unit of the same book. That finds discs copied to a drive, and also the
 * next disc where the system mounts each under its own name.
 */
export class MediaUnitFiles implements BookFiles {
  private readonly own: Unit;
  private siblings: Unit[] = [];

  constructor(
    files: BookFiles,
    private readonly folder: string,
    private readonly mainFile: string,
    private readonly member: SetMember,
  ) {
    this.own = { files: new ForgivingFiles(files), number: member.number };
  }

  read(path: string): Promise<Uint8Array> {
    return this.fromAnyUnit(path, (unit, name) => unit.read(name));
  }

  open(path: string): Promise<ByteSource> {
    return this.fromAnyUnit(path, (unit, name) => unit.open(name));
  }

  async list(folder: string): Promise<readonly ListedFile[]> {
    const listings = await Promise.all(
      [this.own, ...this.siblings].map(({ files }) => files.list(folder).catch(() => [])),
    );
    return [...new Map(listings.flat().map((file) => [file.name, file])).values()];
  }

  private async fromAnyUnit<Result>(
    asked: string,
    get: (unit: BookFiles, path: string) => Promise<Result>,
  ): Promise<Result> {
    const { number, path } = splitOtherUnitPath(asked);
    for (const looksAfresh of [false, true]) {
      if (looksAfresh) this.siblings = await this.findSiblings();
      for (const unit of [this.own, ...this.siblings].filter(
        (one) => number === undefined || one.number === number,
      )) {
        try {
          return await get(unit.files, path);
        } catch (error) {
          if (!(error instanceof BookError && error.kind === 'missing')) throw error;
        }
      }
    }
    throw BookError.missing(path);
  }

  private async findSiblings(): Promise<Unit[]> {
    const parent = dirname(this.folder);
    const beside = await folderAt(parent)
      .then((files) => files?.list(''))
      .catch(() => []);
    const units: Unit[] = [];
    for (const { name, isFolder } of beside ?? []) {
      const path = join(parent, name);
      const found =
        path !== this.folder && (isFolder || /\.zip$/i.test(name))
          ? await folderAt(path).catch(() => undefined)
          : undefined;
      const files = found && new ForgivingFiles(found);
      const member = files && (await setMemberOf(files, this.mainFile));
      if (files && member?.uid === this.member.uid) units.push({ files, number: member.number });
    }
    return units;
  }
}

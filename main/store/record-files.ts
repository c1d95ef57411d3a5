import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { type CodedMessage, codedMessageOf } from '../../player-core/book/coded-message.ts';
import { keysToFile } from '../../player-core/identity/likeness.ts';
import { type BookRecord, bookRecordSchema, RECORD_VERSION } from '../../player-core/store/book-record.ts';
import type { Catalogue, CatalogueEntry } from './catalogue.ts';
import {
  KEYS_OF_VERSION_ONE,
  keysOfVersionOne,
  type VersionOneRecord,
  versionOneSchema,
} from './earlier-releases/version-one.ts';
import { StoredFile } from './stored-file.ts';

type AnyRecord = BookRecord | VersionOneRecord;

const anyRecordSchema = v.variant('version', [bookRecordSchema, versionOneSchema]);
const READ_AT_ONCE = 32;

/** The catalogues that have been compared with their folder in this process. */
const compared = new WeakSet<Catalogue>();

/** The files of the books' records, of any version, with their catalogue kept in step. */
export class RecordFiles {
  private readonly folder: string;

  /** `readFile` says how a damaged file is mended, which depends on whether the store's lock is held. */
  constructor(
    dataFolder: string,
    private readonly catalogue: Catalogue,
    private readonly warn: (message: CodedMessage) => void,
    private readonly readFile: (file: StoredFile<AnyRecord>) => Promise<AnyRecord | undefined>,
  ) {
    this.folder = join(dataFolder, 'books');
  }

  async read(id: string): Promise<AnyRecord | undefined> {
    const stored = await this.readFile(this.fileOf(id));
    const record = stored?.version === RECORD_VERSION ? { ...stored, id } : stored;
    if (record) this.catalogue.note(entryOf(id, record));
    return record;
  }

  /** Call it only with the store's lock held. The entry goes first, so that no process can miss a record and make its twin. */
  async write(id: string, record: AnyRecord): Promise<void> {
    await this.catchUp();
    this.catalogue.note(entryOf(id, record));
    await this.catalogue.write();
    await this.fileOf(id).write(record);
  }

  async lookUp(keys: readonly string[]): Promise<CatalogueEntry[]> {
    await this.catchUp();
    return this.catalogue.lookUp(keys);
  }

  async has(key: string): Promise<boolean> {
    return (await this.lookUp([key])).length > 0;
  }

  /** As far as the last look-up knew. */
  entry(id: string): CatalogueEntry | undefined {
    return this.catalogue.get(id);
  }

  /** The entries that have a file. A file that cannot be read is told of. */
  async allEntries(): Promise<CatalogueEntry[]> {
    await this.catalogue.catchUp();
    const ids = await this.takeInUnlisted((error) => this.warn(codedMessageOf(error)));
    return this.catalogue.all.filter(({ id }) => ids.has(id));
  }

  private async catchUp(): Promise<void> {
    await this.catalogue.catchUp();
    // Another book's faulty record is no concern of this one. The bookshelf tells of it.
    if (!compared.has(this.catalogue)) await this.takeInUnlisted(() => {});
  }

  /** Reads the records that the catalogue lacks: those of an earlier release, or all of them if it was lost. Gives the ids of all. */
  private async takeInUnlisted(onFailure: (error: unknown) => void): Promise<Set<string>> {
    const names = await readdir(this.folder).catch(() => []);
    const ids = new Set(names.flatMap((name) => /^(.*)\.json(\.spare)?$/.exec(name)?.[1] ?? []));
    const unlisted = [...ids].filter((id) => !this.catalogue.get(id));
    for (let first = 0; first < unlisted.length; first += READ_AT_ONCE)
      await Promise.all(
        unlisted.slice(first, first + READ_AT_ONCE).map((id) => this.read(id).catch(onFailure)),
      );
    compared.add(this.catalogue);
    return ids;
  }

  private fileOf(id: string): StoredFile<AnyRecord> {
    return new StoredFile<AnyRecord>(
      join(this.folder, `${id}.json`),
      anyRecordSchema,
      this.warn,
      RECORD_VERSION,
    );
  }
}

function entryOf(id: string, record: AnyRecord): CatalogueEntry {
  const { uid, title, authors } = record.book;
  // The shelf shows whole percents, and any finer change would add a line to the catalogue every few seconds.
  const progress = record.progress && Math.floor(record.progress * 100 + 1e-9) / 100;
  const entry = { id, book: { uid, title, authors }, progress };
  if (record.version === 1) {
    const places = record.shelf ? [{ ...record.shelf, edition: '', isShelved: !record.shelf.isRemoved }] : [];
    return { ...entry, places, keys: keysOfVersionOne(record) };
  }
  const { places, editions, continues = [] } = record;
  const keys = [
    ...places.map(({ path }) => path),
    ...editions.flatMap(keysToFile),
    ...continues.map(KEYS_OF_VERSION_ONE.heir),
  ];
  return { ...entry, places, keys: [...new Set(keys)] };
}

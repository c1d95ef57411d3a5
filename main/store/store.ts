import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import type { BookIdentity, BookRecord } from '../../player-core/store/book-record.ts';
import { applyChanges, type RecordChange, shelfEntryOf } from '../../player-core/store/record-change.ts';
import { digestOf } from '../digest.ts';
import { writeDurably } from '../files/durable-write.ts';
import { FolderFiles } from '../files/folder-files.ts';
import type { IdentifiedBook } from '../files/identified-book.ts';
import { causeOf, codeOf } from '../files/system-error.ts';
import { Catalogue, type CatalogueEntry } from './catalogue.ts';
import { retireEarlierRows, unshelveEarlier } from './earlier-releases/migration.ts';
import { withLock } from './folder-lock.ts';
import { type Recognised, recognise } from './recognition.ts';
import { RecordFiles } from './record-files.ts';
import { leftoversIn, STORE_VERSION, StoredFile } from './stored-file.ts';

const preferencesSchema = v.looseObject({
  version: v.literal(STORE_VERSION),
  values: v.record(v.string(), v.unknown()),
});

type Changes =
  | readonly RecordChange[]
  | ((record: BookRecord) => readonly RecordChange[] | Promise<readonly RecordChange[]>);

/** All that Bellis keeps between runs. Any number of processes may use one folder at once. */
export class Store {
  /** The audio notes, by the names that `keepAudio` gives. */
  readonly audioNotes: FolderFiles;
  /** The records, for reading. */
  readonly records: RecordFiles;
  /** The records, for work that holds the lock. */
  private readonly locked: RecordFiles;
  private readonly queue = new SerialQueue();

  constructor(
    private readonly folder: string,
    private readonly warn: (message: CodedMessage) => void,
  ) {
    this.audioNotes = new FolderFiles(join(folder, 'notes'));
    const catalogue = new Catalogue(join(folder, 'catalogue'));
    this.locked = new RecordFiles(folder, catalogue, warn, (file) => file.read());
    this.records = new RecordFiles(folder, catalogue, warn, (file) => this.read(file));
  }

  /** A book that has moved or changed is saved afresh where the disk allows, so that it is known after its next change too. */
  async record(book: BookIdentity): Promise<BookRecord> {
    const { record, isOutdated } = await recognise(book, this.records);
    return isOutdated ? this.change(book, []).catch(() => record) : record;
  }

  /** Resolves once the changes are on the disk. They may be worked out from the record as it then stands. */
  change(book: BookIdentity, changes: Changes): Promise<BookRecord> {
    return this.writing(async () => this.save(await recognise(book, this.locked), changes));
  }

  /** For a record that has been saved before. It gives undefined if there is no such record. */
  changeById(id: string, changes: readonly RecordChange[]): Promise<BookRecord | undefined> {
    if (changes.length === 0)
      return this.records.read(id).then((record) => (record?.version === 2 ? record : undefined));
    return this.writing(async () => {
      const record = await this.locked.read(id);
      if (record?.version === 2) return this.save({ record, isOutdated: false }, changes);
      if (changes.some(({ kind }) => kind === 'unshelve')) await unshelveEarlier(id, this.locked);
      return undefined;
    });
  }

  /** Puts a book on the shelf without opening it. */
  shelve({ book, identity }: IdentifiedBook, changes: readonly RecordChange[] = []): Promise<BookRecord> {
    return this.change(identity, [{ kind: 'shelve', entry: shelfEntryOf(book, identity.path) }, ...changes]);
  }

  /** A record that cannot be read is told of, and keeps no other from being listed. */
  async shelved(): Promise<CatalogueEntry[]> {
    const entries = await this.records.allEntries();
    return entries.filter(({ places }) => places.some(({ isShelved }) => isShelved));
  }

  async preferences(): Promise<Record<string, unknown>> {
    return (await this.read(this.preferencesFile()))?.values ?? {};
  }

  setPreferences(values: Readonly<Record<string, unknown>>): Promise<void> {
    return this.writing(async () => {
      const file = this.preferencesFile();
      const stored = await file.read();
      await file.write({ ...stored, version: STORE_VERSION, values: { ...stored?.values, ...values } });
    });
  }

  /** Gives the name that the audio is kept under. It comes from the content, so nothing is kept twice. */
  async keepAudio(bytes: Uint8Array): Promise<string> {
    const name = digest(bytes);
    await this.writing(() => writeDurably(join(this.folder, 'notes', name), bytes));
    return name;
  }

  private async save({ record, leftBehind }: Recognised, changes: Changes): Promise<BookRecord> {
    const changed = applyChanges(record, typeof changes === 'function' ? await changes(record) : changes);
    const saved = { ...changed, id: changed.id || randomUUID() };
    await this.locked.write(saved.id, saved);
    if (leftBehind) await this.locked.write(leftBehind.id, leftBehind);
    await retireEarlierRows(saved, this.locked);
    return saved;
  }

  /** Clears what a kill in the middle of a write has left. It takes the lock only if there is any, and never rejects. */
  async clearLeftovers(): Promise<void> {
    const folders = [this.folder, join(this.folder, 'books')];
    const found = await Promise.all(folders.map((folder) => leftoversIn(folder).catch(() => [])));
    const paths = found.flat();
    if (paths.length === 0) return;
    await this.writing(() => Promise.all(paths.map((path) => rm(path, { force: true })))).catch(() => {});
  }

  /** Reading takes the lock only if there is something to mend, so that a read-only store can be read. */
  private async read<Value>(file: StoredFile<Value>): Promise<Value | undefined> {
    const content = await file.peek();
    if (content === 'damaged') return this.writing(() => file.read()).catch(() => file.readSpare());
    return content === 'absent' ? undefined : content.value;
  }

  private writing<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.queue
      .run(() => withLock(join(this.folder, 'locks'), work))
      .catch((error: unknown) => {
        const cause = causeOf(error);
        throw new CodedError(
          codeOf(error)
            ? coded('Bellis cannot save in {file}: {cause}.', { file: this.folder, cause })
            : coded('Bellis cannot save: {cause}', { cause }),
        );
      });
  }

  private preferencesFile(): StoredFile<v.InferOutput<typeof preferencesSchema>> {
    return new StoredFile(join(this.folder, 'preferences.json'), preferencesSchema, this.warn);
  }
}

export function digest(content: string | Uint8Array): string {
  return digestOf(content).slice(0, 32);
}

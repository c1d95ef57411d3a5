import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import { isSameBook, nameOf } from '../../player-core/store/book-identity.ts';
import {
  type BookIdentity,
  type BookRecord,
  bookRecordSchema,
  STORE_VERSION,
} from '../../player-core/store/book-record.ts';
import { applyChanges, emptyRecord, type RecordChange } from '../../player-core/store/record-change.ts';
import { writeDurably } from '../files/durable-write.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { causeOf, codeOf } from '../files/system-error.ts';
import { withLock } from './folder-lock.ts';
import { StoredFile } from './stored-file.ts';

const preferencesSchema = v.looseObject({
  version: v.literal(STORE_VERSION),
  values: v.record(v.string(), v.unknown()),
});

/** All that Bellis keeps between runs. Any number of processes may use one folder at once. */
export class Store {
  /** The audio notes, by the names that `keepAudio` gives. */
  readonly audioNotes: FolderFiles;
  private readonly queue = new SerialQueue();

  constructor(
    private readonly folder: string,
    private readonly warn: (message: string) => void,
  ) {
    this.audioNotes = new FolderFiles(join(folder, 'notes'));
  }

  async record(book: BookIdentity): Promise<BookRecord> {
    return (await this.find(book, (file) => this.read(file))).record;
  }

  /** Resolves once the changes are on the disk. They may be worked out from the record as it then stands. */
  change(
    book: BookIdentity,
    changes: readonly RecordChange[] | ((record: BookRecord) => readonly RecordChange[]),
  ): Promise<BookRecord> {
    return this.writing(async () => {
      const { file, record } = await this.find(book, (candidate) => candidate.read());
      const changed = applyChanges(record, typeof changes === 'function' ? changes(record) : changes);
      await file.write(changed);
      return changed;
    });
  }

  /** A record that cannot be read is told of, and keeps no other from being listed. */
  async allRecords(): Promise<BookRecord[]> {
    const names = await readdir(join(this.folder, 'books')).catch(() => []);
    const records: BookRecord[] = [];
    for (const name of new Set(names.flatMap((found) => /^(.*\.json)(\.spare)?$/.exec(found)?.[1] ?? []))) {
      const record = await this.read(this.bookFile(name)).catch((error: unknown) =>
        this.warn(causeOf(error)),
      );
      if (record) records.push(record);
    }
    return records;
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

  /** Different books with one name are numbered in the order in which they were first saved. */
  private async find(
    book: BookIdentity,
    read: (file: StoredFile<BookRecord>) => Promise<BookRecord | undefined>,
  ): Promise<{ file: StoredFile<BookRecord>; record: BookRecord }> {
    for (let number = 1; ; number++) {
      const file = this.bookFile(`${digest(nameOf(book))}-${number}.json`);
      const record = (await read(file)) ?? emptyRecord(book);
      if (isSameBook(record.book, book)) return { file, record };
    }
  }

  /** Reading takes the lock only if there is something to mend, so that a read-only store can be read. */
  private async read<Value>(file: StoredFile<Value>): Promise<Value | undefined> {
    const content = await file.peek().catch((error: unknown) => {
      throw new Error(`${causeOf(error)}.`);
    });
    if (content === 'damaged') return this.writing(() => file.read()).catch(() => file.readSpare());
    return content === 'absent' ? undefined : content.value;
  }

  private writing<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.queue
      .run(() => withLock(join(this.folder, 'locks'), work))
      .catch((error: unknown) => {
        const where = codeOf(error) ? ` in ${this.folder}` : '';
        throw new Error(`Bellis cannot save${where}: ${causeOf(error)}.`);
      });
  }

  private bookFile(name: string): StoredFile<BookRecord> {
    return new StoredFile(join(this.folder, 'books', name), bookRecordSchema, this.warn);
  }

  private preferencesFile(): StoredFile<v.InferOutput<typeof preferencesSchema>> {
    return new StoredFile(join(this.folder, 'preferences.json'), preferencesSchema, this.warn);
  }
}

export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

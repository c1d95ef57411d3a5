import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import {
  CodedError,
  type CodedMessage,
  coded,
  codedMessageOf,
} from '../../player-core/book/coded-message.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import { nameOf } from '../../player-core/store/book-identity.ts';
import {
  type BookIdentity,
  type BookRecord,
  bookRecordSchema,
  STORE_VERSION,
} from '../../player-core/store/book-record.ts';
import {
  followBook,
  isOwnRecord,
  recognise,
  withMarksOfParts,
} from '../../player-core/store/changed-book.ts';
import { applyChanges, emptyRecord, type RecordChange } from '../../player-core/store/record-change.ts';
import { writeDurably } from '../files/durable-write.ts';
import { folderAt } from '../files/folder-at.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { causeOf, codeOf } from '../files/system-error.ts';
import { withLock } from './folder-lock.ts';
import { StoredFile } from './stored-file.ts';

const preferencesSchema = v.looseObject({
  version: v.literal(STORE_VERSION),
  values: v.record(v.string(), v.unknown()),
});

type RecordFile = StoredFile<BookRecord>;
type ReadRecord = (file: RecordFile) => Promise<BookRecord | undefined>;

interface FoundRecord {
  readonly file: RecordFile;
  readonly record: BookRecord;
  /** The disk has the record under an earlier name of the book, or without its fingerprints. */
  readonly isOutdated: boolean;
  /** The record of a similar book, which this one is a copy of. */
  readonly original?: { readonly file: RecordFile; readonly record: BookRecord } | undefined;
}

/** All that Bellis keeps between runs. Any number of processes may use one folder at once. */
export class Store {
  /** The audio notes, by the names that `keepAudio` gives. */
  readonly audioNotes: FolderFiles;
  private readonly queue = new SerialQueue();
  /** The file of the last book that was found by reading every record, so that its next save need not do so. */
  private lastRecognised: RecordFile | undefined;

  constructor(
    private readonly folder: string,
    private readonly warn: (message: CodedMessage) => void,
  ) {
    this.audioNotes = new FolderFiles(join(folder, 'notes'));
  }

  /** An outdated record is saved afresh where the disk allows, so that the book is known after its next change too. */
  async record(book: BookIdentity): Promise<BookRecord> {
    const { record, isOutdated } = await this.find(book, (file) => this.read(file));
    return isOutdated ? this.change(book, []).catch(() => record) : record;
  }

  /** Resolves once the changes are on the disk. They may be worked out from the record as it then stands. */
  change(
    book: BookIdentity,
    changes: readonly RecordChange[] | ((record: BookRecord) => readonly RecordChange[]),
  ): Promise<BookRecord> {
    return this.writing(async () => {
      const { file, record, original } = await this.find(book, (candidate) => candidate.read());
      const changed = applyChanges(record, typeof changes === 'function' ? changes(record) : changes);
      await file.write(changed);
      if (original) await this.noteCopy(original.file, original.record);
      return changed;
    });
  }

  /** A record that cannot be read is told of, and keeps no other from being listed. */
  async allRecords(): Promise<BookRecord[]> {
    const warn = (error: unknown): void => this.warn(codedMessageOf(error));
    return [...(await this.readAll((file) => this.read(file), warn)).keys()];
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
  private async find(book: BookIdentity, read: ReadRecord): Promise<FoundRecord> {
    for (let number = 1; ; number++) {
      const file = this.bookFile(`${digest(nameOf(book))}-${number}.json`);
      const stored = await read(file);
      if (stored && isOwnRecord(stored, book)) return foundIn(file, stored, book);
      if (stored) continue;
      const changed = book.uid === '' ? await this.findChanged(book, read, file) : undefined;
      return changed ?? { file, record: emptyRecord(book), isOutdated: false };
    }
  }

  /** A record stays in its first file whatever the book is called later, so every record may have to be read. */
  private async findChanged(
    book: BookIdentity,
    read: ReadRecord,
    freeFile: RecordFile,
  ): Promise<FoundRecord | undefined> {
    const { lastRecognised } = this;
    const last = lastRecognised && (await read(lastRecognised).catch(() => undefined));
    if (last && isOwnRecord(last, book)) return foundIn(lastRecognised, last, book);
    // Another book's faulty record is no concern of this one. The bookshelf tells of it.
    const files = await this.readAll(read, () => {});
    const records = [...files.keys()];
    const { record, as } = (await recognise(book, records, isStillThere)) ?? {};
    const file = record && files.get(record);
    if (!file || as !== 'same') {
      const empty = emptyRecord(book);
      const joined = withMarksOfParts(empty, book, records);
      if (joined !== empty) return { file: freeFile, record: joined, isOutdated: true };
    }
    if (!file) return undefined;
    if (as === 'same') {
      this.lastRecognised = file;
      const found = foundIn(file, record, book);
      const others = records.filter((other) => other !== record);
      return record.book.tracks ? found : { ...found, record: withMarksOfParts(found.record, book, others) };
    }
    const takesShelf = as === 'similar' && !record.book.tracks;
    return {
      file: freeFile,
      record: { ...followBook(record, book), shelf: takesShelf ? record.shelf : undefined },
      isOutdated: true,
      original: as === 'similar' ? { file, record } : undefined,
    };
  }

  /** A likeness may mislead, so the reader is told, and the original keeps its marks for its own book. */
  private async noteCopy(file: RecordFile, original: BookRecord): Promise<void> {
    if (!original.book.tracks) await file.write({ ...original, shelf: undefined, copied: true });
    if (!original.lastMark && original.marks.length === 0) return;
    this.warn(
      coded(
        'This book has the same file names as {title}, so it has been given the place and marks saved for that.',
        {
          title: original.book.title,
        },
      ),
    );
  }

  private async readAll(
    read: ReadRecord,
    onFailure: (error: unknown) => void,
  ): Promise<Map<BookRecord, RecordFile>> {
    const names = await readdir(join(this.folder, 'books')).catch(() => []);
    const files = new Map<BookRecord, RecordFile>();
    for (const name of new Set(names.flatMap((found) => /^(.*\.json)(\.spare)?$/.exec(found)?.[1] ?? []))) {
      const file = this.bookFile(name);
      const record = await read(file).catch(onFailure);
      if (record) files.set(record, file);
    }
    return files;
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

  private bookFile(name: string): RecordFile {
    return new StoredFile(join(this.folder, 'books', name), bookRecordSchema, this.warn);
  }

  private preferencesFile(): StoredFile<v.InferOutput<typeof preferencesSchema>> {
    return new StoredFile(join(this.folder, 'preferences.json'), preferencesSchema, this.warn);
  }
}

function foundIn(file: RecordFile, stored: BookRecord, book: BookIdentity): FoundRecord {
  const record = followBook(stored, book);
  const asStored = (value: unknown): unknown => JSON.parse(JSON.stringify(value));
  return { file, record, isOutdated: record !== stored && !isDeepStrictEqual(asStored(record), stored) };
}

/** The path on the shelf is a folder of recordings, or a main file, and either may be inside an archive. */
function isStillThere({ shelf }: BookRecord): Promise<boolean> {
  if (!shelf) return Promise.resolve(false);
  return folderAt(shelf.path).then(
    () => true,
    () => false,
  );
}

export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

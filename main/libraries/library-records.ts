import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import type { Publication } from '../../player-core/libraries/opds-feed.ts';
import { pointSchema } from '../../player-core/store/book-record.ts';
import { writeDurably } from '../files/durable-write.ts';
import { withLock } from '../store/folder-lock.ts';
import { digest } from '../store/store.ts';
import { STORE_VERSION, StoredFile } from '../store/stored-file.ts';

const bookEntries = {
  id: v.string(),
  title: v.string(),
  authors: v.optional(v.array(v.string())),
  due: v.nullable(v.string()),
};

const loanSchema = v.looseObject({
  ...bookEntries,
  requiresReturn: v.boolean(),
  isStreamOnly: v.optional(v.boolean()),
  /** The address that ends the loan, where a catalogue gives one. */
  returnUrl: v.optional(v.string()),
  /** A loan is `returned` from when its files are removed until the library confirms the return. */
  stage: v.picklist(['arriving', 'whole', 'returned']),
  /** Each file, with what tells whether it has changed at the library. */
  files: v.record(v.string(), v.string()),
  /** The marks and the place that the library had after the last exchange. */
  synced: v.optional(v.object({ marks: v.array(v.string()), place: v.optional(pointSchema) })),
});

const librarySchema = v.looseObject({
  version: v.literal(STORE_VERSION),
  name: v.string(),
  url: v.string(),
  user: v.string(),
  protocol: v.picklist(['daisy-online-1', 'daisy-online-2', 'opds']),
  /** As last listed, for when there is no network. */
  books: v.array(v.looseObject({ ...bookEntries, state: v.picklist(['new', 'issued', 'expired']) })),
  loans: v.array(loanSchema),
  /** The reader has removed the library, and it is kept only for its loans. */
  isRemoved: v.optional(v.boolean()),
});

export type Loan = v.InferOutput<typeof loanSchema>;
export type LibraryRecord = v.InferOutput<typeof librarySchema>;

const MOST_PUBLICATIONS = 5000;
const KEYRING_MS = 20_000;

/** What Bellis keeps of each library, in a folder of its own: its record, its loans, and perhaps its password. */
export class LibraryRecords {
  constructor(
    private readonly dataFolder: string,
    private readonly warn: (message: CodedMessage) => void,
  ) {}

  /** A library that has been removed is kept for as long as it has loans. */
  async all({ withRemoved = false } = {}): Promise<LibraryRecord[]> {
    const folders = await readdir(join(this.dataFolder, 'libraries')).catch(() => []);
    const records: LibraryRecord[] = [];
    for (const folder of folders) {
      const record = await this.read(join(this.dataFolder, 'libraries', folder));
      if (record && (withRemoved || !record.isRemoved)) records.push(record);
    }
    return records.sort((one, other) => one.name.localeCompare(other.name));
  }

  find(name: string): Promise<LibraryRecord | undefined> {
    return this.read(this.folderOf(name));
  }

  async named(name: string): Promise<LibraryRecord> {
    const record = await this.find(name);
    if (record && !record.isRemoved) return record;
    throw new CodedError(coded('There is no library named {name}. Add it first.', { name }));
  }

  /** The change is worked out from the record as it then stands, or from `first` if there is none. */
  change(
    name: string,
    change: (record: LibraryRecord) => Partial<LibraryRecord>,
    first?: LibraryRecord,
  ): Promise<void> {
    return withLock(join(this.dataFolder, 'locks'), async () => {
      const file = this.fileIn(this.folderOf(name));
      const record = (await file.read()) ?? first;
      if (record) await file.write({ ...record, ...change(record) });
    });
  }

  changeLoan(name: string, id: string, change: Partial<Loan> | undefined): Promise<void> {
    return this.change(name, ({ loans }) => ({
      loans: loans.flatMap((loan) => (loan.id !== id ? loan : change ? { ...loan, ...change } : [])),
    }));
  }

  async remove(name: string, keepsLoans: boolean): Promise<void> {
    await (await this.keyringEntry(name))?.deleteCredential(AbortSignal.timeout(KEYRING_MS)).catch(() => {});
    if (keepsLoans) await this.change(name, () => ({ isRemoved: true, books: [] }));
    await rm(join(this.folderOf(name), keepsLoans ? 'password' : ''), { recursive: true, force: true });
  }

  loanFolder(name: string, id: string): string {
    return join(this.folderOf(name), digest(id).slice(0, 12));
  }

  /** Even an empty password has its file, so one with no file is in the keyring. A library may lock an account that is sent a wrong one. */
  async password(name: string): Promise<string> {
    const inFile = await readFile(join(this.folderOf(name), 'password'), 'utf8').catch(() => undefined);
    if (inFile !== undefined) return inFile;
    const entry = await this.keyringEntry(name);
    const inKeyring = await entry?.getPassword(AbortSignal.timeout(KEYRING_MS)).catch(() => undefined);
    if (inKeyring) return inKeyring;
    throw new CodedError(
      coded(
        'Bellis cannot get the password for {name} from the keyring, so nothing was sent. Unlock the keyring, or add the library again.',
        { name },
      ),
    );
  }

  async keepPassword(name: string, password: string): Promise<void> {
    const file = join(this.folderOf(name), 'password');
    await mkdir(this.folderOf(name), { recursive: true, mode: 0o700 });
    const entry = password === '' ? undefined : await this.keyringEntry(name);
    const isInKeyring = await entry?.setPassword(password, AbortSignal.timeout(KEYRING_MS)).then(
      () => true,
      () => false,
    );
    if (isInKeyring) return rm(file, { force: true });
    await writeDurably(file, password, 0o600);
    if (password !== '')
      this.warn(
        coded(
          'This computer has no keyring that Bellis can use, so the password is kept in a file that only you can read.',
        ),
      );
  }

  /** A cache, so whatever is wrong with it only empties it. */
  async publications(name: string): Promise<Map<string, Publication>> {
    const kept = readFile(join(this.folderOf(name), 'catalogue.json'), 'utf8').then(
      (json) => new Map<string, Publication>(JSON.parse(json)),
    );
    return kept.catch(() => new Map());
  }

  async keepPublications(name: string, seen: ReadonlyMap<string, Publication>): Promise<void> {
    if (seen.size > 0)
      await writeDurably(
        join(this.folderOf(name), 'catalogue.json'),
        JSON.stringify([...seen].slice(-MOST_PUBLICATIONS)),
        0o600,
      ).catch(() => {});
  }

  private async read(folder: string): Promise<LibraryRecord | undefined> {
    const content = await this.fileIn(folder).peek();
    if (content === 'damaged')
      return withLock(join(this.dataFolder, 'locks'), () => this.fileIn(folder).read());
    return content === 'absent' ? undefined : content.value;
  }

  private fileIn(folder: string): StoredFile<LibraryRecord> {
    return new StoredFile(join(folder, 'library.json'), librarySchema, this.warn);
  }

  folderOf(name: string): string {
    return join(this.dataFolder, 'libraries', digest(name.toLowerCase()).slice(0, 12));
  }

  /** On Linux only the Secret Service will do, since the kernel's keyring forgets at a restart. */
  private async keyringEntry(name: string): Promise<import('@napi-rs/keyring').AsyncEntry | undefined> {
    try {
      if (process.env.BELLIS_KEYRING === 'off') return undefined;
      const { AsyncEntry } = await import('@napi-rs/keyring');
      return new AsyncEntry('Bellis', `${name.toLowerCase()} ${digest(this.dataFolder).slice(0, 8)}`, {
        linux: { store: 'secret-service' },
      });
    } catch {
      return undefined;
    }
  }
}

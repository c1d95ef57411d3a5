import { computed, type Signal, signal } from '@preact/signals-core';
import type { HostCalls } from '../../main/host-types.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import {
  applyChanges,
  type BookIdentity,
  type BookRecord,
  emptyRecord,
  type RecordChange,
} from '../../player-core/store/index.ts';
import { askHost, type Gives, HostGone, RefusedRequest, type Takes } from '../base/host-client.ts';
import { translateError, translateMessage } from '../base/translation.ts';
import { messages } from './messages.ts';
import { t } from './strings.ts';

type StoreCall = Extract<keyof HostCalls, `${string} store/${string}`>;

const RETRY_MS = 2000;

/** Asks the store, and tells the reader whatever it has to say. */
export async function askStore<Name extends StoreCall>(
  name: Name,
  values: Takes<Name>,
  file?: Blob | Uint8Array,
): Promise<Gives<Name>['value']> {
  const { value, warnings } = await askHost(name, values, file);
  for (const warning of warnings) messages.warn(translateMessage(warning));
  return value;
}

/** The changes to one stored file that the host has not confirmed yet. */
class PendingChanges<Change extends object> {
  readonly unsaved = signal<readonly Change[]>([]);
  readonly refused = new WeakSet<Change>();

  constructor(readonly send: (changes: readonly Change[], isClosing?: boolean) => Promise<unknown>) {}

  /** It rejects, and keeps the changes, if the store fails. A change that the host refuses is given up, so that it holds up no other. */
  async save(changes: readonly Change[] = this.unsaved.peek()): Promise<void> {
    try {
      if (changes.length > 0) await this.send(changes);
    } catch (error) {
      if (!(error instanceof RefusedRequest)) throw error;
      const [only, ...others] = changes;
      if (only && others.length === 0) {
        this.refused.add(only);
        messages.warn(`${t('One change cannot be saved.')} ${translateError(error)}`);
      } else {
        for (const change of changes) await this.save([change]);
      }
    }
    const sent = new Set(changes);
    this.unsaved.value = this.unsaved.peek().filter((change) => !sent.has(change));
  }
}

/** What is kept about one book: the stored record, with the changes that are still on their way to it. */
export class SavedRecord {
  readonly pending = new PendingChanges<RecordChange>((changes, isClosing) => this.send(changes, isClosing));
  private readonly stored: Signal<BookRecord>;
  private readonly current = computed(() => applyChanges(this.stored.value, this.pending.unsaved.value));

  /** The book as it was last opened, until the store has saved it so. After that the id of its record is enough. */
  private unconfirmed: BookIdentity | undefined;

  constructor(
    private book: BookIdentity,
    private readonly client: StoreClient,
  ) {
    this.stored = signal(emptyRecord(book));
    this.unconfirmed = book;
  }

  /** Empty until the record is on the disk. */
  get id(): string {
    return this.stored.peek().id;
  }

  isOf({ path, edition }: BookIdentity): boolean {
    return this.book.path === path && this.book.edition.id === edition.id;
  }

  /** The book has been opened again, perhaps at another place. */
  reopen(book: BookIdentity, stored: BookRecord | undefined): void {
    this.book = book;
    this.unconfirmed = book;
    if (stored) this.stored.value = stored;
  }

  get value(): BookRecord {
    return this.current.value;
  }

  /** Resolves with true once the changes are on the disk. With false, they are kept and tried again. */
  async change(...changes: RecordChange[]): Promise<boolean> {
    const { unsaved, refused } = this.pending;
    // A key that is held down moves faster than the disk, so only the latest place waits its turn.
    const replacesPlace = changes.some(({ kind }) => kind === 'last-mark');
    const kept = unsaved.peek().filter(({ kind }) => !(replacesPlace && kind === 'last-mark'));
    unsaved.value = [...kept, ...changes];
    await this.client.save();
    return changes.every((change) => !unsaved.peek().includes(change) && !refused.has(change));
  }

  /** Takes in what other programs have saved. */
  async reload(): Promise<void> {
    await this.client.inTurn(() => this.send([])).catch(messages.warnOf);
  }

  private async send(changes: readonly RecordChange[], isClosing = false): Promise<void> {
    const { id, book } = this;
    // A closing page may send only a short request.
    const goesById = id !== '' && (isClosing || !this.unconfirmed);
    const saved = goesById ? await askStore('POST store/record/by-id', { id, changes }) : null;
    this.stored.value = saved ?? (await askStore('POST store/record', { book, changes }));
    if (changes.length > 0 && book === this.unconfirmed) this.unconfirmed = undefined;
  }
}

/** Keeps each change until the host confirms it, whichever book is open by then, and tries again until it does. */
export class StoreClient {
  private readonly records: SavedRecord[] = [];
  private readonly preferences = new PendingChanges<Record<string, unknown>>((changes) =>
    askStore('POST store/preferences', Object.assign({}, ...changes)),
  );
  private readonly queue = new SerialQueue();
  private retry: ReturnType<typeof setTimeout> | undefined;
  /** The warning that the reader was given, while saving fails. */
  private readonly failure = signal<string | undefined>(undefined);

  /** Whether closing now could lose something. A place that is merely on its way is sent again as the page goes. */
  get hasUnsavedChanges(): boolean {
    const changes = this.records.flatMap(({ pending }) => pending.unsaved.value);
    return this.failure.value !== undefined || changes.some(({ kind }) => kind === 'put-mark');
  }

  /** The record of a book that is being opened. Where the store cannot be read, the reader is told, and gets what this window has kept. */
  open(book: BookIdentity): Promise<SavedRecord> {
    return this.inTurn(async () => {
      const stored = await askStore('POST store/record', { book, changes: [] }).catch(
        (error: unknown) => void messages.warnOf(error),
      );
      // A first save may reach the disk and still fail, and then the window has not learnt the record's id.
      const known = this.records.find((record) =>
        stored?.id && record.id ? record.id === stored.id : record.isOf(book),
      );
      const record = known ?? new SavedRecord(book, this);
      if (!known) this.records.push(record);
      record.reopen(book, stored);
      return record;
    });
  }

  changePreferences(values: Record<string, unknown>): void {
    const { unsaved } = this.preferences;
    unsaved.value = [Object.assign({}, ...unsaved.peek(), values)];
    void this.save();
  }

  /** Runs work after the saves that are under way, so that an older answer never replaces a newer one. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.queue.run(work);
  }

  /** Tries every change that is waiting. It never rejects. */
  save(): Promise<void> {
    return this.inTurn(async () => {
      const errors: unknown[] = [];
      for (const pending of this.allPending())
        await pending.save().catch((error: unknown) => errors.push(error));
      clearTimeout(this.retry);
      if (errors.length > 0) this.retry = setTimeout(() => void this.save(), RETRY_MS);
      this.tellOf(errors[0]);
    });
  }

  /** For a page that is closing, and cannot wait its turn. */
  saveAtOnce(): void {
    const send = <Change extends object>(pending: PendingChanges<Change>): void => {
      if (pending.unsaved.peek().length > 0) pending.send(pending.unsaved.peek(), true).catch(() => {});
    };
    for (const { pending } of this.records) send(pending);
    send(this.preferences);
  }

  /** Warns again of a failure that still holds, after the warnings have been cleared. */
  repeatWarning(): void {
    const failure = this.failure.peek();
    if (failure) messages.warn(failure, this);
  }

  private allPending(): { save(): Promise<void> }[] {
    return [...this.records.map(({ pending }) => pending), this.preferences];
  }

  private tellOf(error: unknown): void {
    const before = this.failure.peek();
    const advice = t(
      error instanceof HostGone
        ? 'This window tries again to save. Before you close it, copy any new notes from the list of marks.'
        : 'Bellis keeps your place and marks, and tries again. You can also export the marks.',
    );
    const failure = error === undefined ? undefined : `${translateError(error)} ${advice}`;
    if (failure === before) return;
    this.failure.value = failure;
    messages.endWarnings(this);
    if (failure) messages.warn(failure, this);
    else messages.sayNews(t('Everything is saved now.'));
  }
}

export const store = new StoreClient();

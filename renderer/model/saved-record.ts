import { messageOf } from '../../player-core/book/book-error.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import type { BookIdentity, BookRecord } from '../../player-core/store/book-record.ts';
import { applyChanges, emptyRecord, type RecordChange } from '../../player-core/store/record-change.ts';
import { askStore } from '../host/host-client.ts';
import { retell } from '../language/retell.ts';
import { t } from '../language/wording.ts';
import type { Messages } from './messages.ts';

/** What is kept about one book. A change that cannot be saved stays here, and is tried again with the next. */
export class SavedRecord {
  value: BookRecord;
  private unsaved: RecordChange[] = [];
  private failure: string | undefined;
  private readonly queue = new SerialQueue();

  constructor(
    readonly book: BookIdentity,
    private readonly messages: Messages,
  ) {
    this.value = emptyRecord(book);
  }

  /** Resolves with true once the changes are on the disk. With none, it fetches what other programs have saved. */
  change(...changes: RecordChange[]): Promise<boolean> {
    const replacesPlace = changes.some(({ kind }) => kind === 'last-mark');
    this.unsaved = [
      ...this.unsaved.filter(({ kind }) => !(replacesPlace && kind === 'last-mark')),
      ...changes,
    ];
    this.value = applyChanges(this.value, changes);
    return this.queue.run(() => this.save());
  }

  /** For a page that is closing, and cannot wait its turn. */
  changeAtOnce(...changes: RecordChange[]): void {
    void askStore('record', this.messages, { book: this.book, changes: [...this.unsaved, ...changes] }).catch(
      () => undefined,
    );
  }

  private async save(): Promise<boolean> {
    const changes = this.unsaved;
    try {
      const stored = await askStore<BookRecord>('record', this.messages, { book: this.book, changes });
      const sent = new Set(changes);
      this.unsaved = this.unsaved.filter((change) => !sent.has(change));
      this.value = applyChanges(stored, this.unsaved);
      this.failure = undefined;
      return true;
    } catch (error) {
      if (messageOf(error) !== this.failure) {
        this.messages.warn(
          `${retell(error)} ${t('Your place and marks are kept only until Bellis closes, and you can still export them.')}`,
        );
      }
      this.failure = messageOf(error);
      return false;
    }
  }
}

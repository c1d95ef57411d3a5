import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';
import { fileNameOf } from '../../player-core/book/file-name.ts';
import type { RecordChange } from '../../player-core/store/record-change.ts';
import { openIdentified } from '../files/identified-book.ts';
import type { HostCalls, NarratedBook } from '../host-types.ts';
import type { Store } from '../store/store.ts';
import { copiesFolder } from './book-copier.ts';
import { bookAt } from './shelf.ts';

/** Makes a narrated book for the window, and puts it on the shelf with a bookmark at each place that is in doubt. */
export class RecordingAdder {
  /** From 0 to 1. */
  progress = 0;
  private running: AbortController | undefined;

  constructor(private readonly store: Store) {}

  cancel(): void {
    this.running?.abort();
  }

  /** Gives null if it was cancelled. */
  async add({
    book,
    audio,
    notes,
  }: HostCalls['POST store/recording/add']['takes']): Promise<NarratedBook | null> {
    if (this.running) throw new CodedError(coded('Another recording is still being added.'));
    this.running = new AbortController();
    this.progress = 0;
    const { signal } = this.running;
    const onProgress = (share: number): void => {
      this.progress = share;
    };
    try {
      const { addRecording } = await import('../align/add-recording.ts');
      const made = await addRecording(
        book,
        [audio],
        await freeName((await bookAt(book)).metadata.title.text),
        { signal, onProgress },
      );
      const narrated = await openIdentified(made.path);
      const bookmarks: RecordChange[] = [];
      for (const { kind, ref } of made.doubts) {
        const mark = { id: randomUUID(), start: { ref, timeOffset: 0 }, note: notes[kind] };
        bookmarks.push({ kind: 'put-mark', mark: await narrated.finder.anchor(mark) });
      }
      await this.store.shelve(narrated, bookmarks);
      return { ...made, path: narrated.identity.path };
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    } finally {
      this.running = undefined;
    }
  }
}

async function freeName(title: string): Promise<string> {
  const wanted = join(await copiesFolder(), fileNameOf(title));
  for (let number = 1; ; number++) {
    const path = number === 1 ? wanted : `${wanted} (${number})`;
    if (!(await stat(path).catch(() => undefined))) return path;
  }
}

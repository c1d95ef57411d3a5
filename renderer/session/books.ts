import { batch, signal } from '@preact/signals-core';
import type { BookChoice, Located, OpenedBook } from '../../main/host-types.ts';
import { BookError } from '../../player-core/book/index.ts';
import { PRINT_FILE } from '../../player-core/formats/index.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import { speaker } from '../audio/speaker.ts';
import { voices } from '../audio/voices.ts';
import { askHost } from '../base/host-client.ts';
import { translateError } from '../base/translation.ts';
import { dialogs } from '../services/dialogs.ts';
import { lastNameIn } from '../services/jobs.ts';
import { messages } from '../services/messages.ts';
import { store } from '../services/store-client.ts';
import { BookSession, releaseBook } from './book-session.ts';
import { BookWorkers, prepareWorkers } from './book-workers.ts';
import { askForPassword } from './password-dialog.ts';
import { playerStart } from './player-start.ts';

export interface OpenOptions {
  /** Reading starts at once. Otherwise the book opens paused. */
  readonly plays?: boolean;
  /** Called, with nothing opened, where the path holds several books. */
  onChoices?(choices: readonly BookChoice[]): void;
}

/** Opens and closes books, one at a time, and knows which session is the current one. */
class Books {
  /** The window has not yet shown its first book or the bookshelf. */
  readonly isStarting = signal(true);
  private readonly session = signal<BookSession | undefined>(undefined);
  private readonly listeners: ((session: BookSession) => void)[] = [];
  private readonly turns = new SerialQueue();

  get current(): BookSession | undefined {
    return this.session.value;
  }

  /** The listener is called with each new session, before it is shown and before its first event. */
  onOpen(listener: (session: BookSession) => void): void {
    this.listeners.push(listener);
  }

  /** Resolves once the openings that have been asked for so far are over. */
  whenIdle(): Promise<void> {
    return this.turns.run(async () => {});
  }

  /** Gives whether the book was opened. If not, or if it rejects, the book that was open stays as it was. */
  open(path: string, { plays = false, onChoices }: OpenOptions = {}): Promise<boolean> {
    return this.turns.run(async () => {
      // A PDF has no narrator, and the voice takes longer to load than its first page. Playing tells of any fault.
      if (PRINT_FILE.test(lastNameIn(path))) voices.builtIn.render('', 'en').catch(() => {});
      const located = await locateUnlocked(path);
      if (!located) return false;
      if ('choices' in located) {
        onChoices?.(located.choices);
        return false;
      }
      // The URL is made absolute, because workers have another base.
      const location = { ...located, url: new URL(located.url, document.baseURI).href };
      const workers = new BookWorkers();
      let isOpen = false;
      try {
        isOpen = await this.replaceSession(location, workers, plays);
        return isOpen;
      } finally {
        if (!isOpen) workers.end();
        if (!isOpen) releaseBook(location);
      }
    });
  }

  /** Gives false if the reader would rather go on with unsaved work. `beforeShown` runs while the book is still on the screen. */
  close(beforeShown?: () => Promise<void>): Promise<boolean> {
    return this.turns.run(async () => {
      if (!(await this.mayLeave())) return false;
      await this.current?.close();
      await beforeShown?.().catch(messages.warnOf);
      this.session.value = undefined;
      prepareWorkers();
      return true;
    });
  }

  private async replaceSession(location: OpenedBook, workers: BookWorkers, plays: boolean): Promise<boolean> {
    if (plays) speaker.wake();
    const summary = await workers.read(location);
    if (!(await this.mayLeave())) return false;
    if (!this.isStarting.peek()) {
      messages.dismissWarnings();
      store.repeatWarning();
    }
    // The book that is open may turn out to be an earlier state of this one, and its place must go along.
    this.current?.savePlace();
    const record = await store.open(summary.identity);
    if (record === this.current?.record) await this.current.pauseAndSave();
    await workers.start(playerStart(record.value));
    // The reader may have begun a note while the new book was loading.
    if (!(await this.mayLeave())) return false;
    await this.current?.close();
    const session = new BookSession(location, summary, record, workers);
    for (const listener of this.listeners) listener(session);
    await session.begin(plays);
    batch(() => {
      this.session.value = session;
      this.isStarting.value = false;
    });
    return true;
  }

  private mayLeave(): Promise<boolean> {
    return dialogs.settleWork(({ owner }) => owner === this.current);
  }
}

/** Asks for the password of a document that has one, until it is right. Undefined if the reader gives up. */
async function locateUnlocked(path: string, password?: string): Promise<Located | undefined> {
  try {
    return await askHost('POST books', { path, password });
  } catch (error) {
    if (!(error instanceof BookError && error.kind === 'locked')) throw error;
    const given = await askForPassword(translateError(error));
    return given === undefined ? undefined : locateUnlocked(path, given);
  }
}

export const books = new Books();

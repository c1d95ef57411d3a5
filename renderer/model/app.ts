import type { Start } from '../../main/host/host-types.ts';
import { messageOf } from '../../player-core/book/book-error.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import { startEngine } from '../engine/engine.ts';
import { locateBook } from '../host/host-client.ts';
import { Speaker } from '../sound/speaker.ts';
import { Messages } from './messages.ts';
import { OpenBook } from './open-book.ts';

export type DialogName = 'open' | 'keys';

/** The state of the window. Views draw it, and commands change it. */
export class App {
  readonly speaker = new Speaker();
  readonly messages = new Messages(() => this.changed());
  book: OpenBook | undefined;
  dialog: DialogName | undefined;
  isOpening = true;
  volume = 1;
  /** Undefined leaves it to the width of the window. */
  showsContents: boolean | undefined;
  about: Start | undefined;
  private readonly listeners = new Set<() => void>();
  private readonly openings = new SerialQueue();

  /** Gives a function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  changed(): void {
    for (const listener of this.listeners) listener();
  }

  async start(about: Start): Promise<void> {
    this.about = about;
    await this.openOrWarn(about.book ?? about.welcomeBook);
  }

  /** If it rejects, the book that was open stays as it was. */
  open(path: string): Promise<void> {
    return this.openings.run(async () => {
      try {
        const location = await locateBook(path);
        const engine = await startEngine(location, this.speaker);
        this.book?.close();
        this.messages.dismissWarnings();
        this.book = new OpenBook(location, engine, this);
      } finally {
        this.isOpening = false;
        this.changed();
      }
    });
  }

  openOrWarn(path: string): Promise<void> {
    return this.open(path).catch((error: unknown) => this.messages.warn(messageOf(error)));
  }

  showDialog(dialog: DialogName | undefined): void {
    this.dialog = dialog;
    this.changed();
  }

  setVolume(volume: number): void {
    this.volume = Math.max(0, Math.min(1, Math.round(volume * 100) / 100));
    this.speaker.setVolume(this.volume);
    this.changed();
  }
}

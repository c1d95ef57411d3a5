import type { OpenedBook, Start } from '../../main/host/host-types.ts';
import { messageOf } from '../../player-core/book/book-error.ts';
import type { PlayerSettings } from '../../player-core/playback/player-settings.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import { Engine } from '../engine/engine.ts';
import { askStore, locateBook } from '../host/host-client.ts';
import { Speaker } from '../sound/speaker.ts';
import type { DialogRequest } from './dialog-request.ts';
import { Messages } from './messages.ts';
import { OpenBook } from './open-book.ts';
import { type Preferences, preferencesFrom } from './preferences.ts';
import { SavedRecord } from './saved-record.ts';

/** The state of the window. Views draw it, and commands change it. */
export class App {
  readonly speaker = new Speaker();
  readonly messages = new Messages(() => this.changed());
  preferences = preferencesFrom({});
  book: OpenBook | undefined;
  dialog: DialogRequest | undefined;
  isOpening = true;
  /** Undefined leaves it to the width of the window. */
  showsContents: boolean | undefined;
  about: Start | undefined;
  private readonly listeners = new Set<() => void>();
  private readonly openings = new SerialQueue();
  private readonly savings = new SerialQueue();
  private readonly warnOf = (error: unknown): void => this.messages.warn(messageOf(error));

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
    const stored = await askStore<Record<string, unknown>>('preferences', this.messages).catch(this.warnOf);
    this.preferences = preferencesFrom(stored ?? {});
    this.speaker.setVolume(this.preferences.volume);
    await this.openOrWarn(about.book ?? about.welcomeBook);
  }

  /** If it rejects, the book that was open stays as it was. */
  open(path: string): Promise<void> {
    return this.openings.run(async () => {
      try {
        const located = await locateBook(path);
        if ('choices' in located) this.showDialog({ name: 'choose-book', choices: located.choices });
        else await this.openAt(located);
      } finally {
        this.isOpening = false;
        this.changed();
      }
    });
  }

  openOrWarn(path: string): Promise<void> {
    return this.open(path).catch(this.warnOf);
  }

  showDialog(dialog: DialogRequest | undefined): void {
    this.dialog = dialog;
    this.changed();
  }

  prefer(changes: Partial<Preferences>): void {
    this.preferences = preferencesFrom({ ...this.preferences, ...changes });
    this.speaker.setVolume(this.preferences.volume);
    void this.book?.send({ kind: 'configure', settings: this.playerSettings() });
    this.savings.run(() => askStore('preferences', this.messages, changes)).catch(this.warnOf);
    this.changed();
  }

  private playerSettings(): Omit<PlayerSettings, 'speed'> {
    const { pitchFollows, escapeDepth, structureCues, shortenSilences, pauseAfterPhrase } = this.preferences;
    return { pitchFollows, escapeDepth, structureCues, shortenSilences, pauseAfterPhrase };
  }

  private async openAt(location: OpenedBook): Promise<void> {
    const engine = await Engine.read(location);
    if (this.book) this.messages.dismissWarnings();
    const record = new SavedRecord(engine.book.identity, this.messages);
    await record.change();
    const { speed = 1, switches } = record.value;
    await engine.start(this.speaker, {
      settings: { ...this.playerSettings(), speed },
      switches,
      languages: [...navigator.languages],
    });
    this.book?.close();
    this.book = new OpenBook(location, engine, record, this);
  }
}

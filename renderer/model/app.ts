import type { OpenedBook, ShelvedBook, Start } from '../../main/host-types.ts';
import type { PlayerSettings } from '../../player-core/playback/player-settings.ts';
import { SerialQueue } from '../../player-core/serial-queue.ts';
import { shelfEntryOf } from '../../player-core/store/book-identity.ts';
import type { BookIdentity, BookRecord } from '../../player-core/store/book-record.ts';
import { applyDisplay } from '../display/display.ts';
import { Engine } from '../engine/engine.ts';
import type { PlayerStart } from '../engine/player.worker.ts';
import { askStore, locateBook } from '../host/host-client.ts';
import { retell } from '../language/retell.ts';
import { chooseLanguage, t } from '../language/wording.ts';
import { offerFoundMarks } from '../marks/mark-files.ts';
import { nextTask } from '../next-task.ts';
import { Shelf } from '../shelf/shelf.ts';
import { Speaker } from '../sound/speaker.ts';
import { SelfVoicing } from '../speech/self-voicing.ts';
import { WindowVoices } from '../speech/window-voices.ts';
import type { DialogRequest } from './dialog-request.ts';
import { GuideVisit } from './guide-visit.ts';
import { Messages } from './messages.ts';
import { OpenBook } from './open-book.ts';
import { openEngine, resumeEngine } from './opening.ts';
import { type Preferences, preferencesFrom } from './preferences.ts';
import { SleepTimer } from './sleep-timer.ts';

/** The state of the window. Views draw it, and commands change it. */
export class App {
  readonly speaker = new Speaker();
  readonly voices = new WindowVoices(
    () => this.preferences.voice,
    () => this.changed(),
  );
  readonly selfVoicing = new SelfVoicing(this);
  readonly messages: Messages = new Messages(
    () => this.changed(),
    (parts) => this.selfVoicing.say(parts),
  );
  readonly sleepTimer = new SleepTimer(this);
  readonly shelf = new Shelf(this);
  readonly guide = new GuideVisit(this);
  preferences = preferencesFrom({});
  book: OpenBook | undefined;
  dialog: DialogRequest | undefined;
  isOpening = true;
  /** Each key is named, and not obeyed. */
  describesKeys = false;
  /** Undefined leaves it to the width of the window. */
  showsContents: boolean | undefined;
  about: Start | undefined;
  private isAskedToOpen = false;
  private readonly listeners = new Set<() => void>();
  private readonly openings = new SerialQueue();
  private readonly savings = new SerialQueue();
  private readonly warnOf = (error: unknown): void => this.messages.warn(retell(error));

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
    Engine.prepare();
    const stored = await askStore<Record<string, unknown>>('preferences', this.messages).catch(this.warnOf);
    this.preferences = preferencesFrom(stored ?? {});
    this.applyPreferences();
    if (!about.book) await this.shelf.load().catch(this.warnOf);
    const first = about.book ?? (this.shelf.books.length === 0 ? about.welcomeBook : undefined);
    // The system may have asked for a book meanwhile.
    if (first && !this.isAskedToOpen) await this.openOrWarn(first);
    this.isOpening = false;
    this.changed();
    if (!this.preferences.hasStartedBefore) this.greet(first === about.welcomeBook);
  }

  async showShelf(): Promise<void> {
    await this.openings.run(() => this.closeBook());
    Engine.prepare();
    await this.shelf.load();
  }

  async openShelved({ book, shelf }: ShelvedBook, play = false): Promise<void> {
    try {
      await this.open(shelf.path, play ? book : undefined);
    } catch (error) {
      this.messages.warn(
        t('{title} cannot be opened. {cause} If it has moved, open it there: its place and marks are kept.', {
          title: book.title,
          cause: retell(error),
        }),
      );
    }
  }

  async resumeLast(): Promise<void> {
    if (this.book) return this.book.send({ kind: 'play' });
    if (this.shelf.last) return this.openShelved(this.shelf.last, true);
    this.messages.say(t('No book has been opened yet.'));
  }

  async closeBook(): Promise<void> {
    await this.book?.close();
    this.book = undefined;
  }

  whenNoDialog(): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (this.dialog) return;
        unsubscribe();
        resolve();
      };
      const unsubscribe = this.subscribe(check);
      check();
    });
  }

  /** If it rejects, the book that was open stays as it was. Given the book that is `expected` there, it plays. */
  open(path: string, expected?: BookIdentity): Promise<void> {
    this.isAskedToOpen = true;
    return this.openings.run(async () => {
      try {
        const located = await locateBook(path);
        if ('choices' in located) this.showDialog({ name: 'choose-book', choices: located.choices });
        else await this.openAt(located, expected);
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
    if (dialog?.name === 'open') Engine.prepare();
    this.dialog = dialog;
    this.messages.forgetWhatIsSaid();
    this.changed();
  }

  prefer(changes: Partial<Preferences>): void {
    this.preferences = preferencesFrom({ ...this.preferences, ...changes });
    this.applyPreferences();
    this.configurePlayer();
    this.savings.run(() => askStore('preferences', this.messages, changes)).catch(this.warnOf);
    this.changed();
  }

  configurePlayer(): void {
    void this.book?.send({ kind: 'configure', settings: this.playerSettings() });
  }

  /** How a Player starts in a book of which this is kept. */
  playerStart({ speed = 1, switches, lastMark: resume, use }: BookRecord): PlayerStart {
    return {
      settings: { ...this.playerSettings(), speed },
      switches,
      resume,
      use,
      languages: this.languages(),
    };
  }

  private languages(): string[] {
    return [this.preferences.language, ...navigator.languages].filter(Boolean);
  }

  private applyPreferences(): void {
    this.speaker.setVolume(this.preferences.volume);
    chooseLanguage(this.languages());
    applyDisplay(this.preferences);
  }

  /** It is spoken too, unless the reader came to hear a book of their own. */
  private greet(aloud: boolean): void {
    const text = t('To make Bellis speak its menus and messages, press F7.');
    this.messages.say(text);
    if (aloud) this.selfVoicing.speak([text]);
    this.prefer({ hasStartedBefore: true });
  }

  private playerSettings(): Omit<PlayerSettings, 'speed'> {
    const { pitchFollows, escapeDepth, structureCues, shortenSilences, pauseAfterPhrase } = this.preferences;
    const { syntheticVoice, rewindAfterPause } = this.preferences;
    const pauseAtHeading = this.sleepTimer.sleep === 'section';
    return {
      pitchFollows,
      escapeDepth,
      structureCues,
      shortenSilences,
      pauseAfterPhrase,
      syntheticVoice,
      rewindAfterPause,
      pauseAtHeading,
    };
  }

  private async openAt(location: OpenedBook, expected: BookIdentity | undefined): Promise<void> {
    if (expected) this.speaker.wake();
    const resumed = expected && !this.book ? await resumeEngine(location, expected, this) : undefined;
    const { engine, record } = resumed ?? (await openEngine(location, this));
    if (expected && !resumed) void engine.player.send({ kind: 'play' });
    await nextTask();
    const book = new OpenBook(location, engine, record, this);
    this.book = book;
    if (book.isBuiltIn) return;
    void record.change({
      kind: 'shelve',
      entry: { ...shelfEntryOf(engine.book, location.path), openedAt: new Date().toISOString() },
    });
    offerFoundMarks(book, this).catch(this.warnOf);
  }
}

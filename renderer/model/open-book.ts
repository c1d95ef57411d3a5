import type { OpenedBook } from '../../main/host-types.ts';
import type { Heading, Page } from '../../player-core/book/navigation.ts';
import type { Seconds } from '../../player-core/book/position.ts';
import type { Caret } from '../../player-core/playback/navigation/mark-locator.ts';
import { unitsOf } from '../../player-core/playback/navigation/units.ts';
import type {
  Destination,
  Direction,
  PlayerCommand,
  Unit,
} from '../../player-core/playback/player-command.ts';
import type { PlayerStatus } from '../../player-core/playback/player-status.ts';
import type { NamedSkippable } from '../../player-core/playback/resource-labels.ts';
import type { TextQueries } from '../../player-core/text/book-text.ts';
import { BookCheck } from '../check/book-check.ts';
import type { BookSummary } from '../engine/book-summary.ts';
import type { Engine } from '../engine/engine.ts';
import { fileUrl } from '../host/served-files.ts';
import { BookMarks } from '../marks/book-marks.ts';
import { LastMark } from '../marks/last-mark.ts';
import { BookSearch } from '../search/book-search.ts';
import { BookSound } from '../sound/book-sound.ts';
import type { App } from './app.ts';
import { handleNotice } from './notice-handler.ts';
import { wordWait } from './notice-wording.ts';
import type { SavedRecord } from './saved-record.ts';

/** About how long a page takes to draw a part of the text. */
const FIRST_TEXT_MS = 200;
const LONG_BOOK: Seconds = 3 * 3600;

/** What the view of the text does for commands. */
export interface TextPane {
  /** The ends of what the reader has selected. */
  selection(): readonly [Caret, Caret] | undefined;
  /** Makes the view follow the reading again. */
  follow(): void;
  /** Puts the screen reader's cursor on the current phrase, if the focus is in the text. Gives whether it moved. */
  placeCursor(fromAnywhere?: boolean): Promise<boolean>;
  readFromCursor(): void;
}

/** The page's view of the book that is open. It passes commands on, and keeps the Player's last status. */
export class OpenBook {
  status: PlayerStatus | undefined;
  skippables: readonly NamedSkippable[] = [];
  readonly summary: BookSummary;
  readonly text: TextQueries;
  readonly marks: BookMarks;
  readonly lastMark: LastMark;
  readonly units: readonly Unit[];
  /** What the Up and Down keys move by. */
  unit: Unit;
  textPane: TextPane | undefined;
  readonly search: BookSearch;
  readonly check: BookCheck;
  readonly sound: BookSound;

  constructor(
    readonly location: OpenedBook,
    private readonly engine: Engine,
    readonly record: SavedRecord,
    private readonly app: App,
  ) {
    this.summary = engine.book;
    this.text = engine.text;
    this.marks = new BookMarks(engine.player, record, app);
    this.sound = new BookSound(app.speaker, engine.player);
    this.lastMark = new LastMark(record);
    this.units = unitsOf(engine.book.navigation, engine.book.metadata.hasAudio, engine.book.texts.length > 0);
    this.search = new BookSearch(engine.player, this, app.messages);
    this.check = new BookCheck(engine.player, this, app);
    this.unit = this.units[0] ?? { kind: 'heading' };
    engine.listen((event) =>
      event.kind === 'status' ? this.update(event.status) : handleNotice(event.notice, this, app),
    );
    void this.marks.relist();
    void this.learnSkippables();
    void this.readTheRest();
  }

  get path(): string {
    return this.location.path;
  }

  get isLong(): boolean {
    return (this.summary.metadata.statedDuration ?? 0) > LONG_BOOK;
  }

  /** It comes with Bellis, and has no place on the bookshelf. */
  get isBuiltIn(): boolean {
    const { welcomeBook, guide } = this.app.about ?? {};
    return [welcomeBook, guide].includes(this.location.folder);
  }

  get isPlaying(): boolean {
    return this.status?.state.kind === 'playing';
  }

  get speed(): number {
    return this.status?.settings.speed ?? 1;
  }

  get heading(): Heading | undefined {
    return this.summary.navigation.headings[this.status?.heading ?? -1];
  }

  get page(): Page | undefined {
    return this.summary.navigation.pages[this.status?.page ?? -1];
  }

  isOn({ id, onByDefault }: NamedSkippable): boolean {
    return this.status?.switches[id] ?? onByDefault;
  }

  urlOf(path: string): string {
    return fileUrl(this.location.url, path);
  }

  /** Resolves once the command has taken effect, and the status shows it. */
  send(command: PlayerCommand): Promise<void> {
    this.app.speaker.wake();
    if (command.kind === 'go') this.textPane?.follow();
    return this.engine.player.send(command).then(() => this.engine.settled());
  }

  /** Resolves once the status is that of every command sent so far. */
  settled(): Promise<void> {
    return this.engine.settled();
  }

  move(unit: Unit, direction: Direction): void {
    void this.send({ kind: 'move', unit, direction });
  }

  go(to: Destination, play = false): void {
    void this.send({ kind: 'go', to, play });
  }

  /** The number of the entry of a navList that the reading has reached. */
  entryIn(list: number): Promise<number | undefined> {
    return this.engine.player.entryIn(list);
  }

  timeToNextHeading(): Promise<Seconds> {
    return this.engine.player.timeToNextHeading(this.speed);
  }

  /** Stops the sound, and saves the very place where it stopped. */
  async close(): Promise<void> {
    await this.engine.player.send({ kind: 'pause' });
    await this.engine.settled();
    await this.lastMark.save();
    this.check.stop();
    this.sound.close();
    this.engine.close();
  }

  /** In a long book, what is not needed for the first sound and the first text waits for them. */
  private async readTheRest(): Promise<void> {
    const [path] = this.summary.texts;
    if (this.isLong) {
      if (path) await this.text.prepare(path);
      await new Promise((resolve) => setTimeout(resolve, FIRST_TEXT_MS));
    }
    await this.engine.player.measure();
    await this.learnSkippables();
    if (path) await this.text.find(path, '', 0);
  }

  private async learnSkippables(): Promise<void> {
    this.skippables = await this.engine.player.skippables();
    this.app.changed();
  }

  private update(status: PlayerStatus): void {
    const { messages } = this.app;
    const before = this.status;
    this.status = status;
    const wait = wordWait(status.state);
    // The Player itself plays a recorded request for a disc.
    const isRecorded = status.state.kind === 'needs-media' && status.state.unit?.message?.audio;
    if (wait && status.state.kind !== before?.state.kind) messages.announce(wait, isRecorded ? [] : [wait]);
    this.sound.follow(this.isPlaying, wait !== undefined);
    this.lastMark.follow(status);
    if (before) this.remember(before, status);
    const { use } = status;
    if (use && use.plays !== before?.use?.plays) void this.record.change({ kind: 'use', use });
    this.app.changed();
  }

  private remember(before: PlayerStatus, { settings: { speed }, switches }: PlayerStatus): void {
    if (speed !== before.settings.speed) void this.record.change({ kind: 'speed', speed });
    for (const [id, on] of Object.entries(switches)) {
      if (on !== before.switches[id]) void this.record.change({ kind: 'switch', id, on });
    }
  }
}

import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals-core';
import type { OpenedBook } from '../../main/host-types.ts';
import type { Heading, Headway, Page, Seconds } from '../../player-core/book/index.ts';
import { isAnchored, type ListedMark } from '../../player-core/marks/index.ts';
import {
  type Caret,
  type Destination,
  type Direction,
  type NamedSkippable,
  type PlayerCommand,
  type PlayerEvent,
  type PlayerState,
  type PlayerStatus,
  type Unit,
  unitsOf,
} from '../../player-core/playback/index.ts';
import type { TextQueries } from '../../player-core/text/index.ts';
import { speaker } from '../audio/speaker.ts';
import { about, askHost } from '../base/host-client.ts';
import { fileUrl } from '../base/served-files.ts';
import { Cancelled, delay } from '../base/waiting.ts';
import { forwardingCalls } from '../base/worker-handle.ts';
import { Dialog, dialogs } from '../services/dialogs.ts';
import { messages } from '../services/messages.ts';
import type { SavedRecord } from '../services/store-client.ts';
import { type BookSummary, unpackNavigation } from './book-summary.ts';
import { BookWorkers } from './book-workers.ts';
import { LastMark } from './last-mark.ts';
import type { PlayerService } from './player.worker.ts';
import { playerSettings, playerStart } from './player-start.ts';

/** About how long a page takes to draw a part of the text. */
const FIRST_TEXT_MS = 200;
const CATCH_UP_MS = 1000;
const LONG_BOOK: Seconds = 3 * 3600;
/** A worker that is stuck must not keep its book from closing. */
const LONGEST_CLOSING_MS = 1500;

/** What the view of the text does for the commands of other features. */
export interface TextPane {
  /** The ends of what the reader has selected. */
  selection(): readonly [Caret, Caret] | undefined;
  /** Makes the view follow the reading again. */
  follow(): void;
  /** Puts the screen reader's cursor on the current phrase, if the focus is in the text. Gives whether it moved. */
  placeCursor(fromAnywhere?: boolean): Promise<boolean>;
  readFromCursor(): void;
}

/** One open book: its workers, its position, its marks and its dialogs. It ends as a whole. */
export class BookSession {
  readonly status = signal<PlayerStatus | undefined>(undefined);
  readonly skippables = signal<readonly NamedSkippable[]>([]);
  /** The marks of the record, in reading order, and in the terms of the book as it is now. */
  readonly marks = signal<readonly ListedMark[]>([]);
  /** Of a PDF or a scan: how far it has been worked out. */
  readonly headway = signal<Headway | undefined>(undefined);
  /** What the Up and Down keys move by. */
  readonly unit: Signal<Unit>;
  /** A call to either starts new workers, at the same place, if the last ones have died. */
  readonly player = forwardingCalls<PlayerService>((name, args) => this.call('player', name, args));
  readonly text = forwardingCalls<TextQueries>((name, args) => this.call('text', name, args));
  textPane: TextPane | undefined;
  private readonly latestSummary: Signal<BookSummary>;
  private readonly unitsNow = computed(() => {
    const { navigation, metadata, texts } = this.summary;
    return unitsOf(navigation, metadata.hasAudio, texts.length > 0);
  });
  private readonly lastMark: LastMark;
  private readonly stateKind = computed(() => this.status.value?.state.kind ?? 'paused');
  private readonly isArriving = computed(() => {
    const state = this.status.value?.state;
    return state?.kind === 'needs-media' && state.isArriving === true;
  });
  private readonly listeners: ((event: PlayerEvent) => void)[] = [];
  private readonly ending = new AbortController();
  private readonly finishing = new Set<Promise<unknown>>();
  private restarting: Promise<void> | undefined;

  constructor(
    readonly location: OpenedBook,
    summary: BookSummary,
    readonly record: SavedRecord,
    private workers: BookWorkers,
  ) {
    this.latestSummary = signal(summary);
    this.lastMark = new LastMark(record, (point) => this.workers.player.anchorLastMark(point));
    this.unit = signal(this.units[0] ?? { kind: 'heading' });
    const settings = computed(() => JSON.stringify(playerSettings()));
    const marks = computed(() => JSON.stringify(record.value.marks));
    this.onChange(settings, () => this.send({ kind: 'configure', settings: playerSettings() }));
    this.onChange(marks, () => this.listMarks());
  }

  /** The navigation of a PDF or a scan grows as its pages are read. */
  get summary(): BookSummary {
    return this.latestSummary.value;
  }

  get units(): readonly Unit[] {
    return this.unitsNow.value;
  }

  get hasEnded(): boolean {
    return this.ending.signal.aborted;
  }

  get isLong(): boolean {
    return (this.summary.metadata.statedDuration ?? 0) > LONG_BOOK;
  }

  /** The book comes with Bellis, and has no place on the bookshelf. */
  get isBuiltIn(): boolean {
    return [about.value?.welcomeBook, about.value?.guide].includes(this.location.folder);
  }

  get state(): PlayerState['kind'] {
    return this.stateKind.value;
  }

  get isPlaying(): boolean {
    return this.state === 'playing';
  }

  /** Reading is on, but waits for a part of a loan that has not been downloaded, or a page that has not been recognised. */
  get awaitsDownload(): boolean {
    return this.isArriving.value;
  }

  get speed(): number {
    return this.status.value?.settings.speed ?? 1;
  }

  get heading(): Heading | undefined {
    return this.summary.navigation.headings[this.status.value?.heading ?? -1];
  }

  get page(): Page | undefined {
    return this.summary.navigation.pages[this.status.value?.page ?? -1];
  }

  /** Takes the loudspeaker. A book that plays gets its sound under way before anything else takes the processor. */
  async begin(plays: boolean): Promise<void> {
    this.workers.connect(
      (event) => this.receive(event),
      (error) => this.noteDeath(error),
    );
    if (plays) await this.send({ kind: 'play' }).catch(messages.warnOf);
    Promise.all([this.listMarks(), this.learnSkippables(), this.readTheRest()]).catch((error: unknown) => {
      if (this.workers.isAlive) messages.warnOf(error);
    });
  }

  urlOf(path: string): string {
    return fileUrl(this.location.url, path);
  }

  listen(listener: (event: PlayerEvent) => void): void {
    this.listeners.push(listener);
  }

  onEnd(cleanUp: () => void): void {
    this.ending.signal.addEventListener('abort', cleanUp);
  }

  /** Resolves once the command has taken effect, and the status shows it. */
  async send(command: PlayerCommand): Promise<void> {
    speaker.wake();
    if (command.kind === 'go') this.textPane?.follow();
    await this.player.send(command);
    await this.settled();
  }

  /** Resolves once the status is that of every command sent so far. */
  settled(): Promise<void> {
    return this.workers.settled();
  }

  move(unit: Unit, direction: Direction): Promise<void> {
    return this.send({ kind: 'move', unit, direction });
  }

  go(to: Destination, play = false): void {
    this.send({ kind: 'go', to, play }).catch(messages.warnOf);
  }

  /** Makes the sound safe from work that will load the processor. Gives a function to call when that is over. */
  async protectSound(): Promise<() => void> {
    return (await this.workers.sound?.protect()) ?? (() => {});
  }

  /** Keeps the workers until some short work is done, such as placing a mark that the reader has just asked for. */
  finishBeforeClosing<Result>(work: Promise<Result>): Promise<Result> {
    this.finishing.add(work);
    return work.finally(() => this.finishing.delete(work));
  }

  savePlace(): void {
    this.lastMark.save();
  }

  /** Stops the sound, and keeps the very place where it stopped. It never rejects. */
  async pauseAndSave(): Promise<void> {
    const { workers } = this;
    const pausing = workers.player
      .send({ kind: 'pause' })
      .then(() => workers.settled())
      .then(() => this.lastMark.whenAnchored());
    await Promise.race([Promise.allSettled([pausing, ...this.finishing]), delay(LONGEST_CLOSING_MS)]);
    this.savePlace();
  }

  /** Only `books` calls this, once the reader has been asked about any unsaved work. */
  async close(): Promise<void> {
    this.ending.abort();
    dialogs.closeWithoutAsking(({ owner }) => owner === this);
    await this.pauseAndSave();
    this.workers.end();
    messages.endWarnings(this);
    releaseBook(this.location);
  }

  private async call(worker: 'player' | 'text', name: string, args: unknown[]): Promise<unknown> {
    if (!this.workers.isAlive) {
      if (this.hasEnded) throw new Cancelled();
      this.restarting ??= this.restart().finally(() => {
        this.restarting = undefined;
      });
      await this.restarting;
    }
    return Reflect.get(this.workers[worker], name)(...args);
  }

  private async restart(): Promise<void> {
    const workers = new BookWorkers();
    try {
      await workers.read(this.location);
      await workers.start(playerStart(this.record.value));
      if (this.hasEnded) throw new Cancelled();
    } catch (error) {
      workers.end();
      throw error;
    }
    this.workers = workers;
    messages.endWarnings(this);
    await this.begin(false);
  }

  private noteDeath(error: Error): void {
    const status = this.status.peek();
    if (status) {
      const state = { kind: 'paused', at: status.state.at } as const;
      this.receive({ kind: 'status', status: { ...status, state, isPrompting: false } });
    }
    messages.warnOf(error, this);
  }

  /** Runs work after each change of a value, until the session ends. */
  private onChange(value: ReadonlySignal<string>, work: () => Promise<unknown>): void {
    let last = value.peek();
    const stop = value.subscribe((next) => {
      if (next !== last) work().catch(messages.warnOf);
      last = next;
    });
    this.onEnd(stop);
  }

  private async listMarks(): Promise<void> {
    const { marks } = this.record.value;
    const listed = await this.player.setMarks(marks);
    // A long list may be overtaken by a later, shorter one.
    if (JSON.stringify(marks) === JSON.stringify(this.record.value.marks)) this.marks.value = listed;
    await this.anchorTheRest(listed);
  }

  /** A mark may have been saved while its text or its disc was out of reach. */
  private async anchorTheRest(listed: readonly ListedMark[]): Promise<void> {
    for (const { mark } of listed.filter((one) => one.standing === 'found' && !isAnchored(one.mark.start))) {
      const { start, end } = await this.player.anchor(mark);
      const current = this.record.value.marks.find(({ id }) => id === mark.id);
      if (current && isAnchored(start) && !isAnchored(current.start))
        void this.record.change({ kind: 'put-mark', mark: { ...current, start, end }, was: current });
    }
  }

  private async learnSkippables(): Promise<void> {
    this.skippables.value = await this.player.skippables();
  }

  /** In a long book, what is not needed for the first sound and the first text waits for them. */
  private async readTheRest(): Promise<void> {
    const { player, text } = this.workers;
    const [path] = this.summary.texts;
    if (this.isLong) {
      if (path) await text.prepare(path);
      await delay(FIRST_TEXT_MS);
    }
    if (this.summary.metadata.hasOriginalPages) await this.catchUp(player);
    await player.measure();
    // The marks have been listed without their times.
    if (this.record.value.marks.length > 0) await this.listMarks();
    await this.learnSkippables();
    if (path) await text.find(path, '', 0);
  }

  /** Resolves once all the pages have been read. The first sound has the processor first. */
  private async catchUp(player: BookWorkers['player']): Promise<void> {
    for (await delay(FIRST_TEXT_MS); ; await delay(CATCH_UP_MS)) {
      const { headway, navigation } = await player.catchUp();
      if (navigation)
        this.latestSummary.value = { ...this.summary, navigation: unpackNavigation(navigation) };
      const hasMoved = navigation || JSON.stringify(headway) !== JSON.stringify(this.headway.peek());
      this.headway.value = headway;
      if (hasMoved) await Promise.all([player.refresh(), this.learnSkippables()]);
      if (hasMoved && this.marks.peek().some(({ standing }) => standing === 'away')) await this.listMarks();
      if (headway?.isWhole !== false) return;
    }
  }

  private receive(event: PlayerEvent): void {
    if (event.kind === 'status') this.follow(event.status);
    if (!this.hasEnded) for (const listener of this.listeners) listener(event);
  }

  private follow(status: PlayerStatus): void {
    const before = this.status.peek();
    const { state, settings, switches, use } = status;
    this.status.value = status;
    this.workers.sound?.follow(state.kind);
    this.lastMark.follow(status);
    if (use && use.plays !== before?.use?.plays) void this.record.change({ kind: 'use', use });
    if (!before) return;
    if (settings.speed !== before.settings.speed)
      void this.record.change({ kind: 'speed', speed: settings.speed });
    for (const [id, on] of Object.entries(switches)) {
      if (on !== before.switches[id]) void this.record.change({ kind: 'switch', id, on });
    }
  }
}

/** Tells the host that it may let the book go. A host that does not hear this lets it go after two more. */
export function releaseBook({ id }: OpenedBook): void {
  askHost('POST books/close', { id }).catch(() => {});
}

/** A dialog about one book. It works on that book's session whatever is opened meanwhile, and ends with it. */
export abstract class BookDialog extends Dialog {
  constructor(protected readonly session: BookSession) {
    super(session);
  }
}

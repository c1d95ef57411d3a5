import { wrap } from 'comlink';
import type { OpenedBook } from '../../main/host-types.ts';
import { preloadDecoders, prepareDecoder, useAacDecoder } from '../../player-core/audio/index.ts';
import type { Headway, Seconds, Use } from '../../player-core/book/index.ts';
import {
  factsOf,
  type PhraseFacts,
  type Spot,
  type Waveform,
  waveformAt,
} from '../../player-core/check/index.ts';
import { openBook, preloadAudiobookReaders, preloadReaders } from '../../player-core/formats/index.ts';
import { identify, SoundPrints } from '../../player-core/identity/index.ts';
import { type ListedMark, listMarks, MarkFinder, marksByReference } from '../../player-core/marks/index.ts';
import {
  type Caret,
  locatorOf,
  type NamedSkippable,
  Player,
  type PlayerCommand,
  type PlayerEvent,
  type PlayerSettings,
  ReadingOrder,
  SkipSwitches,
  Timeline,
  timeToNextHeading,
} from '../../player-core/playback/index.ts';
import { type SearchResult, searchBook } from '../../player-core/search/index.ts';
import type { Mark, Point } from '../../player-core/store/index.ts';
import type { TextQueries } from '../../player-core/text/index.ts';
import { SpeakerOutput } from '../audio/speaker-output.ts';
import type { OutletName } from '../audio/speaker-protocol.ts';
import { hostVoiceEngine } from '../audio/voice-engine.ts';
import { borrowVoices } from '../audio/voices-port.ts';
import { findWebAacDecoder } from '../audio/web-aac-decoder.ts';
import { ServedFiles } from '../base/served-files.ts';
import { delay } from '../base/waiting.ts';
import { serveToPage } from '../base/worker-handle.ts';
import { type PackedSummary, packNavigation, packSummary } from './book-summary.ts';
import { Outbox } from './outbox.ts';
import { WorkerWordFinder } from './word-finder.ts';

export interface PlayerStart {
  readonly settings: Partial<PlayerSettings>;
  readonly switches: Readonly<Record<string, boolean>>;
  readonly languages: readonly string[];
  readonly resume: Point | undefined;
  readonly use: Use | undefined;
  /** The address of the page, from which the host's are found. */
  readonly page: string;
}

/** Each PlayerEvent is posted to `events`, and whatever comes in there is sent back. */
type Ports = Readonly<Record<'speaker' | 'voices' | 'text' | 'events', MessagePort>>;

const LOOK_FOR_MEDIA_MS = 1000;
/** How long the first sound may have the processor and the disk to itself, before the book is shown. */
const HEAD_START_MS = 100;
/** Long enough for the sound that a command starts to be under way. */
const IDLE_MS = 250;

/** The page calls `read`, then `start`, and only then the rest. */
class PlayerService {
  private timeline!: Timeline;
  private prints!: SoundPrints;
  private edition = '';
  private finder!: MarkFinder;
  private latestMarks: readonly Mark[] = [];
  private url = '';
  private output!: SpeakerOutput;
  private player!: Player;
  private outbox!: Outbox;
  /** Work on the whole book waits for this, so that a command has the processor. */
  private urgent = Promise.resolve();
  private lookingForMedia: ReturnType<typeof setTimeout> | undefined;

  async read({ url, mainFile, path }: OpenedBook): Promise<PackedSummary> {
    this.url = url;
    const book = await openBook(new ServedFiles(url), mainFile, {
      readsLate: true,
      takesEarlyNavigation: true,
    });
    this.timeline = new Timeline(book, { waitsForMedia: true });
    this.prints = new SoundPrints(book);
    const identity = await identify(this.timeline, this.prints, path);
    this.edition = identity.edition.id;
    return packSummary(book, identity);
  }

  async start(
    { switches, resume, page, ...options }: PlayerStart,
    sampleRate: number,
    ports: Ports,
  ): Promise<void> {
    const { timeline, prints, edition } = this;
    const order = new ReadingOrder(timeline, new SkipSwitches(timeline.book, Object.entries(switches)));
    this.outbox = new Outbox(ports.events, () => this.output.whenUnderWay());
    this.output = new SpeakerOutput(ports.speaker, sampleRate);
    const text = wrap<TextQueries>(ports.text);
    const voices = borrowVoices(ports.voices, hostVoiceEngine(page));
    this.player = await Player.open(order, {
      ...options,
      resume:
        resume && (await new MarkFinder(locatorOf(timeline, text), prints, edition).findLastMark(resume)),
      output: this.output,
      soundFiles: new ServedFiles(this.url, true),
      text,
      voices,
      words: new WorkerWordFinder(this.url, voices, () => this.output.whenUnderWay()),
      clock: Date.now,
      delay: (seconds) => delay(1000 * seconds),
      onEvent: (event) => {
        this.outbox.add(event);
        this.watchForMedia(event);
      },
    });
    this.finder = new MarkFinder(this.player.navigation.points, prints, edition);
    void this.player.prepareVoice();
    await Promise.race([this.player.prepareSound(), delay(HEAD_START_MS)]);
  }

  /** For a book that is still being worked out. The navigation comes as JSON, and only if it has changed. */
  async catchUp(): Promise<{ headway: Headway | undefined; navigation: string | undefined }> {
    const { book } = this.timeline;
    const before = book.navigation;
    await book.catchUp?.();
    const { headway } = book;
    return { headway, navigation: book.navigation === before ? undefined : packNavigation(book.navigation) };
  }

  /** Sends the status afresh, with any findings that have come. */
  refresh(): Promise<void> {
    return this.player.refresh();
  }

  measure(): Promise<void> {
    return this.player.measure(() => delay(0).then(() => this.urgent));
  }

  send(command: PlayerCommand): Promise<void> {
    this.urgent = delay(IDLE_MS);
    setTimeout(prepareDecoder, IDLE_MS);
    return this.player.send(command);
  }

  skippables(): Promise<NamedSkippable[]> {
    return this.player.labels.skippables();
  }

  async entryIn(list: number): Promise<number | undefined> {
    return this.player.navigation.navigator.list(list).indexAt((await this.player.now()).phrase);
  }

  search(query: string): Promise<SearchResult[]> {
    return searchBook(query, this.player.navigation);
  }

  timeToNextHeading(speed: number): Promise<Seconds> {
    return timeToNextHeading(this.player, speed);
  }

  waveform(spot: Spot): Promise<Waveform | undefined> {
    return waveformAt(this.player.order.timeline, spot);
  }

  async inspect(): Promise<PhraseFacts> {
    return factsOf((await this.player.now()).phrase);
  }

  async pointNow(): Promise<Point> {
    return this.player.navigation.points.pointOf(await this.player.now());
  }

  /** From a point to the current place, or from one caret to another. */
  async highlightEnds(
    from: Point | readonly [Caret, Caret],
  ): Promise<{ start: Point; end: Point } | undefined> {
    const { points } = this.player.navigation;
    const [one, other] = await Promise.all(
      'ref' in from
        ? [points.placeOf(from), this.player.now()]
        : from.map((caret, at) => points.placeAtCaret(caret, at > 0)),
    );
    return one && other && points.endsOf(one, other);
  }

  async setMarks(marks: readonly Mark[]): Promise<ListedMark[]> {
    this.latestMarks = marks;
    const listed = await listMarks(marks, this.finder);
    const reachable = listed.flatMap(({ mark, standing }) => (standing === 'lost' ? [] : mark));
    if (this.latestMarks === marks) this.player.navigation.navigator.marks = reachable;
    return listed;
  }

  canReach(file: string): Promise<boolean> {
    return this.timeline.canReach(file);
  }

  marksByReference(marks: readonly Mark[]): Promise<Mark[]> {
    return marksByReference(marks, this.finder);
  }

  anchor(mark: Mark): Promise<Mark> {
    return this.finder.anchor(mark);
  }

  anchorLastMark(point: Point): Promise<Point> {
    return this.finder.anchorLastMark(point);
  }

  findLastMark(point: Point): Promise<Point> {
    return this.finder.findLastMark(point);
  }

  setLatency(seconds: number): void {
    this.output.quick.latency = seconds;
  }

  setSeen(isSeen: boolean): void {
    this.outbox.setSeen(isSeen);
    this.player.setSeen(isSeen);
  }

  restartSound(): Promise<void> {
    return this.player.restartSound();
  }

  addSteadyOutlet(port: MessagePort): void {
    this.output.addSteadyOutlet(port);
  }

  moveSound(to: OutletName, steadyLatency: number): Promise<boolean> {
    return this.output.moveTo(to, steadyLatency);
  }

  /** Each look ends in a status, which starts the next if the Player is still waiting. */
  private watchForMedia(event: PlayerEvent): void {
    if (event.kind !== 'status') return;
    clearTimeout(this.lookingForMedia);
    const wasWaiting = this.lookingForMedia !== undefined;
    this.lookingForMedia = undefined;
    if (event.status.state.kind !== 'needs-media') return;
    // The first look is what has a scanned page recognised next.
    const isUrgent = !wasWaiting && this.timeline.book.metadata.hasOriginalPages;
    this.lookingForMedia = setTimeout(
      () => void this.send({ kind: 'look-for-media' }),
      isUrgent ? 0 : LOOK_FOR_MEDIA_MS,
    );
  }
}

export type { PlayerService };

serveToPage(new PlayerService());
useAacDecoder(findWebAacDecoder);
// A failure here is met again, and told, by the book that it matters to.
Promise.all([preloadReaders(), preloadDecoders()])
  .then(preloadAudiobookReaders)
  .catch(() => {});

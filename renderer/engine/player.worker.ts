import { expose, wrap } from 'comlink';
import type { OpenedBook } from '../../main/host-types.ts';
import { useAacDecoder } from '../../player-core/audio/mp4/aac-decoder.ts';
import { prepareDecoder } from '../../player-core/audio/mpeg/frame-decoder.ts';
import type { Book } from '../../player-core/book/book.ts';
import type { Use } from '../../player-core/book/copy-guard.ts';
import type { Seconds } from '../../player-core/book/position.ts';
import type { Waveform } from '../../player-core/check/audio/waveform.ts';
import { waveformAt } from '../../player-core/check/audio/waveform.ts';
import type { Spot } from '../../player-core/check/check-result.ts';
import type { PhraseFacts } from '../../player-core/check/phrase-facts.ts';
import { factsOf } from '../../player-core/check/phrase-facts.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { type ListedMark, listMarks } from '../../player-core/marks/mark-list.ts';
import type { Caret } from '../../player-core/playback/navigation/mark-locator.ts';
import { Player } from '../../player-core/playback/player.ts';
import type { PlayerCommand } from '../../player-core/playback/player-command.ts';
import type { PlayerEvent } from '../../player-core/playback/player-event-queue.ts';
import type { PlayerSettings } from '../../player-core/playback/player-settings.ts';
import { ReadingOrder } from '../../player-core/playback/reading-order.ts';
import type { NamedSkippable } from '../../player-core/playback/resource-labels.ts';
import { SkipSwitches } from '../../player-core/playback/skip-switches.ts';
import { timeToNextHeading } from '../../player-core/playback/sleep.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import type { SearchResult } from '../../player-core/search/search-book.ts';
import { searchBook } from '../../player-core/search/search-book.ts';
import type { Mark, Point } from '../../player-core/store/book-record.ts';
import type { TextQueries } from '../../player-core/text/book-text.ts';
import { ServedFiles } from '../host/served-files.ts';
import { Latch } from '../sound/latch.ts';
import { SpeakerOutput } from '../sound/speaker-output.ts';
import type { OutletName } from '../sound/speaker-protocol.ts';
import { findWebAacDecoder } from '../sound/web-aac-decoder.ts';
import { borrowVoices } from '../speech/voices-port.ts';
import type { PackedSummary } from './book-summary.ts';
import { packSummary } from './book-summary.ts';
import { Outbox } from './outbox.ts';
import { practisePlaying } from './practise-playing.ts';
import { warmUp } from './warm-up.ts';

export interface PlayerStart {
  readonly settings: PlayerSettings;
  readonly switches: Readonly<Record<string, boolean>>;
  readonly languages: readonly string[];
  readonly resume: Point | undefined;
  readonly use: Use | undefined;
}

/** Each PlayerEvent is posted to `events`, and whatever comes in there is sent back. */
type Ports = Readonly<Record<'speaker' | 'voices' | 'text' | 'events', MessagePort>>;

const LOOK_FOR_MEDIA_MS = 1000;
/** The navigation waits no longer than this for a sound, which may never come. */
const LONGEST_OPENING_MS = 400;
/** Long enough for the sound that a command starts to be under way. */
const IDLE_MS = 250;

const stopWarmingUp = warmUp(practisePlaying);

/** The page calls `read`, then `start`, and only then the rest. */
class PlayerService {
  private book!: Book;
  private output!: SpeakerOutput;
  private player!: Player;
  private readonly firstSound = new Latch();
  private outbox!: Outbox;
  private lookingForMedia: ReturnType<typeof setTimeout> | undefined;

  /** If the sound comes first, the summary may lack what the navigation file adds. */
  async read({ url, mainFile }: OpenedBook, soundComesFirst: boolean): Promise<PackedSummary> {
    stopWarmingUp();
    const navigationAfter = soundComesFirst ? this.firstSound.released : undefined;
    this.book = await openBook(new ServedFiles(url), mainFile, { navigationAfter });
    return this.summary();
  }

  summary(): PackedSummary {
    return packSummary(this.book);
  }

  /** Gives false if the sound began on a guess about the navigation file that proved wrong. */
  async start(
    { switches, ...options }: PlayerStart & { plays: boolean },
    sampleRate: number,
    ports: Ports,
  ): Promise<boolean> {
    const { book } = this;
    const order = new ReadingOrder(
      new Timeline(book, { waitsForMedia: true }),
      new SkipSwitches(book, Object.entries(switches)),
    );
    this.outbox = new Outbox(ports.events, () => this.output.whenUnderWay());
    this.output = new SpeakerOutput(ports.speaker, sampleRate);
    void this.output.whenFirstHeard.then(this.firstSound.release);
    setTimeout(this.firstSound.release, LONGEST_OPENING_MS);
    const text = wrap<TextQueries>(ports.text);
    // The text is read on the other core while this thread reads the navigation.
    const [path = '', ...others] = book.texts;
    if (book.whenWhole && path && others.length === 0)
      void this.firstSound.released.then(() => text.prepare(path));
    this.player = await Player.open(order, {
      ...options,
      output: this.output,
      text,
      voices: borrowVoices(ports.voices),
      clock: Date.now,
      onEvent: (event) => {
        this.outbox.add(event);
        this.watchForMedia(event);
      },
    });
    await book.whenWhole;
    return !(book.whenWhole && order.switches.wasMisled);
  }

  measure(): Promise<void> {
    return this.player.measure();
  }

  send(command: PlayerCommand): Promise<void> {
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
        : from.map((caret) => points.placeAtCaret(caret)),
    );
    return one && other && points.endsOf(one, other);
  }

  setMarks(marks: readonly Mark[]): Promise<ListedMark[]> {
    this.player.navigation.navigator.marks = marks;
    return listMarks(marks, this.player.navigation.points);
  }

  setLatency(seconds: number): void {
    this.output.quick.latency = seconds;
  }

  setSeen(isSeen: boolean): void {
    this.outbox.setSeen(isSeen);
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
    if (event.status.state.kind !== 'needs-media') return;
    this.lookingForMedia = setTimeout(() => void this.send({ kind: 'look-for-media' }), LOOK_FOR_MEDIA_MS);
  }
}

export type { PlayerService };

expose(new PlayerService());
useAacDecoder(findWebAacDecoder);

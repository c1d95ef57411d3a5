import type { AudioLibrary } from '../../audio/audio-library.ts';
import type { AudioOutput } from '../../audio/audio-output.ts';
import { isOutOfReach } from '../../book/book-error.ts';
import type { CodedMessage } from '../../book/coded-message.ts';
import type { MediaAway } from '../../book/media-unit.ts';
import type { Seconds } from '../../book/position.ts';
import type { Phrase } from '../../book/section.ts';
import { advanced, type Place } from '../place.ts';
import type { PromptPart } from '../player-command.ts';
import type { PlayerSettings } from '../player-settings.ts';
import type { ReadingOrder } from '../reading-order.ts';
import { pausingAt, pausingAtChange, whileAllowed, withoutWaiting } from './auto-pause.ts';
import { Narration } from './narration.ts';
import type { PlaybackItem } from './playback-item.ts';
import { type Cue, PlaybackStream } from './playback-stream.ts';
import { samplesOf } from './samples.ts';
import { withShortSilences } from './short-silences.ts';
import type { ReadingFeed, SyntheticReader } from './synthetic-reader.ts';

export type TransportState =
  | { readonly kind: 'paused' | 'playing' | 'ended'; readonly at: Place }
  /** `at` is the phrase heard last, and `next` is where reading goes on. */
  | {
      readonly kind: 'producer-pause';
      readonly at: Place;
      readonly next: Place;
      readonly resumesAfter: Seconds | undefined;
    }
  | { readonly kind: 'needs-media'; readonly at: Place; readonly away: MediaAway };

const WORD_SECONDS = 0.6;
/** How many phrases after the current one a natural voice is told of. */
const PHRASES_AHEAD = 3;

interface PlayOptions {
  readonly prelude?: readonly PromptPart[];
  readonly shown?: Place | undefined;
  readonly until?: Place | undefined;
}

type Source = AsyncIterable<PlaybackItem> | Iterable<PlaybackItem>;

export interface TransportParts {
  readonly order: ReadingOrder;
  readonly audio: AudioLibrary;
  readonly output: AudioOutput;
  /** Reading ends after this phrase. */
  readonly last: Phrase | undefined;
  readonly unattended: boolean;
  readonly synthetic: SyntheticReader | undefined;
  headingOf(phrase: Phrase): Promise<unknown>;
  wordChangesIn(place: Place, length: Seconds): readonly Seconds[];
  whyBarred(): CodedMessage | undefined;
  /** Called after each change of state that the sound itself brings about. */
  onCue(cue: Cue): void;
}

/** Starts and stops the sound, and follows it. Its methods must be called one at a time. */
export class Transport {
  state: TransportState;
  /** A prompt or a label has been started, and has been neither heard to its end nor cut off. */
  isPrompting = false;
  private run: PlaybackStream | undefined;
  /** Counts the times that the sound has been stopped or started. */
  private changes = 0;
  private heardTo: Place;
  /** A file is out of reach, and nothing after it sounds. */
  private isCutOff = false;

  constructor(
    private readonly parts: TransportParts,
    start: Place,
    public settings: PlayerSettings,
  ) {
    this.state = { kind: 'paused', at: start };
    this.heardTo = start;
  }

  /** A producer pause counts, since the book is waiting to go on. */
  get isReading(): boolean {
    return this.state.kind === 'playing' || this.state.kind === 'producer-pause';
  }

  /** The place to the sample, without stopping. */
  async now(): Promise<Place> {
    const exact = this.state.kind === 'playing' ? await this.run?.now() : undefined;
    return exact ?? this.state.at;
  }

  /** `shown` is the place in the status until the sound begins. At `until` the reading pauses. */
  playFrom(place: Place, { prelude = [], shown = place, until }: PlayOptions = {}): void {
    this.restAt(place, { kind: 'playing', at: shown });
    const sourcesFor = (feed: ReadingFeed): Source[] => {
      const items = this.itemsFrom(place, feed);
      return [until ? pausingAt(until, items) : items];
    };
    this.start(prelude, sourcesFor, (cue) => this.follow(cue));
  }

  playSamples(first: Place, places: AsyncIterable<Place>): void {
    this.restAt(first, { kind: 'playing', at: first });
    this.start(
      [],
      (feed) => [samplesOf(places, (place) => this.itemsFrom(place, feed))],
      (cue) => this.follow(cue),
    );
  }

  /** Plays what is no part of the reading. If it was playing, the reading goes on after them. */
  async say(parts: readonly PromptPart[]): Promise<void> {
    if (this.state.kind === 'playing') {
      await this.pause();
      const { at } = this.state;
      // A spoken prompt may break into a word, so the narrator says that word again.
      const again = parts.some((part) => 'words' in part) ? Math.min(at.offset, WORD_SECONDS) : 0;
      return this.playFrom({ ...at, offset: at.offset - again }, { prelude: parts });
    }
    if (this.state.kind === 'producer-pause' && this.state.resumesAfter !== undefined)
      return this.restartWait(parts);
    this.start(
      parts,
      () => [],
      (cue) => cue.kind !== 'end' && this.parts.onCue(cue),
    );
  }

  /** Lets a timed pause run on, and makes afresh what is queued after it. */
  async restartWait(prelude: readonly PromptPart[] = []): Promise<void> {
    const { state } = this;
    if (state.kind !== 'producer-pause' || state.resumesAfter === undefined) return;
    const left = Math.max(0, state.resumesAfter - ((await this.run?.secondsIntoCue()) ?? 0));
    const wait: PlaybackItem = { kind: 'pause', pause: { resumesAfter: left }, next: state.next };
    this.start(
      prelude,
      (feed) => [[wait], this.itemsFrom(state.next, feed)],
      (cue) => this.follow(cue),
    );
  }

  restAt(place: Place, state: TransportState = { kind: 'paused', at: place }): void {
    void this.run?.stop();
    this.run = undefined;
    this.changes += 1;
    this.isPrompting = false;
    this.isCutOff = false;
    this.heardTo = place;
    this.state = state;
  }

  /** Stops at the very sample that was last heard. */
  async pause(): Promise<void> {
    const { run, state } = this;
    this.run = undefined;
    const stopped = await run?.stop();
    const place = stopped ?? (state.kind === 'producer-pause' ? state.next : state.at);
    // In a producer pause the place is the end of the phrase before it.
    this.restAt(
      place.after && place.phrase === this.heardTo.phrase ? { ...place, offset: this.heardTo.offset } : place,
    );
  }

  /** Has a natural voice make the sound that playing would start with. */
  async prepareNaturalVoice(): Promise<void> {
    const { kind, at } = this.state;
    if (kind === 'paused' && this.isSynthetic(at.phrase))
      await this.parts.synthetic?.prepareNatural(at, this.feed());
  }

  isSynthetic({ text, clips }: Phrase): boolean {
    return text !== undefined && (clips.length === 0 || this.settings.syntheticVoice);
  }

  /** It has stopped as soon as the sound is next stopped or started. */
  private feed(): ReadingFeed {
    const { changes } = this;
    return {
      speed: this.settings.speed,
      hasStopped: () => this.changes !== changes,
      queuedSeconds: async () => (await this.run?.queuedSeconds()) ?? 0,
      placesAfter: (place) => this.syntheticAfter(place),
    };
  }

  private async syntheticAfter(from: Place): Promise<Place[]> {
    const places: Place[] = [];
    for await (const step of this.parts.order.steps(from, this.parts.last)) {
      if (step.kind === 'phrase' && step.place.phrase !== from.phrase) places.push(step.place);
      if (places.length === PHRASES_AHEAD) break;
    }
    return places.filter(({ phrase }) => this.isSynthetic(phrase) && phrase.text !== from.phrase.text);
  }

  private narration(feed: ReadingFeed): Narration {
    const { audio, order, synthetic } = this.parts;
    return new Narration(audio, order.timeline, synthetic, this.settings.syntheticVoice, feed);
  }

  private itemsFrom(place: Place, feed: ReadingFeed): AsyncIterable<PlaybackItem> {
    const { order, last, unattended } = this.parts;
    let items = whileAllowed(this.narration(feed).of(order.steps(place, last)), this.parts.whyBarred);
    if (unattended) items = withoutWaiting(items);
    if (this.settings.shortenSilences) items = withShortSilences(items);
    if (this.settings.pauseAfterPhrase) items = pausingAtChange(items, (phrase) => phrase);
    if (this.settings.pauseAtHeading) items = pausingAtChange(items, this.parts.headingOf);
    return items;
  }

  private start(
    prompt: readonly PromptPart[],
    sourcesFor: (feed: ReadingFeed) => Source[],
    onCue: (cue: Cue) => void,
  ): void {
    void this.run?.stop();
    this.changes += 1;
    const feed = this.feed();
    this.isPrompting = prompt.length > 0;
    const prelude: Source[] = this.isPrompting
      ? [this.narration(feed).aside(prompt), [{ kind: 'prompt-end' }]]
      : [];
    const run: PlaybackStream = new PlaybackStream(
      this.parts.output,
      this.settings,
      inTurn([...prelude, ...sourcesFor(feed)]),
      (cue) => {
        if (this.run !== run) return;
        if (cue.kind === 'prompt-end' || cue.kind === 'failure') this.isPrompting = false;
        onCue(cue);
      },
      this.parts.wordChangesIn,
    );
    this.run = run;
  }

  private follow(given: Cue): void {
    const { heardTo } = this;
    // The rest of the book may come back, so the listener has not finished it, and keeps their place.
    const cue: Cue =
      given.kind === 'end' && this.isCutOff && !this.parts.unattended ? { kind: 'halt' } : given;
    switch (cue.kind) {
      case 'sound':
        this.isCutOff = false;
        this.heardTo = advanced(cue.place, cue.length);
        this.state = { kind: 'playing', at: cue.place };
        break;
      case 'word':
        this.state = { kind: 'playing', at: cue.place };
        break;
      case 'pause':
        this.state = { kind: 'producer-pause', at: heardTo, next: cue.next, resumesAfter: cue.resumesAfter };
        break;
      case 'away': {
        const at =
          cue.next?.phrase === heardTo.phrase
            ? { ...cue.next, offset: heardTo.offset }
            : (cue.next ?? heardTo);
        this.restAt(at, { kind: 'needs-media', at, away: cue.error });
        break;
      }
      case 'end':
        this.restAt(heardTo, { kind: 'ended', at: heardTo });
        break;
      case 'halt':
      case 'failure':
        this.restAt(heardTo);
        break;
      case 'problem':
        this.isCutOff ||= !cue.next && isOutOfReach(cue.error);
        break;
      case 'prompt-end':
        break;
    }
    this.parts.onCue(cue);
  }
}

async function* inTurn(sources: readonly Source[]): AsyncGenerator<PlaybackItem> {
  for (const source of sources) yield* source;
}

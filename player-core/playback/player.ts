import { AudioLibrary } from '../audio/audio-library.ts';
import type { AudioOutput } from '../audio/audio-output.ts';
import { BookError } from '../book/book-error.ts';
import type { BookFiles } from '../book/book-files.ts';
import type { CodedMessage } from '../book/coded-message.ts';
import type { Use } from '../book/copy-guard.ts';
import { whyBarred } from '../book/copy-guard.ts';
import { MediaAway } from '../book/media-unit.ts';
import type { Seconds } from '../book/position.ts';
import { lineage, type Phrase } from '../book/section.ts';
import type { Voices } from '../speech/voice.ts';
import type { Point } from '../store/book-record.ts';
import { BookText, type TextQueries } from '../text/book-text.ts';
import { CommandQueue, Superseded, type Turn } from './command-queue.ts';
import { LateFacts } from './late-facts.ts';
import { NarratedWords, type WordFinder } from './narrated-words.ts';
import { NavigationCommands } from './navigation/navigation-commands.ts';
import { type Outcome, refusal } from './navigation/outcome.ts';
import { StructureWatch } from './navigation/structure-watch.ts';
import { failureNotice, type Notice } from './notice.ts';
import { type Delay, Patience } from './patience.ts';
import type { Place } from './place.ts';
import type { PlayerCommand } from './player-command.ts';
import { type PlayerEvent, PlayerEventQueue } from './player-event-queue.ts';
import {
  clampSpeed,
  DEFAULT_SETTINGS,
  type PlayerSettings,
  soundsDifferent,
  stepSpeed,
} from './player-settings.ts';
import type { ReadingOrder } from './reading-order.ts';
import { ResourceLabels } from './resource-labels.ts';
import { hasArrived } from './sound/arrival.ts';
import type { Cue } from './sound/playback-stream.ts';
import { SyntheticReader } from './sound/synthetic-reader.ts';
import { Transport } from './sound/transport.ts';
import { TextTimeMap } from './text-time-map.ts';
import { TimeMap } from './time-map.ts';
import type { Pace } from './timeline.ts';

export interface PlayerOptions {
  readonly output: AudioOutput;
  readonly onEvent: (event: PlayerEvent) => void;
  readonly text?: TextQueries;
  /** The book's files as the narration asks for them, where a download is to fetch first what is being heard. */
  readonly soundFiles?: Pick<BookFiles, 'open'>;
  /** Without them, a phrase with no audio is passed by. */
  readonly voices?: Voices;
  /** Without it, the narrator's time at a word is a guess, and no word of theirs is lit. */
  readonly words?: WordFinder;
  /** The time of day in milliseconds, for the rewind after a long pause and for a copy guard. */
  readonly clock?: () => number;
  /** With it, a command that waits for the book lets later ones go ahead. Without it, each waits for the one before. */
  readonly delay?: Delay;
  readonly settings?: Partial<PlayerSettings>;
  /** The reader's languages, the best first. */
  readonly languages?: readonly string[];
  readonly start?: Place | undefined;
  /** The last mark. It may be on another media unit, or no longer in the book. */
  readonly resume?: Point | undefined;
  /** What earlier Players have spent of a guarded book. */
  readonly use?: Use | undefined;
  /** Reading ends after this phrase. */
  readonly last?: Phrase | undefined;
  /** Nobody is there to press play, so a pause with no time limit is passed by. */
  readonly unattended?: boolean;
}

const LONG_PAUSE_MS = 60_000;
const REWIND = 5;

/** Plays one book. Commands go in and events come out, and the output is its only clock. */
export class Player {
  readonly labels: ResourceLabels;
  readonly times: TimeMap;
  /** How far the reader is. In a book with no recording it is an estimate. */
  private readonly progress: TimeMap;
  readonly navigation: NavigationCommands;
  private readonly audio: AudioLibrary;
  private readonly commands: CommandQueue;
  private readonly events: PlayerEventQueue;
  private readonly synthetic: SyntheticReader | undefined;
  private readonly transport: Transport;
  private readonly watch: StructureWatch;
  private readonly words: NarratedWords;
  private isSeen = true;
  /** What to do once the media that the Player waits for is there. */
  private interrupted: { command: PlayerCommand; play: boolean } | undefined;

  private lastHeardAt = 0;
  private use: Use | undefined;

  private constructor(
    readonly order: ReadingOrder,
    private readonly options: PlayerOptions,
    start: Place,
  ) {
    const { book } = order.timeline;
    const { output, last, unattended = false, text = new BookText(book), languages = [] } = options;
    const audio = new AudioLibrary(options.soundFiles ?? book.files);
    this.audio = audio;
    this.use = book.metadata.guard && (options.use ?? { since: this.time, plays: 0 });
    this.labels = new ResourceLabels(book, languages);
    // It opens every file, which would push the one that is playing out of a shared library.
    this.times = new TimeMap(order.timeline, new AudioLibrary(book.files), book.files.cache);
    this.progress = book.metadata.hasAudio ? this.times : new TextTimeMap(order.timeline, audio, text);
    this.words = new NarratedWords(order, text, options.words);
    this.navigation = new NavigationCommands(order, this.times, this.labels, text, this.words, this.progress);
    this.events = new PlayerEventQueue(
      order,
      this.navigation.navigator,
      this.progress,
      this.words,
      options.onEvent,
      new LateFacts(options.delay, () => void this.publish()),
    );
    this.commands = new CommandQueue(options.delay, () => void this.events.notify({ kind: 'waiting' }));
    this.watch = new StructureWatch(this.navigation.structures, (notice) => void this.events.notify(notice));
    this.synthetic =
      options.voices &&
      new SyntheticReader(text, options.voices, {
        delay: unattended ? undefined : options.delay,
        clock: () => this.time,
        notify: (notice) => void this.events.notify(notice),
      });
    const headingOf = (phrase: Phrase): Promise<unknown> =>
      this.navigation.navigator.headings.indexAt(phrase);
    const parts = {
      order,
      audio,
      output,
      last,
      unattended,
      synthetic: this.synthetic,
      headingOf,
      wordChangesIn: (place: Place, length: Seconds) => this.words.changesIn(place, length),
      whyBarred: () => this.whyBarred(),
      onCue: (cue: Cue) => this.hear(cue),
    };
    this.transport = new Transport(parts, start, changed(DEFAULT_SETTINGS, options.settings));
  }

  /** The Player starts out paused. It rejects with a BookError if the book has nothing to present. */
  static async open(order: ReadingOrder, options: PlayerOptions): Promise<Player> {
    const { timeline } = order;
    const { metadata, mainFile } = timeline.book;
    if (metadata.obstacle)
      throw new BookError('unsupported', mainFile, metadata.codedObstacle ?? metadata.obstacle);
    // A last mark that is within reach spares the reading of the first section.
    const known =
      options.start ??
      (options.resume && (await timeline.placeOf(options.resume.ref).catch(() => undefined)));
    const top = known ?? { phrase: await timeline.firstPhrase(), offset: 0 };
    const start = (await order.firstHeard(top).catch(() => undefined)) ?? top;
    const player = new Player(order, options, start);
    for (const problem of known ? [] : await timeline.problemsBefore(top.phrase.section)) {
      player.events.problem(problem, start);
    }
    if (options.resume) await player.resume(options.resume);
    await player.publish();
    return player;
  }

  /** Resolves once the command has taken effect and its events are out, or a later one has taken its place. */
  send(command: PlayerCommand): Promise<void> {
    return this.commands.run(command, async (turn) => {
      const notice = await this.attempt(command, false, turn);
      this.words.forgetFailures();
      this.followWords();
      this.transport.prepareNaturalVoice().catch(() => {});
      await this.publish();
      if (notice) await this.events.notify(notice);
    });
  }

  /** Drops the sound that is queued and goes on from the same sample, for an output whose own change would be heard late. */
  restartSound(): Promise<void> {
    return this.commands.ask(async () => {
      if (this.transport.state.kind === 'playing') await this.afresh();
    });
  }

  /** While nobody can see the text, no word is looked for ahead of the reading. */
  setSeen(isSeen: boolean): void {
    this.isSeen = isSeen;
    this.followWords();
  }

  /** The place to the sample, once the commands so far have taken effect or stood aside. */
  now(): Promise<Place> {
    return this.commands.ask(() => this.transport.now());
  }

  /** Reads the whole timeline, so that the status can give elapsed time and duration. */
  async measure(pace?: Pace): Promise<void> {
    const { timeline } = this.order;
    await this.progress.measure(pace);
    await this.publish();
    // A length from the cache has left the sections unread, with their faults and their skippable structures.
    for (const index of timeline.book.spine.keys()) await timeline.readWhole(index, pace);
    await this.publish();
  }

  /** For a book whose navigation or findings have grown. */
  refresh(): Promise<void> {
    this.progress.forgetEstimates();
    return this.publish();
  }

  /** Opens the audio at the place and decodes up to it, so that the play key is answered at once. Playing tells of any fault. */
  async prepareSound(): Promise<void> {
    const { phrase, offset } = this.transport.state.at;
    const [clip] = phrase.clips;
    const file = clip && (await this.audio.open(clip.src).catch(() => undefined));
    if (!clip || !file) return;
    const sample = Math.round(clip.begin * file.sampleRate) + Math.round(offset * file.sampleRate);
    await file.read(Math.max(0, sample - 1), 1).catch(() => {});
  }

  /** Loads the synthetic voice if it reads the phrase at the place, since that takes about a second. Playing tells of any fault. */
  async prepareVoice(): Promise<void> {
    const { transport, synthetic } = this;
    const { phrase } = transport.state.at;
    if (transport.isSynthetic(phrase))
      await Promise.allSettled([transport.prepareNaturalVoice(), synthetic?.prepare(phrase.text ?? '')]);
  }

  /** The reading is on, or has stopped only to wait for its media. */
  private get isListening(): boolean {
    const { transport, interrupted } = this;
    return transport.isReading || (transport.state.kind === 'needs-media' && interrupted?.play === true);
  }

  private get time(): number {
    return (this.options.clock ?? Date.now)();
  }

  private whyBarred(): CodedMessage | undefined {
    const { guard } = this.order.timeline.book.metadata;
    return guard && this.use && whyBarred(guard, this.use, this.time);
  }

  private get canSound(): boolean {
    const { metadata, texts } = this.order.timeline.book;
    return metadata.hasAudio || (texts.length > 0 && this.options.voices !== undefined);
  }

  private async resume(position: Point): Promise<void> {
    const command = { kind: 'go', to: { kind: 'position', position }, isReturn: true } as const;
    await this.commands.run(command, async (turn) => {
      const notice = await this.attempt(command, false, turn);
      if (notice?.kind === 'refused') void this.events.notify({ kind: 'refused', why: 'last-mark-lost' });
    });
  }

  private async attempt(command: PlayerCommand, play: boolean, turn: Turn): Promise<Notice | undefined> {
    const { transport } = this;
    try {
      const outcome = await this.decide(command, turn);
      await this.carryOut({ ...outcome, play: play || outcome.play }, turn);
      return outcome.notice;
    } catch (error) {
      if (error instanceof Superseded) throw error;
      // A pause calls off the wait for media, even one that comes before it.
      const isCalledOff = turn.isOverruled && !transport.isReading;
      if (!(error instanceof MediaAway) || isCalledOff) return failureNotice(error);
      this.interrupted = { command, play: play || this.isListening };
      await transport.pause();
      const { at } = transport.state;
      transport.restAt(at, { kind: 'needs-media', at, away: error });
      await this.askForMedia(error);
      return undefined;
    }
  }

  private async decide(command: PlayerCommand, turn: Turn): Promise<Outcome> {
    const { transport } = this;
    const { state, settings } = transport;
    switch (command.kind) {
      case 'play':
        this.commands.overrule(turn);
        return this.play(turn);
      case 'pause':
        this.commands.overrule(turn);
        if (transport.isReading || state.kind === 'needs-media') await transport.pause();
        return {};
      case 'play-or-pause': {
        // A download needs no act of the reader's, so the key calls off the wait for it.
        const isOn = state.kind === 'playing' || (state.kind === 'needs-media' && state.away.isArriving);
        return this.decide({ kind: isOn ? 'pause' : 'play' }, turn);
      }
      case 'say':
        await transport.say(command.parts.filter((part) => 'words' in part || !this.whyBarred()));
        return {};
      case 'configure': {
        transport.settings = changed(settings, command.settings);
        return soundsDifferent(settings, transport.settings) && state.kind === 'playing' ? this.afresh() : {};
      }
      case 'change-speed':
        return this.decide(
          {
            kind: 'configure',
            settings: { speed: stepSpeed(settings.speed, command.direction) },
          },
          turn,
        );
      case 'switch':
        return this.setSwitch(command);
      case 'spot-check': {
        const { unit } = command;
        const from = await transport.now();
        const { value: first } = await turn.waitFor(this.navigation.navigator.entriesFrom(from, unit).next());
        if (!first) return { notice: { kind: 'no-further', unit: { kind: unit }, direction: 1 } };
        if (turn.isOverruled && !transport.isReading) return {};
        transport.playSamples(first, this.navigation.navigator.entriesFrom(from, unit));
        return {};
      }
      case 'look-for-media':
        return this.lookForMedia(false, turn);
      case 'where-am-i': {
        const patience = new Patience(this.options.delay);
        const whereabouts = await this.navigation.whereabouts(
          await transport.now(),
          settings.speed,
          patience,
        );
        return { notice: { kind: 'whereabouts', ...whereabouts } };
      }
      default:
        return turn.waitFor(this.navigation.answer(command, await transport.now(), settings));
    }
  }

  private async play(turn: Turn): Promise<Outcome> {
    const { state } = this.transport;
    if (state.kind === 'needs-media') return this.lookForMedia(true, turn);
    if (!this.canSound) return refusal('no-audio');
    if (state.kind === 'playing') return {};
    if (state.kind === 'ended')
      return { place: this.options.start ?? (await turn.waitFor(this.order.firstHeard())), play: true };
    const rested = (this.options.clock?.() ?? 0) - this.lastHeardAt;
    if (
      state.kind === 'paused' &&
      state.at.offset > 0 &&
      this.transport.settings.rewindAfterPause &&
      rested > LONG_PAUSE_MS
    ) {
      const rewinding = this.navigation.navigator.move(state.at, { kind: 'time', seconds: REWIND }, -1);
      const rewound = await new Patience(this.options.delay).within(rewinding);
      return { place: rewound?.place ?? state.at, play: true };
    }
    this.transport.playFrom(state.kind === 'producer-pause' ? state.next : state.at);
    return {};
  }

  /** Drops what is queued, and goes on from the same sample. */
  private async afresh(): Promise<Outcome> {
    await this.transport.pause();
    this.transport.playFrom(this.transport.state.at);
    return {};
  }

  /** Z39.86 §7.4.3. Turning off the structure that is being read leaves it, however it was entered. */
  private async setSwitch({
    id,
    on,
    despiteProducer,
  }: Extract<PlayerCommand, { kind: 'switch' }>): Promise<Outcome> {
    const { transport, order } = this;
    const skippable = order.timeline.book.skippables.find((known) => known.id === id);
    if (skippable?.hidden && !despiteProducer) return refusal('fixed-by-producer');
    order.switches.set(id, on);
    const { state } = transport;
    const inside = lineage(state.at.phrase.container).findLast((container) => container.skippable === id);
    if (!on && inside) return { place: { ...state.at, entered: inside.parent, after: inside } };
    if (state.kind === 'playing') return this.afresh();
    if (state.kind === 'producer-pause') await transport.restartWait();
    return {};
  }

  private async carryOut(outcome: Outcome, turn: Turn): Promise<void> {
    const { place, prelude = [], only = [], until, play, pauses, isJump, from, notice } = outcome;
    const { transport, navigation, order } = this;
    if (notice?.kind === 'external-link' && transport.isReading) await transport.pause();
    if (!place) return;
    const heard = await turn.waitFor(order.firstHeard(place));
    const plays = turn.isOverruled
      ? transport.isReading
      : !pauses && (this.isListening || (play && this.canSound));
    if (isJump) navigation.history.record(from ?? (await transport.now()));
    navigation.links.forget();
    if (plays && (heard || place.after)) {
      // Reading must pass through `after` itself, since a pause may come there.
      transport.playFrom(place.after || !heard ? place : heard, { prelude, shown: heard, until });
    } else if (!heard) {
      transport.restAt(place, { kind: 'ended', at: place });
      void this.events.notify({ kind: 'end-of-book' });
    } else {
      transport.restAt(heard);
      if (prelude.length + only.length > 0) await transport.say([...prelude, ...only]);
    }
  }

  /** §11.2: the producer's message is heard as well as shown. */
  private async askForMedia({ unit }: MediaAway): Promise<void> {
    if (unit?.message?.audio) await this.transport.say([unit.message.audio]);
  }

  private async lookForMedia(asksAgain: boolean, turn: Turn): Promise<Outcome> {
    const { transport, interrupted } = this;
    const { state } = transport;
    if (state.kind !== 'needs-media' || !interrupted) return {};
    const { file, isArriving } = state.away;
    const isThere = await turn.waitFor(
      isArriving ? hasArrived(this.audio, file, state.at) : this.order.timeline.canReach(file),
    );
    if (transport.state !== state) return {};
    if (!isThere) {
      if (asksAgain) await this.askForMedia(state.away);
      return {};
    }
    transport.restAt(state.at);
    this.progress.forgetEstimates();
    const notice = await this.attempt(interrupted.command, interrupted.play, turn);
    // A book that is still being worked out is measured by whoever follows that work.
    if (this.order.timeline.book.headway?.isWhole !== false) void this.measure();
    return { notice };
  }

  private hear(cue: Cue): void {
    if (cue.kind === 'problem') return void this.events.problem(cue.error, cue.next);
    if (cue.kind === 'word') return void this.publishNewWord();
    if (cue.kind === 'sound') this.followWords();
    if (cue.kind === 'sound')
      this.navigation.links.hear(cue.place.phrase, cue.length / this.transport.settings.speed);
    if (cue.kind === 'sound') this.lastHeardAt = this.options.clock?.() ?? 0;
    if (cue.kind === 'end' && this.use) this.use = { ...this.use, plays: this.use.plays + 1 };
    if (cue.kind === 'away') {
      this.interrupted = { command: { kind: 'play' }, play: true };
      void this.askForMedia(cue.error);
    }
    void this.publish();
    if (cue.kind === 'failure') void this.events.notify(failureNotice(cue.error));
    if (cue.kind === 'halt') void this.events.notify({ kind: 'halted' });
    if (cue.kind === 'end') void this.events.notify({ kind: 'end-of-book' });
  }

  private followWords(): void {
    const { state, settings } = this.transport;
    this.words.areLit = this.isSeen && (settings.lightsWords ?? true) && !settings.syntheticVoice;
    if (state.kind === 'playing') void this.words.workAhead(state.at, () => this.publishNewWord());
  }

  private publishNewWord(): void {
    if (this.events.hasNewWord(this.transport.state)) void this.publish();
  }

  private publish(): Promise<void> {
    const { state, settings } = this.transport;
    if (settings.structureCues) this.watch.follow(state.at.phrase);
    if (!this.options.unattended) this.events.findings();
    return this.events.status(this.transport, this.use);
  }
}

function changed(settings: PlayerSettings, changes: Partial<PlayerSettings> = {}): PlayerSettings {
  return { ...settings, ...changes, speed: clampSpeed(changes.speed ?? settings.speed) };
}

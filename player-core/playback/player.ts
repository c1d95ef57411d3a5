import { AudioLibrary } from '../audio/audio-library.ts';
import type { AudioOutput } from '../audio/audio-output.ts';
import { NORMAL_TEMPO, type Tempo } from '../audio/tempo.ts';
import { messageOf } from '../book/book-error.ts';
import type { Phrase } from '../book/section.ts';
import { SerialQueue } from '../serial-queue.ts';
import { BookText, type TextQueries } from '../text/book-text.ts';
import { Navigator } from './navigator.ts';
import type { Notice } from './notice.ts';
import { type Place, positionOf } from './place.ts';
import type { PlayerCommand } from './player-command.ts';
import type { PlayerState, PlayerStatus } from './player-status.ts';
import type { ReadingOrder } from './reading-order.ts';
import type { Cue } from './sound-run.ts';
import { TimeMap } from './time-map.ts';
import { Transport } from './transport.ts';

export type PlayerEvent =
  | { readonly kind: 'status'; readonly status: PlayerStatus }
  | { readonly kind: 'notice'; readonly notice: Notice };

export interface PlayerOptions {
  readonly output: AudioOutput;
  readonly onEvent: (event: PlayerEvent) => void;
  readonly text?: TextQueries;
  readonly tempo?: Tempo;
  readonly start?: Place | undefined;
  /** Reading ends after this phrase. */
  readonly last?: Phrase | undefined;
  /** Nobody is there to press play, so a pause with no time limit is passed by. */
  readonly unattended?: boolean;
}

/** Plays one book. Commands go in and events come out, and the output is its only clock. */
export class Player {
  private readonly commands = new SerialQueue();
  private readonly events = new SerialQueue();
  private readonly times: TimeMap;
  private readonly navigator: Navigator;
  private readonly transport: Transport;

  private constructor(
    private readonly order: ReadingOrder,
    private readonly options: PlayerOptions,
    private readonly start: Place,
  ) {
    const { book } = order.timeline;
    const { output, last, unattended = false, text = new BookText(book), tempo = NORMAL_TEMPO } = options;
    const audio = new AudioLibrary(book.files);
    this.times = new TimeMap(order.timeline, audio);
    this.navigator = new Navigator(order, this.times, text);
    this.transport = new Transport(
      { order, audio, output, last, unattended, onCue: (cue) => this.hear(cue) },
      start,
      tempo,
    );
  }

  /** The Player starts out paused. It rejects with a BookError if no section can be read. */
  static async open(order: ReadingOrder, options: PlayerOptions): Promise<Player> {
    const { timeline } = order;
    const first = options.start?.phrase ?? (await timeline.firstPhrase());
    const top = options.start ?? { phrase: first, offset: 0 };
    const player = new Player(order, options, (await order.firstHeard(top)) ?? top);
    for (let section = 0; !options.start && section < first.section; section++) {
      const { problem } = await timeline.section(section);
      if (problem) player.hear({ kind: 'problem', error: problem, next: player.start });
    }
    for (const { severity, message } of timeline.book.findings) {
      if (severity === 'error' && !options.unattended)
        player.notify({ kind: 'problem', message, goesOnAt: undefined });
    }
    await player.publish();
    return player;
  }

  /** Resolves once the command has taken effect and its events are out. */
  send(command: PlayerCommand): Promise<void> {
    return this.commands.run(async () => {
      await this.obey(command);
      await this.publish();
    });
  }

  /** Reads the whole timeline, so that the status can give elapsed time and duration. */
  async measure(): Promise<void> {
    await this.times.measure();
    await this.publish();
  }

  private async obey(command: PlayerCommand): Promise<void> {
    const { transport, navigator } = this;
    switch (command.kind) {
      case 'play':
        return this.play();
      case 'pause':
        return transport.isReading ? transport.pause() : undefined;
      case 'play-or-pause':
        return transport.state.kind === 'playing' ? transport.pause() : this.play();
      case 'move': {
        const { unit, direction } = command;
        const place = await navigator.move(transport.state.at, unit, direction);
        return place ? this.jump(place) : this.notify({ kind: 'no-further', unit, direction });
      }
      case 'go': {
        const place = await navigator.find(command.to);
        return place ? this.jump(place, command.play) : this.notify({ kind: 'no-such-place' });
      }
    }
  }

  private play(): void {
    const { state } = this.transport;
    if (!this.order.timeline.book.metadata.hasAudio) this.notify({ kind: 'no-audio' });
    else if (state.kind === 'producer-pause') this.transport.playFrom(state.next);
    else if (state.kind === 'ended') this.transport.playFrom(this.start);
    else if (state.kind === 'paused') this.transport.playFrom(state.at);
  }

  private jump(place: Place, play = false): void {
    const { transport } = this;
    if ((play && this.order.timeline.book.metadata.hasAudio) || transport.isReading)
      transport.playFrom(place);
    else transport.restAt(place);
  }

  private hear(cue: Cue): void {
    if (cue.kind === 'problem') {
      const { error, next } = cue;
      void this.emit(async () => {
        const goesOnAt = next && ((await this.navigator.headings.at(next.phrase))?.entry.label.text ?? '');
        return { kind: 'notice', notice: { kind: 'problem', message: error.message, goesOnAt } };
      });
      return;
    }
    if (cue.kind === 'failure') this.notify({ kind: 'failure', message: messageOf(cue.error) });
    if (cue.kind === 'end') this.notify({ kind: 'end-of-book' });
    void this.publish();
  }

  private notify(notice: Notice): void {
    void this.emit(async () => ({ kind: 'notice', notice }));
  }

  private publish(): Promise<void> {
    const { state } = this.transport;
    const { phrase } = state.at;
    const at = positionOf(state.at);
    const plain: PlayerState =
      state.kind === 'producer-pause'
        ? { kind: state.kind, at, resumesAfter: state.resumesAfter }
        : { kind: state.kind, at };
    return this.emit(async () => ({
      kind: 'status',
      status: {
        state: plain,
        text: phrase.text,
        image: phrase.image,
        heading: (await this.navigator.headings.at(phrase))?.index,
        page: (await this.navigator.pages.at(phrase))?.index,
        elapsed: await this.times.elapsedAt(state.at),
        duration: this.times.duration,
      },
    }));
  }

  /** Making an event may need a section to be read. The queue keeps events in their order all the same. */
  private emit(make: () => Promise<PlayerEvent>): Promise<void> {
    return this.events.run(async () => this.options.onEvent(await make()));
  }
}

import { setImmediate as turn } from 'node:timers/promises';
import type { AudioOutput } from '../../player-core/audio/audio-output.ts';
import { mainFilesAmong, openBook } from '../../player-core/formats/open-book.ts';
import type { Notice } from '../../player-core/playback/notice.ts';
import { Player, type PlayerOptions } from '../../player-core/playback/player.ts';
import type { Direction, PlayerCommand, Unit } from '../../player-core/playback/player-command.ts';
import type { PlayerSettings } from '../../player-core/playback/player-settings.ts';
import type { PlayerStatus } from '../../player-core/playback/player-status.ts';
import { ReadingOrder } from '../../player-core/playback/reading-order.ts';
import { SkipSwitches } from '../../player-core/playback/skip-switches.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import { concat } from './audio-files.ts';
import type { Part } from './book-parts.ts';
import { MemoryFiles } from './memory-files.ts';
import { type ToneBook, type ToneBookOptions, toneBook } from './tone-book.ts';
import { toneNames } from './tones.ts';

/** A loudspeaker whose time passes only when the test says so. */
class ManualOutput implements AudioOutput {
  readonly format;
  heard: Float32Array[] = [];
  private stream?: { queue: Float32Array[]; marks: number[]; played: number; onReach(frame: number): void };

  constructor(sampleRate: number) {
    this.format = { sampleRate, channels: 1 as const };
  }

  get queued() {
    return this.stream?.queue.reduce((total, block) => total + block.length, 0) ?? 0;
  }

  open(onReach: (frame: number) => void) {
    const stream = { queue: [] as Float32Array[], marks: [] as number[], played: 0, onReach };
    this.stream = stream;
    return {
      write: (samples: Float32Array) => void stream.queue.push(samples),
      mark: (frame: number) => void stream.marks.push(frame),
      played: async () => stream.played,
      stop: async () => {
        if (this.stream === stream) this.stream = undefined;
        return stream.played;
      },
    };
  }

  /** Plays up to so many frames, and gives how many it did. */
  play(frames: number) {
    const { stream } = this;
    if (!stream) return 0;
    const block = stream.queue.shift() ?? new Float32Array();
    if (block.length > frames) stream.queue.unshift(block.subarray(frames));
    const played = block.subarray(0, frames);
    this.heard.push(played);
    stream.played += played.length;
    while (stream.marks[0] <= stream.played) stream.onReach(stream.marks.shift() as number);
    return played.length;
  }
}

export type ListenOptions = ToneBookOptions & { rate?: number; player?: Partial<PlayerOptions> };

/** Someone at a Player, who knows only what they hear and what they are told. */
export class Listener {
  readonly notices: Notice[] = [];
  readonly output: ManualOutput;
  readonly files: MemoryFiles;
  readonly book: ToneBook;
  player!: Player;
  status!: PlayerStatus;

  constructor(book: ToneBook, rate: number) {
    this.book = book;
    this.files = new MemoryFiles(book.files);
    this.output = new ManualOutput(rate);
  }

  /** The name of the current phrase. */
  get at() {
    return this.status.state.at.ref.split('#')[1];
  }

  get notice() {
    return this.notices.at(-1);
  }

  get state() {
    return this.status.state.kind;
  }

  send = (command: PlayerCommand) => this.player.send(command);
  play = () => this.send({ kind: 'play' });
  pause = () => this.send({ kind: 'pause' });
  escape = () => this.send({ kind: 'escape' });
  followLink = () => this.send({ kind: 'follow-link' });
  turn = (id: string, on: boolean) => this.send({ kind: 'switch', id, on });
  configure = (settings: Partial<PlayerSettings>) => this.send({ kind: 'configure', settings });
  goTo = (name: string) =>
    this.send({ kind: 'go', to: { kind: 'ref', ref: this.book.refs.get(name) ?? name } });

  move(unit: Unit | string, direction: Direction) {
    return this.send({
      kind: 'move',
      unit: typeof unit === 'string' ? ({ kind: unit } as Unit) : unit,
      direction,
    });
  }

  /** Lets time pass, until the book stops or waits if that comes sooner. */
  async wait(seconds: number, until = () => false) {
    const { sampleRate } = this.output.format;
    for (let left = Math.round(seconds * sampleRate); left > 0 && this.isSounding && !until(); ) {
      left -= this.output.play(Math.min(left, Math.round(sampleRate / 20)));
      await turn();
    }
  }

  /** Plays until a little of the phrase has been heard, and forgets what came so far. */
  async hearUpTo(name: string) {
    if (this.state === 'paused') await this.play();
    await this.wait(Infinity, () => this.at === name);
    if (this.at !== name) throw new Error(`Reading stopped at ${this.at} before it came to ${name}.`);
    await this.wait(0.04);
    this.takeSound();
  }

  /** What is heard with the reading paused: labels, and the cells of a table. */
  async hearAside() {
    for (let idle = 0; idle < 50; idle = this.output.play(1e4) > 0 ? 0 : idle + 1) await turn();
    return this.takeNames();
  }

  async hearTheRest() {
    if (this.state === 'paused') await this.play();
    await this.wait(Infinity);
    return this.takeNames();
  }

  takeSound() {
    return concat(this.output.heard.splice(0));
  }

  takeNames() {
    return toneNames(this.takeSound(), this.output.format.sampleRate, this.book.tones);
  }

  private get isSounding() {
    const { state } = this.status;
    return state.kind === 'playing' || (state.kind === 'producer-pause' && state.resumesAfter !== undefined);
  }
}

export async function listenTo(source: Part[] | ToneBook, options: ListenOptions = {}) {
  const listener = new Listener(
    Array.isArray(source) ? await toneBook(source, options) : source,
    options.rate ?? 11025,
  );
  const book = await openBook(
    listener.files,
    mainFilesAmong(Object.keys(listener.book.files))[0] ?? Object.keys(listener.book.files)[0],
  );
  listener.player = await Player.open(
    new ReadingOrder(new Timeline(book, { waitsForMedia: true }), new SkipSwitches(book)),
    {
      ...options.player,
      output: listener.output,
      onEvent(event) {
        if (event.kind === 'status') listener.status = event.status;
        else if (event.notice.kind === 'failure') throw new Error(event.notice.message);
        else listener.notices.push(event.notice);
      },
    },
  );
  return listener;
}

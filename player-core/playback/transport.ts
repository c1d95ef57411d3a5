import type { AudioLibrary } from '../audio/audio-library.ts';
import type { AudioOutput } from '../audio/audio-output.ts';
import type { Tempo } from '../audio/tempo.ts';
import type { Seconds } from '../book/position.ts';
import type { Phrase } from '../book/section.ts';
import { narrate } from './narration.ts';
import type { Place } from './place.ts';
import type { ReadingOrder, Step } from './reading-order.ts';
import { type Cue, SoundRun } from './sound-run.ts';

export type TransportState =
  | { readonly kind: 'paused'; readonly at: Place }
  | { readonly kind: 'playing'; readonly at: Place }
  /** `at` is the phrase heard last, and `next` is where reading goes on. */
  | {
      readonly kind: 'producer-pause';
      readonly at: Place;
      readonly next: Place;
      readonly resumesAfter: Seconds | undefined;
    }
  | { readonly kind: 'ended'; readonly at: Place };

export interface TransportParts {
  readonly order: ReadingOrder;
  readonly audio: AudioLibrary;
  readonly output: AudioOutput;
  /** Reading ends after this phrase. */
  readonly last: Phrase | undefined;
  readonly unattended: boolean;
  /** Called after each change of state that the sound itself brings about. */
  onCue(cue: Cue): void;
}

/** Starts and stops the sound, and follows it. Its methods must be called one at a time. */
export class Transport {
  state: TransportState;
  private run: SoundRun | undefined;
  private heardTo: Place;

  constructor(
    private readonly parts: TransportParts,
    start: Place,
    public tempo: Tempo,
  ) {
    this.state = { kind: 'paused', at: start };
    this.heardTo = start;
  }

  /** A producer pause counts, since the book is waiting to go on. */
  get isReading(): boolean {
    return this.state.kind === 'playing' || this.state.kind === 'producer-pause';
  }

  playFrom(place: Place): void {
    const { order, audio, output, last, unattended } = this.parts;
    this.restAt(place);
    this.state = { kind: 'playing', at: place };
    const steps = order.steps(place, last);
    const passages = narrate(unattended ? withoutWaiting(steps) : steps, audio);
    const run: SoundRun = new SoundRun(output, this.tempo, passages, (cue) => {
      if (this.run === run) this.follow(cue);
    });
    this.run = run;
  }

  restAt(place: Place): void {
    void this.run?.stop();
    this.run = undefined;
    this.heardTo = place;
    this.state = { kind: 'paused', at: place };
  }

  /** Stops at the very sample that was last heard. */
  async pause(): Promise<void> {
    const { run, state } = this;
    this.run = undefined;
    this.restAt((await run?.stop()) ?? (state.kind === 'producer-pause' ? state.next : state.at));
  }

  private follow(cue: Cue): void {
    if (cue.kind === 'sound') {
      this.heardTo = { ...cue.place, offset: cue.place.offset + cue.length };
      this.state = { kind: 'playing', at: cue.place };
    } else if (cue.kind === 'pause') {
      this.state = {
        kind: 'producer-pause',
        at: this.heardTo,
        next: cue.next,
        resumesAfter: cue.resumesAfter,
      };
    } else if (cue.kind !== 'problem') {
      this.restAt(this.heardTo);
      if (cue.kind === 'end') this.state = { kind: 'ended', at: this.heardTo };
    }
    this.parts.onCue(cue);
  }
}

async function* withoutWaiting(steps: AsyncIterable<Step>): AsyncGenerator<Step> {
  for await (const step of steps) {
    if (step.kind !== 'pause' || step.pause.resumesAfter !== undefined) yield step;
  }
}

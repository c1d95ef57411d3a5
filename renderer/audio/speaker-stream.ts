import type { OutputStream } from '../../player-core/audio/index.ts';
import { CROSSFADE_FRAMES } from './sample-queue.ts';
import type { WorkletConnection } from './worklet-connection.ts';

/** A worklet may play this much more before a message reaches it. */
const MESSAGE_MS = 300;
/** A quiet moment is looked for in this much of the sound. */
const CHOICE_MS = 600;

/** One stream to the loudspeaker. It can move from one outlet to another with no break. */
export class SpeakerStream implements OutputStream {
  private readonly backlog = new Backlog();
  private marks: number[] = [];
  private reached = 0;
  /** The outlet that it is moving away from, and the frame at which it does. */
  private leaving: { outlet: WorkletConnection; frame: number } | undefined;
  private stopping: Promise<number> | undefined;

  constructor(
    readonly number: number,
    private outlet: WorkletConnection,
    private readonly sampleRate: number,
    private readonly onReach: (frame: number) => void,
  ) {
    outlet.send({ kind: 'open', stream: number });
  }

  write(samples: Float32Array): void {
    this.backlog.add(samples);
    this.outlet.send({ kind: 'samples', stream: this.number, samples });
  }

  mark(frame: number): void {
    this.marks.push(frame);
    this.outlet.send({ kind: 'mark', stream: this.number, frame });
  }

  played(): Promise<number> {
    return this.stopping ?? this.position(async (outlet) => outlet.heardOf(await outlet.tell(this.number)));
  }

  stop(): Promise<number> {
    this.stopping ??= this.position((outlet) => outlet.stop(this.number));
    return this.stopping;
  }

  /** A mark has been heard. */
  reach(frame: number): void {
    if (frame < this.reached) return;
    this.reached = frame;
    this.marks = this.marks.filter((mark) => mark > frame);
    this.backlog.forgetBefore(frame);
    this.onReach(frame);
  }

  /** Resolves once the other outlet is the one that is heard. Gives false if the stream has stopped, or has too little queued. */
  async moveTo(outlet: WorkletConnection): Promise<boolean> {
    const { number: stream, outlet: old } = this;
    if (this.stopping || this.leaving || outlet === old) return outlet === old && !this.stopping;
    const last = await old.tell(stream);
    // With nothing more to play, the worklet's word on the time is an old one.
    if (this.stopping || last.heardAt < Date.now() - MESSAGE_MS) return false;
    const lead = MESSAGE_MS + Math.max(0, Date.now() + 1000 * outlet.latency - last.heardAt);
    const frame = this.backlog.quietest(last.frame + this.framesIn(lead), this.framesIn(CHOICE_MS));
    if (frame === undefined) return false;
    const heardAt = last.heardAt + (1000 * (frame - last.frame)) / this.sampleRate;
    old.send({ kind: 'leave', stream, frame });
    outlet.send({ kind: 'open', stream, joinsAt: { frame, heardAt } });
    outlet.send({ kind: 'samples', stream, samples: this.backlog.from(frame) });
    for (const mark of this.marks.filter((one) => one > frame))
      outlet.send({ kind: 'mark', stream, frame: mark });
    this.outlet = outlet;
    this.leaving = { outlet: old, frame };
    await new Promise((resolve) => setTimeout(resolve, heardAt + MESSAGE_MS - Date.now()));
    this.leaving = undefined;
    if (!this.stopping) old.send({ kind: 'stop', stream });
    return !this.stopping;
  }

  private async position(ask: (outlet: WorkletConnection) => Promise<number>): Promise<number> {
    const { outlet, leaving } = this;
    const [own, before] = await Promise.all([ask(outlet), leaving && ask(leaving.outlet)]);
    const frame =
      leaving && before !== undefined && own <= leaving.frame ? Math.min(before, leaving.frame) : own;
    return Math.max(frame, this.reached);
  }

  private framesIn(milliseconds: number): number {
    return Math.round((milliseconds * this.sampleRate) / 1000);
  }
}

/** The stereo samples of a stream that have not been heard yet, kept so that another outlet can take them over. */
class Backlog {
  /** The frame after the last. */
  end = 0;
  private readonly blocks: Float32Array[] = [];
  private start = 0;

  add(samples: Float32Array): void {
    this.blocks.push(samples);
    this.end += samples.length / 2;
  }

  forgetBefore(frame: number): void {
    for (
      let block = this.blocks[0];
      block && this.start + block.length / 2 <= frame;
      block = this.blocks[0]
    ) {
      this.start += block.length / 2;
      this.blocks.shift();
    }
  }

  from(frame: number): Float32Array {
    const all = new Float32Array(2 * (this.end - this.start));
    let at = 0;
    for (const block of this.blocks) {
      all.set(block, at);
      at += block.length;
    }
    return all.slice(2 * (frame - this.start));
  }

  /** The start of the quietest crossfade among some frames, where a seam is least heard. Undefined if there is no room for one. */
  quietest(first: number, frames: number): number | undefined {
    const samples = this.from(first).subarray(0, 2 * frames);
    let best: { at: number; level: number } | undefined;
    for (let at = 0; at + 2 * CROSSFADE_FRAMES <= samples.length; at += CROSSFADE_FRAMES) {
      const level = samples
        .subarray(at, at + 2 * CROSSFADE_FRAMES)
        .reduce((sum, sample) => sum + sample * sample, 0);
      if (!best || level < best.level) best = { at, level };
    }
    return best && first + best.at / 2;
  }
}

import { CROSSFADE_FRAMES } from './sample-queue.ts';

/** The stereo samples of a stream that have not been heard yet, kept so that another outlet can take them over. */
export class Backlog {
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

/** Long enough to hide the click of a stop or a start, and too short to lose any speech. */
const FADE_FRAMES = 48;
/** Where one outlet takes over from another. Their clocks may differ by a good part of this, and still leave no gap. */
export const CROSSFADE_FRAMES = 2048;

/** The stereo samples of one stream, waiting for the loudspeaker. */
export class SampleQueue {
  played: number;
  /** The frame at which another outlet takes over. */
  leavesAt = Infinity;
  private readonly blocks: Float32Array[] = [];
  private offset = 0;

  /** `joinsAt` is the frame at which it takes over from another outlet. */
  constructor(private readonly joinsAt?: number) {
    this.played = joinsAt ?? 0;
  }

  get hasBegun(): boolean {
    return this.played > (this.joinsAt ?? 0);
  }

  add(samples: Float32Array): void {
    this.blocks.push(samples);
  }

  /** Adds the next frames to the output, from an index on, and gives how many. It leaves silence where the queue runs dry. */
  play(left: Float32Array, right: Float32Array, from = 0): number {
    const room = Math.min(left.length - from, this.leavesAt + CROSSFADE_FRAMES - this.played);
    const frames = this.mix(left, right, from, room, Infinity);
    this.played += frames;
    return frames;
  }

  /** These frames do not count as played. A stream that resumes here fades them in, which makes them whole. */
  fadeOut(left: Float32Array, right: Float32Array): void {
    this.mix(left, right, 0, FADE_FRAMES, FADE_FRAMES);
  }

  private mix(
    left: Float32Array,
    right: Float32Array,
    from: number,
    frames: number,
    silentAfter: number,
  ): number {
    let frame = 0;
    for (let block = this.blocks[0]; block && frame < frames; block = this.blocks[0]) {
      for (; frame < frames && this.offset < block.length; frame++, this.offset += 2) {
        const gain = this.gainAt(this.played + frame + 1) * (1 - (frame + 1) / silentAfter);
        left[from + frame] = (left[from + frame] ?? 0) + (block[this.offset] ?? 0) * gain;
        right[from + frame] = (right[from + frame] ?? 0) + (block[this.offset + 1] ?? 0) * gain;
      }
      if (this.offset >= block.length) {
        this.blocks.shift();
        this.offset = 0;
      }
    }
    return frame;
  }

  private gainAt(frame: number): number {
    const rising =
      this.joinsAt === undefined ? frame / FADE_FRAMES : (frame - this.joinsAt) / CROSSFADE_FRAMES;
    return Math.max(0, Math.min(1, rising, 1 - (frame - this.leavesAt) / CROSSFADE_FRAMES));
  }
}

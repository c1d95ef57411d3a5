/** Long enough to hide the click of a stop or a start, and too short to lose any speech. */
const FADE_FRAMES = 48;

/** The stereo samples of one stream, waiting for the loudspeaker. */
export class SampleQueue {
  played = 0;
  private readonly blocks: Float32Array[] = [];
  private offset = 0;

  add(samples: Float32Array): void {
    this.blocks.push(samples);
  }

  /** Adds the next frames to the output. It leaves silence where the queue runs dry. */
  play(left: Float32Array, right: Float32Array): void {
    const before = this.played;
    this.played += this.mix(left, right, left.length, (frame) =>
      Math.min(1, (before + frame + 1) / FADE_FRAMES),
    );
  }

  /** These frames do not count as played. A stream that resumes here fades them in, which makes them whole. */
  fadeOut(left: Float32Array, right: Float32Array): void {
    if (this.played > 0) this.mix(left, right, FADE_FRAMES, (frame) => 1 - (frame + 1) / FADE_FRAMES);
  }

  private mix(
    left: Float32Array,
    right: Float32Array,
    frames: number,
    gainAt: (frame: number) => number,
  ): number {
    let frame = 0;
    for (let block = this.blocks[0]; block && frame < frames; block = this.blocks[0]) {
      for (; frame < frames && this.offset < block.length; frame++, this.offset += 2) {
        const gain = gainAt(frame);
        left[frame] = (left[frame] ?? 0) + (block[this.offset] ?? 0) * gain;
        right[frame] = (right[frame] ?? 0) + (block[this.offset + 1] ?? 0) * gain;
      }
      if (this.offset >= block.length) {
        this.blocks.shift();
        this.offset = 0;
      }
    }
    return frame;
  }
}

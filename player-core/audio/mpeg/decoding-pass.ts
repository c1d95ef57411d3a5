import type { FrameHeader } from '../frames/frame-header.ts';
import { type FrameWalker, gatherFrames } from '../frames/frame-walker.ts';
import { joinSamples } from '../pcm.ts';
import type { FrameDecoder } from './frame-decoder.ts';
import type { LeadIn } from './lead-in.ts';

const BATCH_FRAMES = 8;

/** Decodes forwards from one place, giving the same samples as a decoding of the whole file. */
export class DecodingPass {
  private readonly walker: FrameWalker;
  private readonly waiting: Uint8Array[];
  private decoded: Float32Array = new Float32Array();
  /** The number, in the file, of the first decoded sample that is still held. */
  private position: number;

  constructor(
    { walker, frames, first }: LeadIn,
    private readonly decoder: FrameDecoder,
    private readonly format: FrameHeader,
  ) {
    this.walker = walker;
    this.waiting = frames;
    this.position = first * format.samples;
  }

  /** Whether going on to the sample is quicker than starting afresh there. */
  reaches(sample: number): boolean {
    return sample >= this.position && sample - this.position < 2 * this.format.sampleRate;
  }

  async read(start: number, length: number): Promise<Float32Array> {
    const { channels, samples } = this.format;
    const missing = start + length - this.position - this.decoded.length / channels;
    if (missing > 0) {
      const frames = Math.max(BATCH_FRAMES, Math.ceil(missing / samples));
      await gatherFrames(this.walker, this.waiting, frames);
      this.decoded = joinSamples(this.decoded, this.decoder.decode(this.waiting.splice(0, frames)));
    }
    const from = (start - this.position) * channels;
    const result = this.decoded.slice(from, from + length * channels);
    const used = Math.min(from + result.length, this.decoded.length);
    this.decoded = this.decoded.subarray(used);
    this.position += used / channels;
    return result;
  }

  close(): void {
    this.decoder.close();
  }
}

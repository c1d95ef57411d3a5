import type { ByteSource } from '../../book/book-files.ts';
import { joinSamples } from '../pcm.ts';
import { FrameDecoder } from './frame-decoder.ts';
import type { FrameHeader } from './frame-header.ts';
import type { FrameIndex } from './frame-index.ts';
import { FrameWalker } from './frame-walker.ts';

const STEP_BYTES = 32 * 1024;
const BATCH_FRAMES = 8;
/** A frame's sound depends on the two before it, through the overlapped transform and the filter bank. */
const OVERLAP_FRAMES = 2;
/** A layer III frame may keep its data this far back, in the bit reservoir. */
const RESERVOIR_BYTES = 511;
/** Enough to hold the reservoir at the lowest bit rate, where a frame has a few bytes of data. */
const MAX_LEAD_IN_FRAMES = 300;

/** Decodes forwards from one place, giving the same samples as a decoding of the whole file. */
export class DecodingPass {
  private waiting: Uint8Array[] = [];
  private decoded: Float32Array = new Float32Array();
  /** The number, in the file, of the first decoded sample that is still held. */
  private position = 0;

  private constructor(
    private readonly walker: FrameWalker,
    private readonly decoder: FrameDecoder,
    private readonly format: FrameHeader,
  ) {}

  /** Gives undefined if the sample lies past the end of the file. */
  static async from(
    sample: number,
    source: ByteSource,
    index: FrameIndex,
    format: FrameHeader,
  ): Promise<DecodingPass | undefined> {
    const target = Math.floor(sample / format.samples);
    const entry = await index.entryBefore(Math.max(0, target - MAX_LEAD_IN_FRAMES));
    if (!entry) return undefined;
    const walker = new FrameWalker(source, entry.offset, format.stream);
    const pass = new DecodingPass(walker, await FrameDecoder.create(format), format);
    await pass.gather(target - entry.frame + 1);

    let first = Math.max(0, Math.min(target - entry.frame, pass.waiting.length) - OVERLAP_FRAMES);
    for (let reservoir = 0; first > 0 && reservoir < RESERVOIR_BYTES; ) {
      first -= 1;
      reservoir += (pass.waiting[first]?.length ?? 0) - format.sideInfoBytes - 6;
    }
    pass.waiting.splice(0, first);
    pass.position = (entry.frame + first) * format.samples;
    return pass;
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
      await this.gather(frames);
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

  private async gather(frames: number): Promise<void> {
    while (this.waiting.length < frames && !this.walker.finished) {
      await this.walker.step(STEP_BYTES, (_offset, header, window, at) => {
        this.waiting.push(window.subarray(at, at + header.bytes));
      });
    }
  }
}

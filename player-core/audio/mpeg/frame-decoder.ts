import { MPEGDecoder } from 'mpg123-decoder';
import { joinBytes } from '../bytes.ts';
import { quietly } from '../decoders/quietly.ts';
import type { FrameHeader } from '../frames/frame-header.ts';

/** The parts of mpg123-decoder that start a stream afresh. Its own `reset` makes a whole new instance. */
interface Innards {
  _decoder: number;
  readonly _samplesDecodedPtr: { readonly ptr: number; readonly buf: Uint32Array };
  readonly _common: {
    readonly wasm: {
      mpeg_frame_decoder_create(result: number, isGapless: 0): number;
      mpeg_frame_decoder_destroy(decoder: number): void;
    };
  };
}

const MOST_SPARE = 2;
const spares: MPEGDecoder[] = [];

function newDecoder(): MPEGDecoder {
  // Gapless trimming would cut from wherever the decoding starts, not from the start of the file.
  return new MPEGDecoder({ enableGapless: false });
}

/** With time to spare, this makes the next decoder ahead. */
export function prepareDecoder(): void {
  if (spares.length === 0) spares.push(newDecoder());
}

/** mpg123, fed whole frames that follow one another. It lives in its own WebAssembly memory. */
export class FrameDecoder {
  private constructor(
    private readonly decoder: MPEGDecoder,
    private readonly format: FrameHeader,
  ) {}

  static async create(format: FrameHeader): Promise<FrameDecoder> {
    const decoder = spares.pop() ?? newDecoder();
    await decoder.ready;
    return new FrameDecoder(decoder, format);
  }

  /** Hands the instance on to the next seek. A new memory would set off a garbage collection of tens of milliseconds. */
  close(): void {
    if (spares.length >= MOST_SPARE) return;
    const innards = this.decoder as unknown as Innards;
    const {
      _common: { wasm },
      _samplesDecodedPtr: result,
    } = innards;
    wasm.mpeg_frame_decoder_destroy(innards._decoder);
    if (wasm.mpeg_frame_decoder_create(result.ptr, 0) !== 0) return;
    innards._decoder = result.buf[0] as number;
    spares.push(this.decoder);
  }

  /**
   * Gives exactly the frames' worth of interleaved samples. What mpg123 leaves out is at the start of
   * a stream, where it has too little to go on, so the output is lined up by its end.
   */
  decode(frames: readonly Uint8Array[]): Float32Array {
    const { channelData, samplesDecoded } = quietly(() => this.decoder.decode(joinBytes(frames)));
    const { channels } = this.format;
    const [left = new Float32Array(), right = left] = channelData;
    const length = frames.length * this.format.samples;
    const shift = samplesDecoded - length;
    const samples = new Float32Array(length * channels);
    for (let i = Math.max(0, -shift); i < length; i++) {
      const leftSample = left[i + shift] as number;
      const rightSample = right[i + shift] as number;
      if (channels === 1) {
        samples[i] = (leftSample + rightSample) / 2;
      } else {
        samples[2 * i] = leftSample;
        samples[2 * i + 1] = rightSample;
      }
    }
    return samples;
  }
}

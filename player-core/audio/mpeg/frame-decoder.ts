import { MPEGDecoder } from 'mpg123-decoder';
import { joinBytes } from '../bytes.ts';
import type { FrameHeader } from './frame-header.ts';

let spare: MPEGDecoder | undefined;

function newDecoder(): MPEGDecoder {
  // Gapless trimming would cut from wherever the decoding starts, not from the start of the file.
  return new MPEGDecoder({ enableGapless: false });
}

/** Each seek needs a fresh decoder. With time to spare, this makes the next one ahead. */
export function prepareDecoder(): void {
  spare ??= newDecoder();
}

/** mpg123, fed whole frames that follow one another. It lives in its own WebAssembly memory. */
export class FrameDecoder {
  private constructor(
    private readonly decoder: MPEGDecoder,
    private readonly format: FrameHeader,
  ) {}

  static async create(format: FrameHeader): Promise<FrameDecoder> {
    const decoder = spare ?? newDecoder();
    spare = undefined;
    await decoder.ready;
    return new FrameDecoder(decoder, format);
  }

  /**
   * Gives exactly the frames' worth of interleaved samples. What mpg123 leaves out is at the start of
   * a stream, where it has too little to go on, so the output is lined up by its end.
   */
  decode(frames: readonly Uint8Array[]): Float32Array {
    const { channelData, samplesDecoded } = this.decoder.decode(joinBytes(frames));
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

import type { Speex } from '@echogarden/speex-resampler-wasm/simd';
import { loadOnce } from '../load-once.ts';
import type { PcmFormat } from './pcm.ts';

/** About 100 dB of stop band, which is below the noise of 16-bit audio. */
const QUALITY = 5;

const load = loadOnce(() =>
  import('@echogarden/speex-resampler-wasm/simd').then((module) => module.default()),
);

/** Changes the sample rate of a stream, with no delay between its input and its output. */
export class Resampler {
  private readonly state: number;
  private framesIn = 0;
  private framesOut = 0;

  private constructor(
    private readonly speex: Speex,
    private readonly from: PcmFormat,
    private readonly toRate: number,
  ) {
    this.state = speex._speex_resampler_init(from.channels, from.sampleRate, toRate, QUALITY, 0);
    speex._speex_resampler_skip_zeros(this.state);
  }

  static load(): Promise<Speex> {
    return load();
  }

  static async create(from: PcmFormat, toRate: number): Promise<Resampler> {
    return new Resampler(await Resampler.load(), from, toRate);
  }

  /** How many frames of output are due for the input so far, and are still inside the filter. */
  get pending(): number {
    return Math.max(0, Math.round((this.framesIn * this.toRate) / this.from.sampleRate) - this.framesOut);
  }

  push(samples: Float32Array): Float32Array {
    const output = this.process(samples);
    this.framesIn += samples.length / this.from.channels;
    this.framesOut += output.length / this.from.channels;
    return output;
  }

  /** Gives what is pending, and frees the resampler. */
  finish(): Float32Array {
    const { channels } = this.from;
    const silence = new Float32Array(
      (this.speex._speex_resampler_get_input_latency(this.state) + 2) * channels,
    );
    const rest = this.process(silence).slice(0, this.pending * channels);
    this.speex._speex_resampler_destroy(this.state);
    return rest;
  }

  private process(samples: Float32Array): Float32Array {
    const { speex } = this;
    const { channels, sampleRate } = this.from;
    const frames = samples.length / channels;
    const room = Math.ceil(((frames + 1) * this.toRate) / sampleRate) + 16;
    const counts = speex._malloc(8 + 4 * (samples.length + room * channels));
    const input = counts + 8;
    const output = input + 4 * samples.length;
    speex.HEAPU32.set([frames, room], counts / 4);
    speex.HEAPF32.set(samples, input / 4);
    speex._speex_resampler_process_interleaved_float(this.state, input, counts, output, counts + 4);
    const made = (speex.HEAPU32[counts / 4 + 1] ?? 0) * channels;
    const result = speex.HEAPF32.slice(output / 4, output / 4 + made);
    speex._free(counts);
    return result;
  }
}

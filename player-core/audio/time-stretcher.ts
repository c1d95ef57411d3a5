import type { Sonic } from '@echogarden/sonic-wasm';
import { loadOnce } from '../load-once.ts';
import type { PcmFormat } from './pcm.ts';

/** Sonic holds back up to two periods of the lowest voice, and is a little uneven besides. */
const MOST_HELD_SECONDS = 0.04;
/** Sonic works in 16 bits, and wraps round on a sample that is out of range. */
const LOUDEST = 32767 / 32768;

const load = loadOnce(() => import('@echogarden/sonic-wasm').then((module) => module.default()));

/** Changes the speed of speech at constant pitch (Z39.86 §15). */
export class TimeStretcher {
  private readonly stream: number;
  private owed = 0;

  private constructor(
    private readonly sonic: Sonic,
    private readonly format: PcmFormat,
    private readonly speed: number,
  ) {
    this.stream = sonic._sonicCreateStream(format.sampleRate, format.channels);
    sonic._sonicSetSpeed(this.stream, speed);
  }

  static async create(format: PcmFormat, speed: number): Promise<TimeStretcher> {
    return new TimeStretcher(await load(), format, speed);
  }

  /** About how many frames of output are still to come for the input so far. */
  get pending(): number {
    return Math.round(this.owed);
  }

  push(samples: Float32Array): Float32Array {
    const { sonic, speed } = this;
    const { channels, sampleRate } = this.format;
    const input = sonic._malloc(4 * samples.length);
    const heap = sonic.HEAPF32;
    for (let i = 0; i < samples.length; i++) {
      heap[input / 4 + i] = Math.max(-LOUDEST, Math.min(LOUDEST, samples[i] ?? 0));
    }
    sonic._sonicWriteFloatToStream(this.stream, input, samples.length / channels);
    sonic._free(input);

    const output = this.take();
    // Sonic's speed is up to 0.6% off at the extremes. The bounds keep that from adding up to a drift.
    const owed = this.owed + (samples.length / speed - output.length) / channels;
    this.owed = Math.max(0, Math.min(owed, (MOST_HELD_SECONDS * sampleRate) / speed));
    return output;
  }

  /** Gives what is pending, and frees the stretcher. */
  finish(): Float32Array {
    this.sonic._sonicFlushStream(this.stream);
    const rest = this.take();
    this.sonic._sonicDestroyStream(this.stream);
    return rest;
  }

  private take(): Float32Array {
    const { sonic } = this;
    const frames = sonic._sonicSamplesAvailable(this.stream);
    const length = frames * this.format.channels;
    const output = sonic._malloc(4 * length);
    sonic._sonicReadFloatFromStream(this.stream, output, frames);
    const samples = sonic.HEAPF32.slice(output / 4, output / 4 + length);
    sonic._free(output);
    return samples;
  }
}

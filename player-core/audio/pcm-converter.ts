import { joinSamples, type Pcm, type PcmFormat, remix } from './pcm.ts';
import { Resampler } from './resampler.ts';
import type { Tempo } from './tempo.ts';
import { TimeStretcher } from './time-stretcher.ts';

/**
 * Turns audio in any mixture of formats into one stream, in one format and at one tempo. Pieces in the
 * same format pass through the same filter, so touching clips come out as if they had never been cut.
 */
export class PcmConverter {
  private input: PcmFormat | undefined;
  private resampler: Resampler | undefined;
  private stretcher: TimeStretcher | undefined;

  constructor(
    private readonly output: PcmFormat,
    private readonly tempo: Tempo,
  ) {}

  /** How many frames will come out before the first one of the next piece. */
  get pending(): number {
    const resampling = this.resampler?.pending ?? 0;
    return this.stretcher ? this.stretcher.pending + Math.round(resampling / this.tempo.speed) : resampling;
  }

  async push(pcm: Pcm): Promise<Float32Array> {
    const { speed, pitchFollows } = this.tempo;
    if (speed !== 1 && !pitchFollows) this.stretcher ??= await TimeStretcher.create(this.output, speed);

    const sampleRate = pitchFollows ? Math.round(pcm.sampleRate * speed) : pcm.sampleRate;
    let before: Float32Array = new Float32Array();
    if (sampleRate !== this.input?.sampleRate || pcm.channels !== this.input.channels) {
      before = this.finishResampling();
      this.input = { sampleRate, channels: pcm.channels };
      if (sampleRate !== this.output.sampleRate) {
        this.resampler = await Resampler.create(this.input, this.output.sampleRate);
      }
    }
    const resampled = this.resampler?.push(pcm.samples) ?? pcm.samples;
    return this.stretch(joinSamples(before, remix(resampled, pcm.channels, this.output.channels)));
  }

  /** Gives what is pending and frees the filters. The converter can be used again afterwards. */
  flush(): Float32Array {
    const rest = this.stretch(this.finishResampling());
    const stretched = this.stretcher?.finish() ?? new Float32Array();
    this.stretcher = undefined;
    return joinSamples(rest, stretched);
  }

  private stretch(samples: Float32Array): Float32Array {
    return this.stretcher?.push(samples) ?? samples;
  }

  private finishResampling(): Float32Array {
    const { resampler, input } = this;
    this.resampler = undefined;
    this.input = undefined;
    return resampler && input
      ? remix(resampler.finish(), input.channels, this.output.channels)
      : new Float32Array();
  }
}

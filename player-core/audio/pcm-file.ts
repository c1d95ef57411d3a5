import { BookError } from '../book/book-error.ts';
import type { ByteSource } from '../book/book-files.ts';
import { coded } from '../book/coded-message.ts';
import type { AudioFile } from './audio-file.ts';
import { viewOf } from './bytes.ts';

export type SampleReader = (view: DataView, offset: number) => number;

export interface PcmLayout {
  readonly sampleRate: number;
  readonly channels: number;
  readonly sampleBytes: number;
  readonly readSample: SampleReader;
}

export const finite = (sample: number): number => (Number.isFinite(sample) ? sample : 0);

export function checkFormat(path: string, sampleRate: number, channels: number): void {
  if (!(channels >= 1 && channels <= 32 && sampleRate >= 1000 && sampleRate <= 384_000))
    throw BookError.damaged(
      path,
      coded('it claims {channels} channels at {sampleRate} Hz', { channels, sampleRate }),
    );
}

/** Interleaved samples that lie in one stretch of a file. */
export function pcmFile(
  source: ByteSource,
  format: PcmLayout,
  dataStart: number,
  dataSize: number,
): AudioFile {
  const { sampleRate, sampleBytes, readSample } = format;
  const frameBytes = sampleBytes * format.channels;
  const length = Math.floor(dataSize / frameBytes);
  // More than two channels are mixed to one, since the voice may be in any of them.
  const channels = format.channels === 2 ? 2 : 1;
  const mixed = format.channels / channels;
  return {
    coding: 'PCM',
    sampleRate,
    channels,
    roughLength: length,
    length: async () => length,
    async read(start, frames) {
      const wanted = Math.max(0, Math.min(frames, length - start));
      const view = viewOf(await source.read(dataStart + start * frameBytes, wanted * frameBytes));
      const samples = new Float32Array(Math.floor(view.byteLength / frameBytes) * channels);
      for (let i = 0; i < samples.length; i++) {
        let sum = 0;
        for (let j = 0; j < mixed; j++) sum += readSample(view, (i * mixed + j) * sampleBytes);
        samples[i] = sum / mixed;
      }
      return samples;
    },
  };
}

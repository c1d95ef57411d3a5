import FFT from 'fft.js';
import type { AudioFile } from '../audio/audio-file.ts';
import type { Pcm } from '../audio/pcm.ts';
import type { Seconds } from '../book/position.ts';
import type { Clip } from '../book/section.ts';

/** The step from one frame of features to the next. */
export const FRAME: Seconds = 0.02;
/** The level in decibels, and twelve mel-frequency cepstral coefficients. */
export const COEFFICIENTS = 13;

/** Sound is thinned to about this rate, below whose half lies all that tells one sound of speech from another. */
const WORKING_RATE = 11_025;
const WINDOW = 512;
const WINDOW_SECONDS = 0.032;
const BANDS = 26;
const [LOWEST_HZ, HIGHEST_HZ] = [80, 5200];
/** Each value is kept as a whole number of this many parts, so that ten hours take 47 MB. */
const SCALE = 100;
/** No band counts as weaker than this share of the mean, which hides hiss and the holes that a coding leaves. */
const FLOOR = 1e-3;

const fft = new FFT(WINDOW);
const COSINES = Float64Array.from({ length: COEFFICIENTS * BANDS }, (_, at) =>
  Math.cos((Math.PI * Math.floor(at / BANDS) * ((at % BANDS) + 0.5)) / BANDS),
);

/** The features of a recording, as plain data. */
export interface Features {
  readonly count: number;
  readonly values: Int16Array;
}

export function levelOf({ values }: Features, frame: number): number {
  return (values[frame * COEFFICIENTS] as number) / SCALE;
}

export function joinFeatures(parts: readonly Features[]): Features {
  const count = parts.reduce((total, part) => total + part.count, 0);
  const values = new Int16Array(count * COEFFICIENTS);
  let at = 0;
  for (const part of parts) {
    values.set(part.values, at);
    at += part.values.length;
  }
  return { count, values };
}

export function sliceFeatures({ values }: Features, start: number, end: number): Features {
  const part = values.subarray(Math.max(0, start) * COEFFICIENTS, end * COEFFICIENTS);
  return { count: part.length / COEFFICIENTS, values: part };
}

interface Analysis {
  readonly thinning: number;
  readonly window: Float64Array;
  /** For each bin of the spectrum, the band whose rising side it lies on, with a fraction for how far up. */
  readonly bandOfBin: Float64Array;
}

const analyses = new Map<number, Analysis>();

function analysisFor(sampleRate: number): Analysis {
  const known = analyses.get(sampleRate);
  if (known) return known;
  const thinning = Math.max(1, Math.floor(sampleRate / WORKING_RATE + 0.1));
  const rate = sampleRate / thinning;
  const length = Math.min(WINDOW, Math.round(WINDOW_SECONDS * rate));
  const mel = (hertz: number): number => Math.log(1 + hertz / 700);
  const analysis = {
    thinning,
    window: Float64Array.from({ length }, (_, i) => 0.54 - 0.46 * Math.cos((2 * Math.PI * i) / (length - 1))),
    bandOfBin: Float64Array.from(
      { length: WINDOW / 2 },
      (_, bin) =>
        ((mel((bin * rate) / WINDOW) - mel(LOWEST_HZ)) / (mel(HIGHEST_HZ) - mel(LOWEST_HZ))) * (BANDS + 1),
    ),
  };
  analyses.set(sampleRate, analysis);
  return analysis;
}

/** Frame `n` is centred on the middle of the `n`th step. */
export function featuresOf({ samples, sampleRate, channels }: Pcm): Features {
  const { thinning, window, bandOfBin } = analysisFor(sampleRate);
  const stride = thinning * channels;
  const thinned = new Float32Array(Math.floor(samples.length / stride));
  for (let i = 0; i < thinned.length; i++) {
    let sum = 0;
    for (let j = i * stride; j < (i + 1) * stride; j++) sum += samples[j] as number;
    thinned[i] = sum / stride;
  }
  const count = Math.round(samples.length / channels / sampleRate / FRAME);
  const values = new Int16Array(count * COEFFICIENTS);
  const [input, spectrum, bands] = [
    new Float64Array(WINDOW),
    new Float64Array(2 * WINDOW),
    new Float64Array(BANDS + 3),
  ];
  for (let frame = 0; frame < count; frame++) {
    const start = Math.round(((frame + 0.5) * FRAME * sampleRate) / thinning - window.length / 2);
    input.fill(0);
    for (let i = Math.max(0, -start), end = Math.min(window.length, thinned.length - start); i < end; i++)
      input[i] = (thinned[start + i] as number) * (window[i] as number);
    fft.realTransform(spectrum, input);
    bands.fill(0);
    for (let bin = 1; bin < WINDOW / 2; bin++) {
      const place = bandOfBin[bin] as number;
      if (place < 0 || place >= BANDS + 1) continue;
      const real = spectrum[2 * bin] as number;
      const imaginary = spectrum[2 * bin + 1] as number;
      const power = real * real + imaginary * imaginary;
      const band = place | 0;
      (bands[band + 1] as number) += power * (place - band);
      (bands[band] as number) += power * (1 - place + band);
    }
    writeCepstrum(bands.subarray(1, BANDS + 1), values, frame * COEFFICIENTS);
  }
  return { count, values };
}

function writeCepstrum(bands: Float64Array, values: Int16Array, at: number): void {
  let total = 1e-9;
  for (let band = 0; band < BANDS; band++) total += bands[band] as number;
  for (let band = 0; band < BANDS; band++)
    bands[band] = Math.log((bands[band] as number) + (FLOOR * total) / BANDS);
  values[at] = Math.round(10 * Math.log10(total) * SCALE);
  for (let coefficient = 1; coefficient < COEFFICIENTS; coefficient++) {
    let sum = 0;
    for (let band = 0; band < BANDS; band++)
      sum += (bands[band] as number) * (COSINES[coefficient * BANDS + band] as number);
    values[at + coefficient] = Math.round(sum * SCALE);
  }
}

/** Enough to read at a time, and a whole number of frames at any rate. */
const PIECE: Seconds = 10;

/** The features of a stretch of a file. Its end may be the end of the file. */
export async function featuresOfClip(
  file: AudioFile,
  { begin, end }: Pick<Clip, 'begin' | 'end'>,
  onPiece?: (seconds: Seconds) => void,
): Promise<Features> {
  const { sampleRate, channels } = file;
  const last = Math.round((end ?? Infinity) * sampleRate);
  const parts: Features[] = [];
  for (let start = Math.round(begin * sampleRate); start < last; start += PIECE * sampleRate) {
    const samples = await file.read(start, Math.min(PIECE * sampleRate, last - start));
    if (samples.length === 0) break;
    parts.push(featuresOf({ samples, sampleRate, channels }));
    onPiece?.(samples.length / channels / sampleRate);
  }
  return joinFeatures(parts);
}

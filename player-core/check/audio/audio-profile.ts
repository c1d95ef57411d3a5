import type { AudioFile } from '../../audio/audio-file.ts';
import { AudioLibrary } from '../../audio/audio-library.ts';
import { asBookError, type BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import type { Seconds } from '../../book/position.ts';
import type { Coding } from './coding.ts';
import { readCoding } from './coding.ts';

/** The length of the stretches that a level is given for. */
export const STEP: Seconds = 0.01;
export const SILENCE_DB = -100;

/** All that the rules need of one audio file. It is small and plain, so that another thread can make it. */
export interface AudioProfile extends Coding {
  readonly coding: string;
  readonly duration: Seconds;
  readonly sampleRate: number;
  /** The root mean square of each step, in dB of full scale. Undefined without listening. */
  readonly levels: Int8Array | undefined;
  /** Why it could not be listened to. */
  readonly unheard: string | undefined;
  /** The steps in which the sound stays at full scale. */
  readonly clipped: readonly number[];
}

export type Profiles = ReadonlyMap<string, AudioProfile>;

/** Why there is no profile. It is no Error, which would lose its kind on the way from another thread. */
export type ProfileFailure = Pick<BookError, 'kind' | 'message'>;

type Heard = Pick<AudioProfile, 'levels' | 'clipped'> & { readonly losses: readonly Seconds[] };
const NOT_HEARD: Heard = { levels: undefined, clipped: [], losses: [] };

const BLOCK_STEPS = 1000;
const FULL_SCALE = 0.999;
/** A peak may touch full scale. A flat top this long, in seconds, has been cut off. */
const FLAT_TOP = 0.00015;

export async function profileAudio(
  files: BookFiles,
  path: string,
  listens: boolean,
): Promise<AudioProfile | ProfileFailure> {
  try {
    const file = await new AudioLibrary(files).open(path);
    const coding = await readCoding(await files.open(path));
    const { sampleRate } = file;
    const duration = (await file.length()) / sampleRate;
    const { losses, ...heard } = listens && !file.undecodable ? await listenTo(file, duration) : NOT_HEARD;
    return {
      ...coding,
      ...heard,
      damage:
        coding.damage.length > 0
          ? coding.damage
          : losses.map((time) => ({ time, cause: 'some of its sound is lost' })),
      coding: file.coding,
      sampleRate,
      duration,
      unheard: listens ? file.undecodable?.message : undefined,
    };
  } catch (error) {
    const { kind, message } = asBookError(error);
    return { kind, message };
  }
}

async function listenTo(file: AudioFile, duration: Seconds): Promise<Heard> {
  const { sampleRate, channels } = file;
  const frameOf = (step: number): number => Math.round(step * STEP * sampleRate);
  const longestTop = Math.max(3, Math.round(FLAT_TOP * sampleRate)) * channels;
  const levels = new Int8Array(Math.floor(duration / STEP));
  const clipped: number[] = [];
  const losses: Seconds[] = [];
  for (let first = 0; first < levels.length; first += BLOCK_STEPS) {
    const last = Math.min(levels.length, first + BLOCK_STEPS);
    const block = await file.read(frameOf(first), frameOf(last) - frameOf(first));
    const loss = file.takeLoss?.();
    if (loss !== undefined) losses.push(loss);
    for (let step = first; step < last; step++) {
      const samples = block.subarray(
        (frameOf(step) - frameOf(first)) * channels,
        (frameOf(step + 1) - frameOf(first)) * channels,
      );
      const { power, top } = measure(samples);
      levels[step] = Math.max(SILENCE_DB, Math.min(0, Math.round(10 * Math.log10(power))));
      if (top >= longestTop) clipped.push(step);
    }
  }
  file.rest?.();
  return { levels, clipped, losses };
}

/** The mean square, and the longest run of samples at full scale. */
function measure(samples: Float32Array): { power: number; top: number } {
  let energy = 0;
  let run = 0;
  let top = 0;
  for (let i = 0; i < samples.length; i++) {
    const square = (samples[i] as number) * (samples[i] as number);
    energy += square;
    run = square >= FULL_SCALE * FULL_SCALE ? run + 1 : 0;
    if (run > top) top = run;
  }
  return { power: energy / (samples.length || 1), top };
}

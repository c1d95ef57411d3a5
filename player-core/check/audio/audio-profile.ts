import type { AudioFile, Damage } from '../../audio/audio-file.ts';
import { AudioLibrary } from '../../audio/audio-library.ts';
import { asBookError, type BookError } from '../../book/book-error.ts';
import type { BookFiles } from '../../book/book-files.ts';
import type { Seconds } from '../../book/position.ts';
import type { Coding, ExplainedDamage } from './coding.ts';
import { readCoding } from './coding.ts';
import { SILENCE_DB, STEP } from './levels.ts';
import { holesNear, overlapOf, type Stretch } from './lost-sound.ts';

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

type Heard = Pick<AudioProfile, 'levels' | 'clipped'> & {
  /** The stretches in which the decoder met damage. */
  readonly losses: readonly Stretch[];
};
const NOT_HEARD: Heard = { levels: undefined, clipped: [], losses: [] };

const BLOCK_STEPS = 1000;
/** A block that cannot be decoded is tried again in pieces of this many steps. */
const RETRY_STEPS = 100;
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
    const { sampleRate } = file;
    const duration = (await file.length()) / sampleRate;
    const coding = await readCoding(await files.open(path), duration);
    const { losses, ...heard } = listens && !file.undecodable ? await listenTo(file, duration) : NOT_HEARD;
    const known = joinDamage(((await file.damage?.()) ?? []).map(explained), coding.damage);
    const damage = [...known, ...decodingDamage(losses, known, heard.levels)];
    return {
      ...coding,
      ...heard,
      damage: damage.sort((one, other) => one.time - other.time),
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

function explained(damage: Damage): ExplainedDamage {
  const length = damage.seconds?.toFixed(2);
  if (damage.kind === 'cut')
    return {
      ...damage,
      cause: length ? `it is cut off, ${length} s short of what its header says` : 'it is cut off',
    };
  return {
    ...damage,
    cause: damage.seconds ? `about ${length} s of its sound is lost` : 'some of its sound is lost',
  };
}

/** A file has one end, and the player knows best where that is cut. */
function joinDamage(
  ofPlayer: readonly ExplainedDamage[],
  ofBytes: readonly ExplainedDamage[],
): ExplainedDamage[] {
  const isCut = ofPlayer.some(({ kind }) => kind === 'cut');
  return [...ofPlayer, ...ofBytes.filter(({ kind }) => !(isCut && kind === 'cut'))];
}

/** The holes that only decoding shows. */
function decodingDamage(
  losses: readonly Stretch[],
  known: readonly Damage[],
  levels: Int8Array = new Int8Array(),
): ExplainedDamage[] {
  const stretches = known.map(({ time, seconds }) => ({ begin: time - 1, end: time + (seconds ?? 0) + 1 }));
  const unexplained = losses.filter((loss) => !stretches.some((stretch) => overlapOf(stretch, loss)));
  return holesNear(unexplained, levels).map(({ begin, end }) =>
    explained({ kind: 'hole', time: begin, seconds: Math.max(STEP, end - begin) }),
  );
}

async function listenTo(file: AudioFile, duration: Seconds): Promise<Heard> {
  const { sampleRate, channels } = file;
  const frameOf = (step: number): number => Math.round(step * STEP * sampleRate);
  const longestTop = Math.max(3, Math.round(FLAT_TOP * sampleRate)) * channels;
  const levels = new Int8Array(Math.floor(duration / STEP));
  const clipped: number[] = [];
  const losses: Stretch[] = [];

  /** Zeros stand in for what cannot be decoded, so that the rest of the file is still heard. */
  async function readSteps(first: number, last: number): Promise<Float32Array> {
    const frames = frameOf(last) - frameOf(first);
    try {
      const samples = await file.read(frameOf(first), frames);
      const loss = file.takeLoss?.();
      if (loss !== undefined) losses.push({ begin: loss, end: Math.max(loss + STEP, last * STEP) });
      return samples;
    } catch (error) {
      if (asBookError(error).kind !== 'damaged') throw error;
    }
    const samples = new Float32Array(frames * channels);
    if (last - first <= RETRY_STEPS) {
      losses.push({ begin: first * STEP, end: last * STEP });
      return samples;
    }
    for (let step = first; step < last; step += RETRY_STEPS) {
      const piece = await readSteps(step, Math.min(last, step + RETRY_STEPS));
      samples.set(piece, (frameOf(step) - frameOf(first)) * channels);
    }
    return samples;
  }

  for (let first = 0; first < levels.length; first += BLOCK_STEPS) {
    const last = Math.min(levels.length, first + BLOCK_STEPS);
    const block = await readSteps(first, last);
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

import { COEFFICIENTS, type Features, levelOf } from './features.ts';

/** Two voices pause in different places and for different times, so pauses are taken out before they are compared. */

/** The coefficients, and how fast each is changing. */
export const DIMENSIONS = 2 * COEFFICIENTS;

/** A shorter silence is part of a word, such as the closure before a "t". */
const SHORTEST_PAUSE = 6;
/** The level of speech and of the room are judged afresh for each stretch of this many frames. */
const JUDGED_TOGETHER = 3000;
/** A pause is within this many decibels of the quietest frames. */
const ABOVE_ROOM = 7;
/** A pause is at least this many decibels below the loudest frames. */
const LEAST_DROP = 14;
/** A frame this many decibels below the loudest is a pause, however quiet the room. */
const MOST_DROP = 34;
/** In decibels below the loud frames. A sound between two pauses that stays so weak is a breath, a click or a rustle. */
const NOISE_DROP = 20;
const DIGITAL_SILENCE = -45;
/** The higher coefficients tell more of the voice than of what it says. */
const WEIGHTS = Float32Array.from(
  { length: DIMENSIONS },
  (_, at) => (at < COEFFICIENTS ? 1 : 0.9) / (1 + ((at % COEFFICIENTS) / 7) ** 2),
);

/** The numbers of the frames that are not in a pause. */
export function speechFramesOf(features: Features): Int32Array {
  return framesWithin(MOST_DROP, features);
}

/** The frames of speech, less any stretch of them that is as weak as a breath. */
export function strongFramesOf(features: Features): Int32Array {
  return framesWithin(NOISE_DROP, features);
}

/** The frames that stand out from the room, and are no more than so many decibels below the loud ones. */
function framesWithin(mostDrop: number, features: Features): Int32Array {
  const isLoud = new Uint8Array(features.count);
  const stretches = Math.max(1, Math.round(features.count / JUDGED_TOGETHER));
  for (let stretch = 0; stretch < stretches; stretch++) {
    const [start = 0, end = 0] = [stretch, stretch + 1].map((edge) =>
      Math.floor((edge * features.count) / stretches),
    );
    const levels = Float32Array.from({ length: end - start }, (_, at) => levelOf(features, start + at));
    const sorted = levels.filter((level) => level > DIGITAL_SILENCE).sort();
    const hasSilence = sorted.length < 0.95 * levels.length;
    const [room = 0, loud = 0] = [
      hasSilence ? DIGITAL_SILENCE : sorted[Math.floor(0.05 * sorted.length)],
      sorted[Math.floor(0.95 * sorted.length)],
    ];
    const threshold = Math.max(
      DIGITAL_SILENCE,
      loud - mostDrop,
      Math.min(room + ABOVE_ROOM, loud - LEAST_DROP),
    );
    for (const [at, level] of levels.entries()) isLoud[start + at] = Number(level > threshold);
  }
  const frames = new Int32Array(features.count);
  let [count, last] = [0, -Infinity];
  for (let frame = 0; frame < features.count; frame++) {
    if (!isLoud[frame]) continue;
    for (let kept = frame - last > SHORTEST_PAUSE ? frame : last + 1; kept <= frame; kept++)
      frames[count++] = kept;
    last = frame;
  }
  return frames.slice(0, count);
}

/** The frames of speech, less breaths and other small noises. The built-in voice makes none, so they match nothing. */
export function voicedFramesOf(features: Features): Int32Array {
  const frames = speechFramesOf(features);
  const levels = Float32Array.from(frames, (frame) => levelOf(features, frame));
  const isVoiced = new Uint8Array(frames.length);
  let loud = 0;
  let judgedUpTo = 0;
  for (let start = 0, end = 0; start < frames.length; start = end) {
    if (start >= judgedUpTo) {
      judgedUpTo = start + JUDGED_TOGETHER / 2;
      const near = levels.slice(Math.max(0, start - JUDGED_TOGETHER / 2), judgedUpTo).sort();
      loud = near[Math.floor(0.9 * near.length)] as number;
    }
    end = start + 1;
    while (frames[end] === (frames[end - 1] as number) + 1) end += 1;
    if (levels.subarray(start, end).some((level) => level > loud - NOISE_DROP)) isVoiced.fill(1, start, end);
  }
  return frames.filter((_, index) => isVoiced[index]);
}

/** The coefficients of some frames, and how fast each is changing. */
function rawVectorsOf({ values, count }: Features, frames: Int32Array): Float32Array {
  const vectors = new Float32Array(frames.length * DIMENSIONS);
  for (const [index, frame] of frames.entries()) {
    const before = (frames[index - 1] === frame - 1 ? frame - 1 : frame) * COEFFICIENTS;
    const after = (frames[index + 1] === frame + 1 ? Math.min(count - 1, frame + 1) : frame) * COEFFICIENTS;
    for (let at = 0; at < COEFFICIENTS; at++) {
      vectors[index * DIMENSIONS + at] = values[frame * COEFFICIENTS + at] as number;
      vectors[index * DIMENSIONS + COEFFICIENTS + at] =
        (values[after + at] as number) - (values[before + at] as number);
    }
  }
  return vectors;
}

/** What has been heard of a voice counts for at most this many frames beside those of an excerpt. */
const REMEMBERED_FRAMES = 300;

/**
 * Brings each dimension of an excerpt to a mean of 0 and a spread of 1, which takes out most of the voice and the
 * microphone. A word or two would lose their own sound that way, so what was heard of the voice before counts too.
 */
export class Normaliser {
  private readonly sums = new Float64Array(DIMENSIONS);
  private readonly squares = new Float64Array(DIMENSIONS);
  private frames = 0;

  /** A vector of unit length for each of some frames. */
  vectorsOf(features: Features, frames: Int32Array): Float32Array {
    const vectors = rawVectorsOf(features, frames);
    const share = Math.min(1, REMEMBERED_FRAMES / Math.max(1, this.frames));
    const count = frames.length + share * this.frames;
    const sums = this.sums.map((sum) => sum * share);
    const squares = this.squares.map((sum) => sum * share);
    addMoments(vectors, sums, squares);
    for (let dimension = 0; dimension < DIMENSIONS; dimension++) {
      const mean = (sums[dimension] as number) / count;
      const variance = (squares[dimension] as number) / count - mean * mean;
      const scale = (WEIGHTS[dimension] as number) / Math.sqrt(Math.max(1, variance));
      for (let at = dimension; at < vectors.length; at += DIMENSIONS)
        vectors[at] = ((vectors[at] as number) - mean) * scale;
    }
    return toUnitLength(vectors);
  }

  remember(features: Features, frames: Int32Array): void {
    addMoments(rawVectorsOf(features, frames), this.sums, this.squares);
    this.frames += frames.length;
  }
}

function addMoments(vectors: Float32Array, sums: Float64Array, squares: Float64Array): void {
  for (let start = 0; start < vectors.length; start += DIMENSIONS) {
    for (let dimension = 0; dimension < DIMENSIONS; dimension++) {
      const value = vectors[start + dimension] as number;
      (sums[dimension] as number) += value;
      (squares[dimension] as number) += value * value;
    }
  }
}

export function toUnitLength(vectors: Float32Array): Float32Array {
  for (let start = 0; start < vectors.length; start += DIMENSIONS) {
    const scale = 1 / Math.sqrt(likeness(vectors, start, vectors, start) + 1e-9);
    for (let at = start; at < start + DIMENSIONS; at++) (vectors[at] as number) *= scale;
  }
  return vectors;
}

/** The cosine between two vectors of unit length, which start at those offsets. */
export function likeness(one: Float32Array, oneAt: number, other: Float32Array, otherAt: number): number {
  let sum = 0;
  for (let at = 0; at < DIMENSIONS; at++)
    sum += (one[oneAt + at] as number) * (other[otherAt + at] as number);
  return sum;
}

// biome-ignore format: several terms to a line
/** The same for one frame and each of a run of others. Most of the time of aligning goes here, so it is written out. */
export function likenesses(one: Float32Array, frame: number, others: Float32Array, from: number, to: number, result: Float64Array): void {
  const a = frame * DIMENSIONS;
  const
    v0 = one[a + 0] as number, v1 = one[a + 1] as number, v2 = one[a + 2] as number, v3 = one[a + 3] as number,
    v4 = one[a + 4] as number, v5 = one[a + 5] as number, v6 = one[a + 6] as number, v7 = one[a + 7] as number,
    v8 = one[a + 8] as number, v9 = one[a + 9] as number, v10 = one[a + 10] as number, v11 = one[a + 11] as number,
    v12 = one[a + 12] as number, v13 = one[a + 13] as number, v14 = one[a + 14] as number, v15 = one[a + 15] as number,
    v16 = one[a + 16] as number, v17 = one[a + 17] as number, v18 = one[a + 18] as number, v19 = one[a + 19] as number,
    v20 = one[a + 20] as number, v21 = one[a + 21] as number, v22 = one[a + 22] as number, v23 = one[a + 23] as number,
    v24 = one[a + 24] as number, v25 = one[a + 25] as number;
  for (let other = from, b = from * DIMENSIONS; other < to; other++, b += DIMENSIONS) result[other] =
    v0 * (others[b + 0] as number) + v1 * (others[b + 1] as number) + v2 * (others[b + 2] as number) +
    v3 * (others[b + 3] as number) + v4 * (others[b + 4] as number) + v5 * (others[b + 5] as number) +
    v6 * (others[b + 6] as number) + v7 * (others[b + 7] as number) + v8 * (others[b + 8] as number) +
    v9 * (others[b + 9] as number) + v10 * (others[b + 10] as number) + v11 * (others[b + 11] as number) +
    v12 * (others[b + 12] as number) + v13 * (others[b + 13] as number) + v14 * (others[b + 14] as number) +
    v15 * (others[b + 15] as number) + v16 * (others[b + 16] as number) + v17 * (others[b + 17] as number) +
    v18 * (others[b + 18] as number) + v19 * (others[b + 19] as number) + v20 * (others[b + 20] as number) +
    v21 * (others[b + 21] as number) + v22 * (others[b + 22] as number) + v23 * (others[b + 23] as number) +
    v24 * (others[b + 24] as number) + v25 * (others[b + 25] as number);
}

/** Speech changes its spectrum by at least this much in most of its frames. A tone or a hum does not. */
const LEAST_CHANGE = 400;

export function soundsLikeSpeech(features: Features): boolean {
  const frames = speechFramesOf(features);
  const { values } = features;
  const changing = frames.filter((frame, index) => {
    const other = frames[index - 3] ?? frame;
    return (
      [1, 2, 3, 4].reduce(
        (sum, at) =>
          sum +
          Math.abs(
            (values[frame * COEFFICIENTS + at] as number) - (values[other * COEFFICIENTS + at] as number),
          ),
        0,
      ) > LEAST_CHANGE
    );
  });
  return changing.length > 0.6 * frames.length;
}

/** Tells which tones a recording holds. */

const FORBIDDEN = 'FORBIDDEN';
export const FORBIDDEN_HZ = 4500;

export interface Heard {
  name: string;
  start: number;
  seconds: number;
}

/** The amplitude of one frequency, under a Hann window. */
export function strength(samples: Float32Array, frequency: number, rate: number) {
  const coefficient = 2 * Math.cos((2 * Math.PI * frequency) / rate);
  let last = 0;
  let beforeLast = 0;
  for (let i = 0; i < samples.length; i++) {
    const windowed = samples[i] * (1 - Math.cos((2 * Math.PI * i) / samples.length));
    const next = windowed + coefficient * last - beforeLast;
    beforeLast = last;
    last = next;
  }
  const power = last * last + beforeLast * beforeLast - coefficient * last * beforeLast;
  return (2 * Math.sqrt(Math.max(0, power))) / samples.length;
}

/**
 * The amplitude of a tone over the first fifth of a second, as the median of short windows. A drop-out or a crossfade
 * shifts the tone's phase, which in one long window can cancel all of it.
 */
export function usualStrength(samples: Float32Array, frequency: number, rate: number) {
  const size = Math.round(rate * 0.02);
  const levels = Array.from({ length: 10 }, (_, index) =>
    strength(samples.subarray(index * size, (index + 1) * size), frequency, rate),
  );
  return levels.toSorted((one, other) => one - other)[levels.length / 2];
}

/** Leaves out every silence, so that a drop-out does not move what comes after it. */
export const soundingPart = (samples: Float32Array) => samples.filter((sample) => sample !== 0);

/** The runs of each tone, to the nearest 10 ms. Silence parts two runs of the same tone. */
export function toneRuns(samples: Float32Array, rate: number, tones: Map<string, number>): Heard[] {
  const size = Math.round(rate * 0.02);
  const hop = size >> 1;
  const candidates = [...tones, [FORBIDDEN, FORBIDDEN_HZ] as const];
  const runs: Heard[] = [];
  let current: Heard | undefined;
  for (let at = 0; at + size <= samples.length; at += hop) {
    const window = samples.subarray(at, at + size);
    const levels = candidates.map(([, frequency]) => strength(window, frequency, rate));
    const loudest = Math.max(...levels);
    const name = loudest > 0.05 ? candidates[levels.indexOf(loudest)][0] : undefined;
    if (name !== current?.name) {
      current = name ? { name, start: at / rate, seconds: 0 } : undefined;
      if (current) runs.push(current);
    }
    if (current) current.seconds += hop / rate;
  }
  // A window that lies across a cut may favour a neighbouring frequency.
  return runs.filter((run) => run.seconds > 0.025);
}

/** The names in order, with a tone that is interrupted counted once. */
export function toneNames(samples: Float32Array, rate: number, tones: Map<string, number>) {
  const names = toneRuns(samples, rate, tones).map(({ name }) => name);
  return names.filter((name, index) => name !== names[index - 1]);
}

/** The most of the forbidden tone in any 5 ms. A whole window of it gives 0.4, and 1 ms of it 0.15. */
export function forbiddenLevel(samples: Float32Array, rate: number) {
  const size = Math.round(rate * 0.005);
  let most = 0;
  for (let at = 0; at + size <= samples.length; at += size >> 2) {
    most = Math.max(most, strength(samples.subarray(at, at + size), FORBIDDEN_HZ, rate));
  }
  return most;
}

export function largestDifference(first: ArrayLike<number>, second: ArrayLike<number>) {
  let most = first.length === second.length ? 0 : Infinity;
  for (let i = 0; i < first.length; i++) most = Math.max(most, Math.abs(first[i] - second[i]));
  return most;
}

import type { Seconds } from '../../book/position.ts';

/** Arithmetic on the levels of a file, which are in dB of full scale. */

/** The length of the stretches that a level is given for. */
export const STEP: Seconds = 0.01;
export const SILENCE_DB = -100;

/** Anything softer is a pause, whatever the file. */
export const NEVER_SPEECH = -50;
/** Speech is what comes within this of the loud parts. */
const SPEECH_RANGE = 20;

export function between(levels: Int8Array, begin: Seconds, end: Seconds | null): Int8Array {
  return levels.subarray(
    Math.max(0, Math.round(begin / STEP)),
    end === null ? undefined : Math.max(0, Math.round(end / STEP)),
  );
}

/** The mean power with the pauses left out. Undefined where nothing is loud enough to be speech. */
export function speechLevel(levels: Int8Array): number | undefined {
  const counts = new Float64Array(1 - SILENCE_DB);
  for (const level of levels) counts[-level] = (counts[-level] ?? 0) + 1;
  const meanFrom = (floor: number): number | undefined => {
    let [power, steps] = [0, 0];
    for (let softness = 0; softness <= -floor; softness++) {
      power += (counts[softness] ?? 0) * 10 ** (-softness / 10);
      steps += counts[softness] ?? 0;
    }
    return steps > 0 ? 10 * Math.log10(power / steps) : undefined;
  };
  const rough = meanFrom(NEVER_SPEECH);
  return rough === undefined ? undefined : meanFrom(Math.max(NEVER_SPEECH, rough - SPEECH_RANGE));
}

export function secondsAbove(levels: Int8Array, threshold: number): Seconds {
  return levels.reduce((steps, level) => steps + Number(level > threshold), 0) * STEP;
}

import { roundToMicroseconds } from '../../book/clock-value.ts';
import type { Seconds } from '../../book/position.ts';
import type { Loudness } from '../check-result.ts';
import type { HeardClip } from '../checks/listening-checks.ts';
import { lengthOf } from '../checks/listening-checks.ts';
import { between, STEP, speechLevel } from './levels.ts';

const POINTS = 300;
const SHORTEST_STRETCH: Seconds = 5;

/** The level of speech along the book, in reading order. */
export function loudnessOf(narration: readonly HeardClip[]): Loudness[] {
  const steps = Math.round(Math.max(SHORTEST_STRETCH, lengthOf(narration) / POINTS) / STEP);
  const stretch = new Int8Array(steps);
  const points: Loudness[] = [];
  let filled = 0;
  const add = (src: string): void => {
    const level = speechLevel(stretch.subarray(0, filled));
    points.push({
      time: roundToMicroseconds(points.length * steps * STEP),
      level: level === undefined ? null : Math.round(level * 10) / 10,
      src,
    });
    filled = 0;
  };
  for (const { levels, begin, end, src } of narration) {
    for (const level of between(levels, begin, end)) {
      stretch[filled++] = level;
      if (filled === steps) add(src);
    }
  }
  if (filled > 0) add(narration.at(-1)?.src ?? '');
  return points;
}

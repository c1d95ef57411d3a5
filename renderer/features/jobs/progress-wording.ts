import type { JobStatus } from '../../../main/host-types.ts';
import type { Seconds } from '../../../player-core/book/index.ts';
import { spokenTime } from '../../base/translation.ts';
import { t } from './strings.ts';

const STATE_NAMES = {
  queued: 'Waiting for its turn',
  running: 'Under way',
  stopping: 'Stopping',
  done: 'Done',
  cancelled: 'Cancelled',
  failed: 'Failed',
} as const;

/** How far a job is. A share or a time that is not known yet is left out. */
export function progressOf({ state, share, secondsLeft }: JobStatus): string {
  if (state !== 'running' || share === undefined) return t(STATE_NAMES[state]);
  const percent = Math.floor(100 * share);
  if (secondsLeft === undefined) return t('{percent}%', { percent });
  return t('{percent}%, about {time} left', { percent, time: spokenTime(roundedUp(secondsLeft)) });
}

/** The time is an estimate, so it is told no finer than it is known. */
function roundedUp(time: Seconds): Seconds {
  const step = time > 3600 ? 600 : time > 55 ? 60 : 5;
  return Math.max(1, Math.ceil(time / step)) * step;
}

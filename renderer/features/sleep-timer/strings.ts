import { translator } from '../../base/translation.ts';

export const t = translator([
  'At the end of this section',
  'Fade out and pause',
  'No sleep timer',
  'Sleep at the end of this section',
  'Sleep in {time}',
  'Sleep timer',
  'Sleep timer…',
]);

import { translator } from '../../base/translation.ts';

export const t = translator([
  'Jobs',
  'Jobs…',
  'No job has been started.',
  'Waiting for its turn',
  'Stopping',
  'Under way',
  '{percent}%',
  '{percent}%, about {time} left',
  'Done',
  'Cancelled',
  'Failed',
  'Cancel this job',
  'Show the result',
  'This job is over.',
  'This job has no result to show.',
  'Space says how far a job is. Delete cancels it. Enter shows its result.',
  '{name}: {progress}',
  '{count, plural, one {# job} other {# jobs}} under way',
]);

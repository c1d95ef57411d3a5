import { translator } from '../../base/translation.ts';

export const t = translator([
  'Test this computer',
  'Test this computer…',
  'Everything works.',
  '{count, plural, one {# test} other {# tests}} failed.',
  'Works',
  'Failed',
  'Not on this computer',
  'No test failed. What this computer lacks is listed first.',
  'Testing…',
  'Tests',
  'The report is copied.',
  'Enter copies the report. It has nothing in it about you or your books.',
  'Copy the report',
]);

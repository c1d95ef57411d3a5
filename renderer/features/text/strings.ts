import { translator, type WordingOf } from '../../base/translation.ts';

export const t = translator([
  'A picture with no description',
  'Braille',
  'Enlarge the picture',
  'Enlarge the picture…',
  'Enlarged picture',
  'Large print',
  'Larger',
  'Leave them out',
  'Picture',
  'Plus and minus zoom. The arrow keys scroll.',
  'Print',
  'Read from the cursor or selection',
  'Return to the current phrase',
  'Show the text after this',
  'Show the text before this',
  'Show the text meant for',
  'Smaller',
  'The book’s own styles',
  'There is no picture here.',
  'Use all but colours and fonts',
  'Use them',
  '{cause} Its text cannot be shown.',
  'Highlight the narrator’s word',
]);

export type Wording = WordingOf<(typeof t.strings)[number]>;

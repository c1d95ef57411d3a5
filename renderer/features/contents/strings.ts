import { translator } from '../../base/translation.ts';

export const t = translator([
  'Contents',
  'The contents are hidden.',
  'Heading {number}',
  'Show or hide the contents',
  'This book has no headings.',
]);

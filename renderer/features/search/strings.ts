import { translator } from '../../base/translation.ts';

export const t = translator([
  'Enter reads from there. Afterwards, F3 goes to the next result.',
  'Find',
  'Find…',
  'Next result',
  'Previous result',
  'The first {count} results',
  'Some pages have not been recognised yet, and were not searched.',
  'Type the words to find.',
  'Words to find',
  'Words to find in the headings and labels',
  '{query} is not in this book.',
]);

import { translator } from '../../base/translation.ts';

export const t = translator([
  'Add a recording to this book…',
  'Add a recording to this book',
  'Audio file or folder',
  'Add',
  'Bellis is unsure of the timing here.',
  'The narrator does not read this.',
  'This speech is not in the text.',
  'The narrated book is on the bookshelf. Bookmarks at places to listen to: {count}.',
  'Open a book with text first.',
  'Adding a recording to {title}',
]);

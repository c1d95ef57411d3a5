import { translator } from '../../base/translation.ts';

export const t = translator([
  'Add a recording to this book…',
  'Add a recording to this book',
  'Audio file or folder',
  'Add',
  'Adding the recording… {percent}%',
  'Adding the recording. Use the same command to hear how far it is.',
  'Bellis is unsure of the timing here.',
  'The narrator does not read this.',
  'This speech is not in the text.',
  'The recording was not added. Nothing was written.',
  'The narrated book is on the bookshelf. Bookmarks at places to listen to: {count}.',
  'Go on',
  'Stop adding the recording',
  'If you stop, nothing is written.',
  'Open a book with text first.',
]);

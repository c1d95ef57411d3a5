import { join } from 'node:path';
import { heading, page, phrase } from './book-parts.ts';
import { scratchFolder, writeFiles } from './folders.ts';
import { toneBook } from './tone-book.ts';

/** Two books side by side, for the same tour with a screen reader and with self-voicing. */
export async function tourShelf() {
  const long = (name: string, words: string) => phrase(name, { words, seconds: 60 });
  const parts = [
    heading(1, 'Harbour'),
    long('a', 'Boats come in.'),
    phrase('a2', { words: 'Gulls follow them.' }),
    heading(1, 'Meadow'),
    long('b', 'Larks sing.'),
    page('12'),
    long('c', 'A quince ripens.'),
    heading(1, 'Summit'),
  ];
  const book = await toneBook(parts, { title: 'Walks', uid: 'walks', seconds: 0.6 });
  const shelf = scratchFolder();
  writeFiles(book.files, join(shelf, 'walks'));
  return { book, first: writeFiles((await toneBook(['x'])).files, join(shelf, 'first')) };
}

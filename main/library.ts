import { useAacDecoder } from '../player-core/audio/mp4/aac-decoder.ts';
// The package's entry for Node: the core, with files and voices.
import type { Book } from '../player-core/book/book.ts';
import { openBook } from '../player-core/formats/open-book.ts';
import { findFaad } from './audio/faad-decoder.ts';
import { locateBook } from './files/locate-book.ts';

export * from '../player-core/index.ts';
export { builtInVoices } from './speech/built-in-voices.ts';

useAacDecoder(findFaad);

/** Opens whatever the command line takes as a book. It rejects with a BookError. */
export async function openBookAt(path: string): Promise<Book> {
  const { files, mainFile } = await locateBook(path);
  return openBook(files, mainFile);
}

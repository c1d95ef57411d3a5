import { useAacDecoder } from '../player-core/audio/decoders/aac.ts';
// The package's entry for Node: the core, with files and voices.
import type { Book } from '../player-core/book/book.ts';
import { openBook } from '../player-core/formats/open-book.ts';
import { findAacDecoder } from './audio/aac-decoders.ts';
import { locateBook } from './files/locate-book.ts';

export * from '../player-core/index.ts';
export { builtInVoices } from './speech/built-in-voices.ts';

useAacDecoder(findAacDecoder);

/** Opens whatever the command line takes as a book. It rejects with a BookError. */
export async function openBookAt(path: string): Promise<Book> {
  const { files, mainFile } = await locateBook(path);
  return openBook(files, mainFile);
}

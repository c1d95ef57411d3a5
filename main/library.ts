import { useAacDecoder } from '../player-core/audio/mp4/aac-decoder.ts';
// The package's entry for Node: the core, with files and voices.
import type { Book } from '../player-core/book/book.ts';
import { openBook } from '../player-core/formats/open-book.ts';
import { EspeakVoice } from '../player-core/speech/espeak-voice.ts';
import type { Voices } from '../player-core/speech/voice.ts';
import { findFaad } from './audio/faad-decoder.ts';
import { locateBook } from './files/locate-book.ts';
import { mathToWords } from './speech/math-to-words.ts';

export * from '../player-core/index.ts';

useAacDecoder(findFaad);

/** Opens whatever the command line takes as a book. It rejects with a BookError. */
export async function openBookAt(path: string): Promise<Book> {
  const { files, mainFile } = await locateBook(path);
  return openBook(files, mainFile);
}

/** eSpeak NG, which loads when it first has to speak. */
export function builtInVoices(): Voices {
  return { builtIn: new EspeakVoice(), mathToWords };
}

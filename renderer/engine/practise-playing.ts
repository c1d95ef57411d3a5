import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { PcmConverter } from '../../player-core/audio/pcm-converter.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { packSummary } from './book-summary.ts';

/** Runs what lies between opening a book and its first sound, and makes none. */
export async function practisePlaying(files: BookFiles): Promise<void> {
  const book = await openBook(files, 'book.opf');
  packSummary(book);
  await book.readSection(0);
  const file = await new AudioLibrary(files).open('a.mp3', 0);
  const converter = new PcmConverter({ sampleRate: 48_000, channels: 2 }, { speed: 1, pitchFollows: false });
  const { sampleRate, channels } = file;
  await converter.push({ sampleRate, channels, samples: await file.read(0, sampleRate) });
  converter.flush();
  file.rest?.();
}

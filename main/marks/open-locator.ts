import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { MarkLocator } from '../../player-core/playback/navigation/mark-locator.ts';
import { TimeMap } from '../../player-core/playback/time-map.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import { BookText } from '../../player-core/text/book-text.ts';
import { locateBook } from '../files/locate-book.ts';

export async function openLocator(path: string): Promise<MarkLocator> {
  const { files, mainFile } = await locateBook(path);
  const book = await openBook(files, mainFile);
  const timeline = new Timeline(book, { waitsForMedia: true });
  return new MarkLocator(timeline, new TimeMap(timeline, new AudioLibrary(files)), new BookText(book));
}

import { join } from 'node:path';
import type { Book } from '../../player-core/book/book.ts';
import { type CodedMessage, coded, codedMessageOf } from '../../player-core/book/coded-message.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { identify } from '../../player-core/identity/identify.ts';
import { SoundPrints } from '../../player-core/identity/sound-prints.ts';
import { MarkFinder } from '../../player-core/marks/mark-finder.ts';
import { locatorOf } from '../../player-core/playback/navigation/mark-locator.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import type { BookIdentity } from '../../player-core/store/book-record.ts';
import { BookText } from '../../player-core/text/book-text.ts';
import { locateBook } from './locate-book.ts';

/** A book with what the store knows it by, and with the means to find its marks. */
export interface IdentifiedBook {
  readonly book: Book;
  readonly identity: BookIdentity;
  readonly finder: MarkFinder;
}

export async function openIdentified(path: string): Promise<IdentifiedBook> {
  const { files, folder, mainFile } = await locateBook(path);
  return identified(await openBook(files, mainFile, { takesEarlyNavigation: true }), join(folder, mainFile));
}

/** `path` is what opens the book. */
export async function identified(book: Book, path: string): Promise<IdentifiedBook> {
  const timeline = new Timeline(book, { waitsForMedia: true });
  const locator = locatorOf(timeline, new BookText(book));
  const prints = new SoundPrints(book);
  const identity = await identify(timeline, prints, path);
  return { book, identity, finder: new MarkFinder(locator, prints, identity.edition.id) };
}

export async function bookAt(path: string): Promise<Book> {
  const { files, mainFile } = await locateBook(path);
  return openBook(files, mainFile, { takesEarlyNavigation: true });
}

/** Why one of several books cannot be opened. */
export function failureOf(path: string, error: unknown): CodedMessage {
  return coded('{file}: {fault}', { file: path, fault: codedMessageOf(error) });
}

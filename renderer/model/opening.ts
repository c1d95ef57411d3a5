import type { OpenedBook } from '../../main/host-types.ts';
import { isSameBook } from '../../player-core/store/book-identity.ts';
import type { BookIdentity } from '../../player-core/store/book-record.ts';
import { Engine } from '../engine/engine.ts';
import type { App } from './app.ts';
import { SavedRecord } from './saved-record.ts';

interface Opened {
  readonly engine: Engine;
  readonly record: SavedRecord;
}

/** Paused at the last mark. The book that is open is closed only once this one is known to work. */
export async function openEngine(location: OpenedBook, app: App): Promise<Opened> {
  const engine = await Engine.read(location);
  if (!app.isOpening) app.messages.dismissWarnings();
  // It may be the same book, whose place must be on the disk before it is read back.
  await app.book?.lastMark.save();
  const record = new SavedRecord(engine.book.identity, app.messages);
  await record.change();
  await engine.start(app.speaker, app.voices, app.playerStart(record.value), async () => app.book?.close());
  return { engine, record };
}

/**
 * Plays a book from the shelf before its navigation is read, which in a long book takes longer than all else.
 * The navigation is part of what a book is known by, so the shelf's word is taken and then checked. Gives
 * undefined, with nothing saved, where that fails.
 */
export async function resumeEngine(
  location: OpenedBook,
  expected: BookIdentity,
  app: App,
): Promise<Opened | undefined> {
  if (expected.uid === '') return undefined;
  const record = new SavedRecord(expected, app.messages);
  app.messages.dismissWarnings();
  const [engine] = await Promise.all([Engine.read(location, true), record.change()]);
  const { uid, title } = engine.book.identity;
  const isRight =
    uid === expected.uid &&
    title === expected.title &&
    (await engine.startPlaying(app.speaker, app.voices, app.playerStart(record.value))) &&
    isSameBook(engine.book.identity, expected);
  if (isRight) return { engine, record };
  engine.close();
  return undefined;
}

import { basename, dirname, resolve } from 'node:path';
import type { G726Coding } from '../../player-core/audio/g726-decoder.ts';
import { asBookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import type { BookmarkSet } from '../../player-core/marks/bookmark-set.ts';
import { locateMarks, normalPoint } from '../../player-core/marks/mark-list.ts';
import { readBmk } from '../../player-core/marks/read-bmk.ts';
import type { MarkLocator } from '../../player-core/playback/navigation/mark-locator.ts';
import type { Mark } from '../../player-core/store/book-record.ts';
import { folderAt } from '../files/folder-at.ts';
import { FolderFiles } from '../files/folder-files.ts';
import type { IncomingMarks } from '../host-types.ts';
import { digest } from '../store/store.ts';
import type { AudioNotes } from './audio-notes.ts';

/** Reads a bookmark file, and refuses one of another book. Its audio must lie in or under its own folder. */
export async function openBookmarkFile(
  path: string,
  locator: MarkLocator,
): Promise<{ set: BookmarkSet; files: BookFiles; warnings: string[] }> {
  const files = new ForgivingFiles(
    (await folderAt(dirname(resolve(path))).catch(() => undefined)) ?? new FolderFiles(dirname(path)),
  );
  const bytes = await files.read(basename(path)).catch((error: unknown) => {
    throw asBookError(error).kind === 'missing'
      ? new Error(`${path} cannot be read: there is no such file.`)
      : error;
  });
  const warnings: string[] = [];
  const set = await readBmk(bytes, basename(path), (warning) => warnings.push(warning));
  const { uid, title } = locator.timeline.book.metadata;
  // With no uid on either side, the title is all there is to go by.
  if (set.uid.toLowerCase() !== uid.toLowerCase() || (uid === '' && set.title !== title.text)) {
    const owner = `"${set.title || 'Untitled'}" (${set.uid || 'no identifier'})`;
    throw new Error(`${basename(path)} holds the marks of another book, ${owner}. Nothing was imported.`);
  }
  return { set, files, warnings };
}

/** The marks of a file, ready to merge: in the book's own terms, with ids, and with their audio kept. */
export async function readIncoming(
  path: string,
  locator: MarkLocator,
  notes: AudioNotes,
  g726: G726Coding,
): Promise<IncomingMarks> {
  const { set, files, warnings } = await openBookmarkFile(path, locator);
  const marks: Mark[] = [];
  for (const given of set.marks) {
    const mark = {
      ...given,
      start: await normalPoint(given.start, locator),
      end: given.end && (await normalPoint(given.end, locator)),
      audio: given.audio && (await notes.take(files, given.audio, g726, (warning) => warnings.push(warning))),
    };
    const { start, end, label, note, audio } = mark;
    marks.push({ ...mark, id: digest(JSON.stringify([start, end, label, note, audio?.src, audio?.begin])) });
  }
  const lost = (await locateMarks(marks, locator)).filter(({ standing }) => standing === 'lost');
  for (const { mark } of lost)
    warnings.push(`The mark at ${mark.start.ref} cannot be found in this book. It is kept all the same.`);
  if (marks.some(({ audio }) => audio?.g726)) {
    warnings.push(
      `A .726 file does not say how it is coded. Bellis takes it as ${g726.kbits} kbit/s, ${g726.packing.replace('-', ' bits ')}.`,
    );
  }
  return { marks, lastMark: set.lastMark && (await normalPoint(set.lastMark, locator)), warnings };
}

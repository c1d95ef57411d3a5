import { basename, dirname, join, resolve, sep } from 'node:path';
import type { G726Coding } from '../../player-core/audio/g726-decoder.ts';
import type { Book } from '../../player-core/book/book.ts';
import { asBookError, BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import { splitReference } from '../../player-core/book/reference.ts';
import type { BookmarkSet } from '../../player-core/marks/bookmark-set.ts';
import { locateMarks, normalPoint } from '../../player-core/marks/mark-list.ts';
import { readBmk } from '../../player-core/marks/read-bmk.ts';
import type { MarkLocator } from '../../player-core/playback/navigation/mark-locator.ts';
import { identityOf } from '../../player-core/store/book-identity.ts';
import type { Mark } from '../../player-core/store/book-record.ts';
import { isInTrack, withTracksMoved } from '../../player-core/store/changed-book.ts';
import { folderAt } from '../files/folder-at.ts';
import { FolderFiles } from '../files/folder-files.ts';
import type { FoundMarks, IncomingMarks } from '../host-types.ts';
import { digest, type Store } from '../store/store.ts';
import type { AudioNotes } from './audio-notes.ts';
import { openLocator } from './open-locator.ts';

/** Reads a bookmark file, and refuses one of another book. Its audio must lie in or under its own folder. */
async function openBookmarkFile(
  path: string,
  locator: MarkLocator,
  store: Store,
): Promise<{ set: BookmarkSet; files: BookFiles; warnings: CodedMessage[] }> {
  const files = new ForgivingFiles(
    (await folderAt(dirname(resolve(path))).catch(() => undefined)) ?? new FolderFiles(dirname(path)),
  );
  const bytes = await files.read(basename(path)).catch((error: unknown) => {
    throw asBookError(error).kind === 'missing' ? BookError.unreadable(path, 'there is no such file') : error;
  });
  const warnings: CodedMessage[] = [];
  const set = await readBmk(bytes, basename(path), (warning) => warnings.push(warning));
  const { book } = locator.timeline;
  const beside = await book.files.read(basename(path)).catch(() => undefined);
  const own = await inTermsOf(book, set, store, beside !== undefined && digest(beside) === digest(bytes));
  if (own) return { set: own, files, warnings };
  throw new CodedError(
    coded('{file} holds the marks of another book, "{title}" ({uid}). Nothing was imported.', {
      file: basename(path),
      title: set.title || coded('Untitled'),
      uid: set.uid || coded('no identifier'),
    }),
  );
}

/**
 * The set with its marks under the present names of the book's files, or undefined if it is another book's.
 * With no uid on either side, the sound of the tracks decides, or else any title that the book has had.
 * A file that lies with the tracks, and names only those, is theirs under any title.
 */
async function inTermsOf(
  book: Book,
  set: BookmarkSet,
  store: Store,
  liesWithBook: boolean,
): Promise<BookmarkSet | undefined> {
  const { metadata, tracks = [] } = book;
  if (set.uid.toLowerCase() !== metadata.uid.toLowerCase()) return undefined;
  if (metadata.uid !== '') return set;
  const named = set.tracks ?? [];
  const present = named.filter(({ fingerprint }) =>
    tracks.some((track) => track.fingerprint === fingerprint),
  );
  if (2 * present.length > named.length || set.title === metadata.title.text)
    return withTracksMoved(set, named, tracks);
  const refs = [set.lastMark ?? [], ...set.marks.map(({ start }) => start)].flat().map(({ ref }) => ref);
  if (liesWithBook && !set.tracks && refs.every((ref) => tracks.some((track) => isInTrack(ref, track.path))))
    return set;
  const { formerTitles = [] } = await store.record(identityOf(book));
  if (!formerTitles.includes(set.title)) return undefined;
  const [only, ...others] = tracks;
  const before =
    only && others.length === 0 ? [{ ...only, path: splitReference(refs[0] ?? '').path }] : named;
  return withTracksMoved(set, before, tracks);
}

/** The bookmark files in a book's folder that belong to it. `book` is the path of its main file. */
export async function findMarksBeside(book: string, store: Store): Promise<FoundMarks[]> {
  // A folder of recordings is its own main file.
  const folder = book.endsWith(sep) ? book : dirname(book);
  const beside = (await (await folderAt(folder))?.list('')) ?? [];
  const names = beside.map(({ name }) => name).filter((name) => /^[^.].*\.bmk$/i.test(name));
  if (names.length === 0) return [];
  const locator = await openLocator(book);
  const found = names.sort().map(async (name): Promise<FoundMarks[]> => {
    const path = join(folder, name);
    const { set } = (await openBookmarkFile(path, locator, store).catch(() => undefined)) ?? {};
    return set ? [{ name, path, count: set.marks.length, digest: digest(JSON.stringify(set)) }] : [];
  });
  return (await Promise.all(found)).flat();
}

/** The marks of a file, ready to merge: in the book's own terms, with ids, and with their audio kept. */
export async function readIncoming(
  path: string,
  locator: MarkLocator,
  store: Store,
  notes: AudioNotes,
  g726: G726Coding,
): Promise<IncomingMarks> {
  const { set, files, warnings } = await openBookmarkFile(path, locator, store);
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
    warnings.push(
      coded('The mark at {place} cannot be found in this book. It is kept all the same.', {
        place: mark.start.ref,
      }),
    );
  if (marks.some(({ audio }) => audio?.g726)) {
    warnings.push(
      coded('A .726 file does not say how it is coded. Bellis takes it as {kbits} kbit/s, {packing}.', {
        kbits: g726.kbits,
        packing: g726.packing === 'low-first' ? coded('low bits first') : coded('high bits first'),
      }),
    );
  }
  return { marks, lastMark: set.lastMark && (await normalPoint(set.lastMark, locator)), warnings };
}

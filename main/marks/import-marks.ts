import { basename, dirname, join, resolve, sep } from 'node:path';
import type { G726Coding } from '../../player-core/audio/g726-decoder.ts';
import { asBookError, BookError } from '../../player-core/book/book-error.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { CodedError, type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import { ForgivingFiles } from '../../player-core/book/forgiving-files.ts';
import { splitReference } from '../../player-core/book/reference.ts';
import type { BookmarkSet } from '../../player-core/marks/bookmark-set.ts';
import { isAnchored, leadsNowhere } from '../../player-core/marks/mark-finder.ts';
import {
  locateMarks,
  marksByReference,
  normalLastMark,
  normalMark,
} from '../../player-core/marks/mark-list.ts';
import { marksToAdd } from '../../player-core/marks/merge-marks.ts';
import { isInTrack, withTracksMoved } from '../../player-core/marks/moved-tracks.ts';
import { readBmk } from '../../player-core/marks/read-bmk.ts';
import type { Mark, Point } from '../../player-core/store/book-record.ts';
import { folderAt } from '../files/folder-at.ts';
import { FolderFiles } from '../files/folder-files.ts';
import { type IdentifiedBook, openIdentified } from '../files/identified-book.ts';
import type { FoundMarks, IncomingMarks } from '../host-types.ts';
import { formerTracks } from '../store/earlier-releases/former-fingerprints.ts';
import { digest, type Store } from '../store/store.ts';
import type { AudioNotes } from './audio-notes.ts';

/** Reads a bookmark file, and refuses one of another book. Its audio must lie in or under its own folder. */
async function openBookmarkFile(
  path: string,
  opened: IdentifiedBook,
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
  const beside = await opened.book.files.read(basename(path)).catch(() => undefined);
  const own = await inTermsOf(opened, set, store, beside !== undefined && digest(beside) === digest(bytes));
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
 * With no uid on either side, the words and sound that its marks remember decide, or else the fingerprints of its tracks, or else any
 * title that the book has had. A file that lies with the tracks, and names only those, is theirs under any title.
 */
async function inTermsOf(
  { book, identity, finder }: IdentifiedBook,
  set: BookmarkSet,
  store: Store,
  liesWithBook: boolean,
): Promise<BookmarkSet | undefined> {
  const { metadata, tracks = [] } = book;
  if (set.uid.toLowerCase() !== metadata.uid.toLowerCase()) return undefined;
  if (metadata.uid !== '') return set;
  const all = [...set.marks, ...(set.lastMark ? [{ id: '', start: set.lastMark }] : [])];
  const anchored = await locateMarks(
    all.filter(({ start }) => isAnchored(start)),
    finder,
  );
  const found = anchored.filter(({ standing }) => standing !== 'lost');
  const { formerTitles = [], marks: own } = await store.record(identity);
  const hadTitle = [metadata.title.text, ...formerTitles].includes(set.title);
  const named = set.tracks ?? [];
  const now =
    named.length > 0
      ? [
          ...tracks,
          ...(await formerTracks(
            book.files,
            tracks.map(({ path }) => path),
          )),
        ]
      : tracks;
  const present = named.filter(({ fingerprint }) => now.some((track) => track.fingerprint === fingerprint));
  if (anchored.length > 0) {
    const isOwnMark = ({ start }: Mark): boolean =>
      own.some((mark) => anchorsOf(mark.start) === anchorsOf(start));
    // Two books may share a title and a jingle, but then their other tracks differ under the same names.
    const hasOtherSound =
      metadata.hasAudio &&
      named.some((track) => !present.includes(track) && tracks.some(({ path }) => path === track.path));
    const isPartlyFound = (found.length > 0 || present.length > 0) && !hasOtherSound;
    const isKnown = isPartlyFound || anchored.some(({ mark }) => isOwnMark(mark));
    return 2 * found.length > anchored.length || (hadTitle && isKnown) ? set : undefined;
  }
  if (2 * present.length > named.length || set.title === metadata.title.text)
    return withTracksMoved(set, named, now);
  const refs = all.map(({ start }) => start.ref);
  if (liesWithBook && !set.tracks && refs.every((ref) => tracks.some((track) => isInTrack(ref, track.path))))
    return set;
  if (!hadTitle) return undefined;
  const [only, ...others] = tracks;
  const before =
    only && others.length === 0 ? [{ ...only, path: splitReference(refs[0] ?? '').path }] : named;
  return withTracksMoved(set, before, now);
}

function anchorsOf({ words, sound }: Point): string {
  return JSON.stringify([words?.before, words?.exact, words?.after, sound?.fingerprint, sound?.time]);
}

/** What a record knows a bookmark file by, so as to offer it only once. */
export function digestOfSet(set: BookmarkSet): string {
  return digest(JSON.stringify(set));
}

/** The bookmark files in a book's folder that have something for it. `book` is the path of its main file. */
export async function findMarksBeside(book: string, store: Store): Promise<FoundMarks[]> {
  // A folder of recordings is its own main file.
  const folder = book.endsWith(sep) ? book : dirname(book);
  const beside = (await (await folderAt(folder))?.list('')) ?? [];
  const names = beside.map(({ name }) => name).filter((name) => /^[^.].*\.bmk$/i.test(name));
  if (names.length === 0) return [];
  const opened = await openIdentified(book);
  const own = await store.record(opened.identity);
  const found: FoundMarks[] = [];
  for (const name of names.sort()) {
    const path = join(folder, name);
    const { set } = (await openBookmarkFile(path, opened, store).catch(() => undefined)) ?? {};
    if (!set || own.offered?.includes(digestOfSet(set))) continue;
    const marks: Mark[] = [];
    for (const [index, mark] of set.marks.entries())
      marks.push({ ...(await normalMark(mark, opened.finder)), id: `${index}`, audio: undefined });
    const hasNews = marksToAdd(await marksByReference(own.marks, opened.finder), marks).length > 0;
    if (hasNews || (set.lastMark && !own.lastMark))
      found.push({ name, path, count: set.marks.length, digest: digestOfSet(set) });
  }
  return found;
}

/** The marks of a file, ready to merge: in the book's own terms, anchored, with ids, and with their audio kept. */
export async function readIncoming(
  path: string,
  opened: IdentifiedBook,
  store: Store,
  notes: AudioNotes,
  g726: G726Coding,
): Promise<IncomingMarks> {
  const { finder } = opened;
  const { set, files, warnings } = await openBookmarkFile(path, opened, store);
  const marks: Mark[] = [];
  for (const given of set.marks) {
    const mark = {
      ...(await normalMark(given, finder)),
      audio: given.audio && (await notes.take(files, given.audio, g726, (warning) => warnings.push(warning))),
    };
    const { start, end, label, note, audio } = isAnchored(given.start)
      ? { ...given, audio: mark.audio }
      : mark;
    const id = digest(JSON.stringify([start, end, label, note, audio?.src, audio?.begin]));
    marks.push(await finder.anchor({ ...mark, id }));
  }
  const lost = (await locateMarks(marks, finder)).filter(({ standing }) => standing === 'lost');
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
  const lastMark = set.lastMark && (await normalLastMark(set.lastMark, finder));
  const isPlaceLost = lastMark !== undefined && leadsNowhere(lastMark);
  if (isPlaceLost) warnings.push(coded('The reading place in the file cannot be found in this book.'));
  return {
    marks: await marksByReference(marks, finder),
    lastMark: isPlaceLost ? undefined : lastMark,
    warnings,
  };
}

import type { FormerBook, Track } from '../book/book.ts';
import { isSameBook } from './book-identity.ts';
import type { BookIdentity, BookRecord, Mark, Point } from './book-record.ts';

/** How a book with no uid is recognised after it has been renamed or added to. docs/store.md gives the rules. */

export interface Recognised {
  readonly record: BookRecord;
  /** The same book goes on in its record. A book that has grown from one, or only resembles one, gets a copy. */
  readonly as: 'same' | 'grown' | 'similar';
}

/** Whether a record is that of the book, with no need to look at any other. */
export function isOwnRecord({ book: stored, copied }: BookRecord, book: BookIdentity): boolean {
  const soundsOtherwise = stored.tracks && book.tracks && sharedTracks(stored, book).length === 0;
  return isSameBook(stored, book) && !copied && !soundsOtherwise;
}

/** Finds a book among all the records. `isStillThere` says whether a record's book lies where it was last opened. */
export async function recognise(
  book: BookIdentity,
  records: readonly BookRecord[],
  isStillThere: (record: BookRecord) => Promise<boolean>,
): Promise<Recognised | undefined> {
  const own = records.find((record) => isOwnRecord(record, book));
  if (own) return { record: own, as: 'same' };
  const [bySound] = records
    .filter((record) => sharesMostTracks(record.book, book))
    .sort((one, other) => overlap(other.book, book) - overlap(one.book, book));
  if (bySound) return { record: bySound, as: isPartOf(bySound.book, book) ? 'grown' : 'same' };
  const former = records.find(
    (record) => formerBookOf(record, book)?.isWhole && formerBookOf(record, book)?.folder === '',
  );
  if (former) return { record: former, as: 'same' };
  const namesake = records.find((record) => isSameBook(record.book, book));
  if (namesake) return { record: namesake, as: namesake.copied ? 'same' : 'similar' };
  for (const record of records.filter(({ book: stored, copied }) => !stored.tracks && !copied)) {
    const change = changeByNames(record.book, book);
    if (change === 'same-title' || (change === 'renamed' && !(await isStillThere(record))))
      return { record, as: 'similar' };
  }
  return undefined;
}

/** What a record of release 1 stands for in a book. Of two discs that it took for one book, it is the one last opened. */
function formerBookOf(
  { book: stored, shelf, copied }: BookRecord,
  book: BookIdentity,
): FormerBook | undefined {
  if (stored.tracks || copied) return undefined;
  const alike = book.formerly?.filter((former) => isSameBook(stored, { ...former, uid: '' })) ?? [];
  const opened = shelf?.path.split(/[/\\]/).slice(-2) ?? [];
  return alike.find(({ folder }) => opened.includes(folder.slice(folder.lastIndexOf('/') + 1))) ?? alike[0];
}

/** Adds the marks of each part that was once opened as a book by itself. The place is that of the part last opened. */
export function withMarksOfParts(
  own: BookRecord,
  book: BookIdentity,
  records: readonly BookRecord[],
): BookRecord {
  const parts = records
    .toSorted((one, other) => (other.shelf?.openedAt ?? '').localeCompare(one.shelf?.openedAt ?? ''))
    .flatMap((record) => {
      const { book: stored } = record;
      const former = formerBookOf(record, book);
      if (former) return withRefsMoved(record, (ref) => (former.folder ? `${former.folder}/${ref}` : ref));
      const isPart = stored.tracks?.length && sharedTracks(stored, book).length === stored.tracks.length;
      return isPart ? withTracksMoved(record, stored.tracks ?? [], book.tracks ?? []) : [];
    });
  if (parts.length === 0) return own;
  const all = [own, ...parts];
  const titles = new Set([...(own.formerTitles ?? []), ...parts.map((part) => part.book.title)]);
  titles.delete(book.title);
  return {
    ...own,
    lastMark: all.find(({ lastMark }) => lastMark)?.lastMark,
    speed: all.find(({ speed }) => speed)?.speed,
    marks: [
      ...new Map(
        all.toReversed().flatMap(({ marks }) => marks.map((mark) => [mark.id, mark] as const)),
      ).values(),
    ],
    formerTitles: titles.size > 0 ? [...titles] : undefined,
  };
}

/** The record as it stands for the book today: under its present name, with each mark on the same audio as before. */
export function followBook(record: BookRecord, { formerly: _, ...book }: BookIdentity): BookRecord {
  const { book: stored } = record;
  if (!book.tracks) return isSameBook(stored, book) ? record : { ...record, book };
  const { tracks } = book;
  // A track that is not there now is remembered, so that its marks find it when it is back.
  const absent = (stored.tracks ?? []).filter((old) =>
    tracks.every(({ path, fingerprint }) => path !== old.path && fingerprint !== old.fingerprint),
  );
  const titles = new Set([...(record.formerTitles ?? []), stored.title]);
  titles.delete(book.title);
  return {
    ...withTracksMoved(record, stored.tracks ?? soleTrackOf(stored, tracks), tracks),
    book: { ...stored, ...book, tracks: [...tracks, ...absent] },
    formerTitles: titles.size > 0 ? [...titles] : undefined,
    copied: undefined,
  };
}

interface Marked {
  readonly lastMark?: Point | undefined;
  readonly marks: readonly Mark[];
}

/** Moves the marks of each track to the name that its audio has now. */
export function withTracksMoved<Holder extends Marked>(
  holder: Holder,
  before: readonly Track[],
  now: readonly Track[],
): Holder {
  const moves = before.flatMap(({ path, fingerprint }) => {
    const alike = now.filter((track) => track.fingerprint === fingerprint);
    const twins = before.filter((track) => track.fingerprint === fingerprint);
    const to = alike[twins.findIndex((twin) => twin.path === path)] ?? alike[0];
    return to && !alike.some((track) => track.path === path) ? { from: path, to: to.path } : [];
  });
  if (moves.length === 0) return holder;
  return withRefsMoved(holder, (ref) => {
    const move = moves.find(({ from }) => isInTrack(ref, from));
    return move ? move.to + ref.slice(move.from.length) : ref;
  });
}

function withRefsMoved<Holder extends Marked>(holder: Holder, moveRef: (ref: string) => string): Holder {
  const movePoint = (point: Point): Point => ({
    ...point,
    ref: moveRef(point.ref),
    ncxRef: point.ncxRef && moveRef(point.ncxRef),
  });
  return {
    ...holder,
    lastMark: holder.lastMark && movePoint(holder.lastMark),
    marks: holder.marks.map((mark) => ({
      ...mark,
      start: movePoint(mark.start),
      end: mark.end && movePoint(mark.end),
    })),
  };
}

export function isInTrack(ref: string, path: string): boolean {
  return ref === path || ref.startsWith(`${path}#`);
}

function sharedTracks(stored: BookIdentity, book: BookIdentity): Track[] {
  const present = new Set(book.tracks?.map(({ fingerprint }) => fingerprint));
  return (stored.tracks ?? []).filter(({ fingerprint }) => present.has(fingerprint));
}

function overlap(stored: BookIdentity, book: BookIdentity): number {
  return sharedTracks(stored, book).length / Math.max(stored.tracks?.length ?? 1, book.tracks?.length ?? 1);
}

function keepsNames(shared: readonly Track[], book: BookIdentity): boolean {
  const paths = new Set(book.tracks?.map(({ path }) => path));
  return shared.every(({ path }) => paths.has(path));
}

/** Most of the stored tracks are still there, or the reader has deleted those that were heard. One jingle in common is not enough. */
function sharesMostTracks(stored: BookIdentity, book: BookIdentity): boolean {
  const shared = sharedTracks(stored, book);
  const isRemainder = shared.length > 1 && 2 * shared.length > (book.tracks?.length ?? 0);
  return 2 * shared.length > (stored.tracks?.length ?? 0) || (isRemainder && keepsNames(shared, book));
}

/** One file or one disc of the book was opened by itself, and may be again. */
function isPartOf(stored: BookIdentity, book: BookIdentity): boolean {
  const count = stored.tracks?.length ?? 0;
  const isMuchLarger = (book.tracks?.length ?? 0) >= 2 * count;
  return isMuchLarger && (count === 1 || !keepsNames(sharedTracks(stored, book), book));
}

/** See `identityOf`. */
function outlineOf({ outline = '' }: BookIdentity): { count: number; first: string; duration: number } {
  const [, count, first = '', duration] = /^(\d+) (.*) (\S+)$/s.exec(outline) ?? [];
  return { count: Number(count), first, duration: Number(duration) };
}

/** For a record with no fingerprints, the names of its files and headings are all that there is to go by. */
function changeByNames(stored: BookIdentity, book: BookIdentity): 'same-title' | 'renamed' | undefined {
  const [old, now] = [outlineOf(stored), outlineOf(book)];
  const keptHeadings = stored.headings.filter((heading) => book.headings.includes(heading));
  const keepsHeadings = 2 * keptHeadings.length > stored.headings.length;
  const keepsAuthors = stored.authors.every((author) => book.authors.includes(author));
  const keepsTitle = stored.title === book.title;
  if (stored.uid !== '' || !keepsAuthors) return undefined;
  if (old.count === 1 && book.tracks?.length === 1) {
    if (old.duration !== now.duration) return undefined;
    if (keepsTitle && keepsHeadings) return 'same-title';
    return old.duration > 0 ? 'renamed' : undefined;
  }
  const keepsFirst = old.first === now.first || book.tracks?.some(({ path }) => path === old.first);
  if (!keepsFirst || !keepsHeadings) return undefined;
  if (keepsTitle) return old.count < now.count || book.tracks ? 'same-title' : undefined;
  return book.tracks && old.count === now.count ? 'renamed' : undefined;
}

/** A record of one recording that has no fingerprint is taken to mean the one track that the book has. */
function soleTrackOf(stored: BookIdentity, [track, ...others]: readonly Track[]): Track[] {
  const { count, first } = outlineOf(stored);
  return track && count === 1 && others.length === 0 ? [{ ...track, path: first }] : [];
}

import { join, sep } from 'node:path';
import {
  holdsAllSoundOf,
  isSameBook,
  keysToLookUp,
  NEARLY_ALL,
  overlapOf,
  type Whereabouts,
} from '../../player-core/identity/likeness.ts';
import { loadOnce } from '../../player-core/load-once.ts';
import { withMarksOf } from '../../player-core/marks/merge-marks.ts';
import type { BookIdentity, BookPlace, BookRecord, Edition } from '../../player-core/store/book-record.ts';
import { emptyRecord } from '../../player-core/store/record-change.ts';
import { isThere } from '../files/folder-at.ts';
import { isOnRemovableVolume } from '../places/volumes.ts';
import { openAsFormerly } from './earlier-releases/former-documents.ts';
import { withEarlierRecords } from './earlier-releases/migration.ts';
import type { RecordFiles } from './record-files.ts';

/** Finds the record of a book, and brings the record up to date with where and how the book has been found. */

/** A record forgets the places that it was found at longest ago, those on the shelf last. */
const MOST_PLACES = 12;

export interface Recognised {
  readonly record: BookRecord;
  /** The disk does not have it so yet. */
  readonly isOutdated: boolean;
  /** The record of the copies that this book was one with, until it was changed. Both have the marks so far. */
  readonly leftBehind?: BookRecord | undefined;
}

/** A place of a record, beside the book that has been found. */
export interface Comparison {
  readonly place: BookPlace;
  readonly edition: Edition;
  readonly where: Whereabouts;
  readonly isSame: boolean;
}

export interface Candidate {
  readonly record: BookRecord;
  readonly comparisons: readonly Comparison[];
}

export async function recognise(book: BookIdentity, files: RecordFiles): Promise<Recognised> {
  const { path, edition } = book;
  for (const { id, places } of await files.lookUp([edition.id])) {
    const isAsKnown = (place: BookPlace): boolean => place.path === path && place.edition === edition.id;
    // Only the book's own record may fail it, as one from a newer version does.
    const record = places.some((place) => place.edition === edition.id) ? await files.read(id) : undefined;
    if (record?.version !== 2 || !record.places.some(isAsKnown)) continue;
    const isRenamed = record.book.title !== book.title;
    return { record: isRenamed ? withNameOf(book, record) : record, isOutdated: isRenamed };
  }
  const candidates = await candidatesFor(book, files);
  const [own] = candidates
    .filter(isOwn)
    .sort((one, other) => closenessOf(other, book) - closenessOf(one, book));
  const isRemovable = (await isOnRemovableVolume(path)) || undefined;
  if (own) return follow(own, book, isRemovable);

  const empty = { ...emptyRecord(book), places: [{ path, edition: edition.id, isRemovable }] };
  let record = await withEarlierRecords(empty, book, files);
  for (const part of candidates.filter((candidate) => isPartOf(book, candidate)))
    record = {
      ...withMarksOf(record, part.record),
      considered: [...(record.considered ?? []), part.record.id],
    };
  return { record, isOutdated: record !== empty };
}

/** The records that share some content or a path with the book. */
export async function candidatesFor(book: BookIdentity, files: RecordFiles): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  // A better reader may find much other text in a document that has not changed.
  const formerEdition = loadOnce(async () => (await openAsFormerly(book.path))?.identity.edition.id);
  for (const { id } of await files.lookUp([book.path, ...keysToLookUp(book.edition)])) {
    const record = await files.read(id).catch(() => undefined);
    if (record?.version !== 2) continue;
    const comparisons: Comparison[] = [];
    for (const place of record.places) {
      const edition = record.editions.find((known) => known.id === place.edition);
      if (!edition) continue;
      const where =
        place.path === book.path ? 'same-place' : (await isThere(place.path)) ? 'elsewhere' : 'gone';
      // What is on a stick that has been taken out has not been moved.
      const isAway = where === 'gone' && (place.isRemovable || place.isSucceeded);
      const mayBeSame =
        record.book.uid === book.uid && !(where === 'elsewhere' && isNested(place, edition, book));
      comparisons.push({
        place,
        edition,
        where,
        isSame:
          mayBeSame &&
          (areWelcomeBooks(place, edition, book) ||
            isSameBook(edition, book.edition, isAway ? 'elsewhere' : where) ||
            (where === 'same-place' && edition.id === (await formerEdition()))),
      });
    }
    candidates.push({ record, comparisons });
  }
  return candidates;
}

/** Releases have had different narrators for the book that comes with Bellis, and its text is too short to be evidence otherwise. */
function areWelcomeBooks(place: BookPlace, edition: Edition, book: BookIdentity): boolean {
  const isWelcome = (path: string): boolean => path.endsWith(join(sep, 'assets', 'welcome', 'welcome.opf'));
  return (
    isWelcome(place.path) && isWelcome(book.path) && overlapOf(edition, book.edition).least >= NEARLY_ALL
  );
}

/** A folder of audio is not the same book as a disc or file in it, however much of the folder that is. */
function isNested({ path }: BookPlace, { sound }: Edition, book: BookIdentity): boolean {
  return sound.length !== book.edition.sound.length && (holds(book.path, path) || holds(path, book.path));
}

function holds(folder: string, path: string): boolean {
  return folder.endsWith(sep) && path !== folder && path.startsWith(folder);
}

function isPartOf(book: BookIdentity, { comparisons }: Candidate): boolean {
  return comparisons.some(
    ({ place, edition }) => holds(book.path, place.path) && holdsAllSoundOf(edition, book.edition),
  );
}

/** A book at a new place must be one with every copy that is still there, or two books could be joined through their template. */
function isOwn({ comparisons }: Candidate): boolean {
  if (comparisons.some(({ where, isSame }) => isSame && where === 'same-place')) return true;
  const isMedium = ({ edition }: Comparison): boolean => edition.isPartial === true;
  return (
    comparisons.some(({ isSame }) => isSame) &&
    comparisons.every(
      (comparison) => comparison.isSame || comparison.where !== 'elsewhere' || isMedium(comparison),
    )
  );
}

/** The very edition counts most, then the same place, and then the share of the content. */
function closenessOf({ comparisons }: Candidate, book: BookIdentity): number {
  const closeness = ({ edition, where }: Comparison): number =>
    edition.id === book.edition.id
      ? 3
      : Number(where === 'same-place') + overlapOf(edition, book.edition).least;
  return Math.max(...comparisons.filter(({ isSame }) => isSame).map(closeness));
}

function follow(
  { record, comparisons }: Candidate,
  book: BookIdentity,
  isRemovable: true | undefined,
): Recognised {
  const { path, edition } = book;
  const others = comparisons.filter(({ where }) => where !== 'same-place');
  const isKept = (other: Comparison): boolean =>
    other.isSame || Boolean(other.edition.isPartial ?? edition.isPartial);
  const strangers = others.filter((other) => !isKept(other));
  // A book that has left a place on the computer, and is found at a new one, has been moved or renamed.
  const before =
    comparisons.find(({ where }) => where === 'same-place') ??
    others.find(({ where, place, isSame }) => isSame && where === 'gone' && !place.isRemovable);
  const staying = others.filter((other) => other !== before && isKept(other)).map(({ place }) => place);
  const places = [
    { ...before?.place, path, edition: edition.id, isRemovable, isSucceeded: undefined },
    ...staying.sort((one, other) => Number(other.isShelved ?? false) - Number(one.isShelved ?? false)),
  ].slice(0, MOST_PLACES);
  const followed = {
    ...withPlaces(withNameOf(book, { ...record, editions: [edition, ...record.editions] }), places),
    marks: record.marks.map((mark) =>
      before && mark.copy === before.place.path ? { ...mark, copy: path } : mark,
    ),
  };
  const leftPlaces = strangers.map(({ place, where }) =>
    where === 'gone' && !place.isRemovable ? { ...place, isShelved: undefined } : place,
  );
  // A text that is both moved and edited may be a near twin of one that was only moved, which must keep its marks.
  if (before?.where === 'gone' && before.edition.textDigest !== edition.textDigest)
    leftPlaces.push({ ...before.place, isShelved: undefined, isSucceeded: true });
  if (leftPlaces.length === 0) return { record: followed, isOutdated: true };
  return {
    record: { ...followed, id: '', considered: [...(record.considered ?? []), record.id] },
    isOutdated: true,
    leftBehind: withPlaces(record, leftPlaces),
  };
}

function withPlaces(record: BookRecord, places: BookPlace[]): BookRecord {
  const ids = [...new Set(places.map(({ edition }) => edition))];
  return {
    ...record,
    places,
    editions: ids.flatMap((id) => record.editions.find((edition) => edition.id === id) ?? []),
  };
}

function withNameOf({ uid, title, authors }: BookIdentity, record: BookRecord): BookRecord {
  const titles = new Set([...(record.formerTitles ?? []), record.book.title]);
  titles.delete(title);
  return {
    ...record,
    book: { ...record.book, uid, title, authors },
    formerTitles: titles.size > 0 ? [...titles] : undefined,
  };
}

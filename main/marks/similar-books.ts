import { isCodedAgain, isSimilar, overlapOf } from '../../player-core/identity/likeness.ts';
import { loadOnce } from '../../player-core/load-once.ts';
import { isAnchored, type MarkFinder } from '../../player-core/marks/mark-finder.ts';
import type { BookIdentity, BookRecord, Mark, Point } from '../../player-core/store/book-record.ts';
import { type IdentifiedBook, openIdentified } from '../files/identified-book.ts';
import type { OfferedMarks } from '../host-types.ts';
import { EarlierRecords } from '../store/earlier-releases/earlier-records.ts';
import { candidatesFor } from '../store/recognition.ts';
import type { Store } from '../store/store.ts';

/** Where Bellis cannot tell whether two things are one book, it keeps them apart, and offers one the marks of the other. */

interface Source extends Pick<BookRecord, 'id' | 'marks' | 'lastMark'> {
  readonly title: string;
  readonly path: string | undefined;
  /** It lay where this book does, so its marks have no other book, and even those that are not found are offered. */
  readonly isReplaced: boolean;
  /** Its references name the same places in this book, as far as is known, though the sound there has other bytes. */
  readonly sharesReferences: boolean;
}

/** The most alike comes first. Only marks that the book does not have are in it, in the book's own terms. */
export async function marksOfSimilarBooks(
  identity: BookIdentity,
  store: Store,
  opened?: IdentifiedBook,
): Promise<OfferedMarks[]> {
  const own = await store.record(identity);
  const known = new Set([own.id, ...(own.considered ?? []), ...(own.continues ?? [])]);
  const ownMarks = new Set(own.marks.map(({ id }) => id));
  const open = loadOnce(async () => opened ?? openIdentified(identity.path));
  const offers: OfferedMarks[] = [];
  for (const source of [
    ...(await similarRecords(identity, store)),
    ...(await earlierRecords(identity, store)),
  ]) {
    const others = source.marks.filter(({ id, flag }) => !ownMarks.has(id) && !flag);
    const place = own.lastMark ? undefined : source.lastMark;
    if (known.has(source.id) || (others.length === 0 && !place)) continue;
    const { finder } = await open();
    const marks: Mark[] = [];
    for (const mark of others) {
      const found = await inTermsOf(finder, mark, source);
      if (found ?? source.isReplaced) marks.push(found ?? mark);
    }
    const lastMark = place && (await lastMarkIn(finder, place, source));
    const { id, title, path } = source;
    const areUnchecked = others.some(({ start }) => !isAnchored(start));
    for (const mark of marks) ownMarks.add(mark.id);
    offers.push({ id, title, path, marks, lastMark, areUnchecked });
  }
  const empty = offers.filter(({ marks, lastMark }) => marks.length === 0 && !lastMark);
  // Finding that out meant reading the book, which need not be done again at every opening.
  if (own.id && empty.length > 0)
    await store
      .changeById(own.id, [{ kind: 'considered', records: empty.map(({ id }) => id) }])
      .catch(() => {});
  return offers.filter((offer) => !empty.includes(offer));
}

async function similarRecords(identity: BookIdentity, store: Store): Promise<Source[]> {
  const found = identity.edition;
  const similar = (await candidatesFor(identity, store.records)).flatMap(({ record, comparisons }) => {
    const alike = comparisons.filter(({ edition, where }) => isSimilar(edition, found, where));
    const source: Source = {
      ...record,
      title: record.book.title,
      path: alike[0]?.place.path,
      isReplaced: alike.some(({ where }) => where === 'same-place'),
      sharesReferences: alike.some(({ edition, where }) => isCodedAgain(edition, found, where)),
    };
    const share = Math.max(...alike.map(({ edition }) => overlapOf(edition, found).least));
    return alike.length > 0 ? { source, share } : [];
  });
  return similar.sort((one, other) => other.share - one.share).map(({ source }) => source);
}

async function earlierRecords(identity: BookIdentity, store: Store): Promise<Source[]> {
  return (await new EarlierRecords(identity, store.records).find()).map(({ id, record, strays }) => ({
    id,
    title: record.book.title,
    path: record.shelf?.path,
    marks: record.marks.filter((mark) => !strays.includes(mark.id)),
    lastMark: record.lastMark,
    isReplaced: record.shelf?.path === identity.path,
    sharesReferences: true,
  }));
}

/** The mark, anchored afresh in this book, or undefined if the book has no place for it. */
async function inTermsOf(
  finder: MarkFinder,
  mark: Mark,
  { sharesReferences }: Source,
): Promise<Mark | undefined> {
  const withoutAnchors = (given: Mark): Mark => ({
    ...given,
    start: bare(given.start),
    end: given.end && bare(given.end),
  });
  let found = await finder.find(mark);
  if (found.standing === 'lost' && sharesReferences && !mark.start.words)
    found = await finder.find(withoutAnchors(mark));
  if (found.standing === 'lost') return undefined;
  return found.standing === 'found' ? finder.anchor(withoutAnchors(found.mark)) : mark;
}

async function lastMarkIn(
  finder: MarkFinder,
  point: Point,
  { sharesReferences }: Source,
): Promise<Point | undefined> {
  for (const given of sharesReferences && !point.words ? [point, bare(point)] : [point]) {
    const found = await finder.anchorLastMark(await finder.findLastMark(given));
    if (isAnchored(found)) return found;
  }
  return undefined;
}

function bare({ words: _, sound: __, ...point }: Point): Point {
  return point;
}

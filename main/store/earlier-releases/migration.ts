import { withMarksOf } from '../../../player-core/marks/merge-marks.ts';
import {
  type BookIdentity,
  type BookRecord,
  RECORD_VERSION,
} from '../../../player-core/store/book-record.ts';
import { applyChanges } from '../../../player-core/store/record-change.ts';
import { isThere } from '../../files/folder-at.ts';
import type { IdentifiedBook } from '../../files/identified-book.ts';
import type { RecordFiles } from '../record-files.ts';
import { type EarlierRecord, EarlierRecords } from './earlier-records.ts';
import { openAsFormerly } from './former-documents.ts';
import { KEYS_OF_VERSION_ONE, type VersionOneRecord } from './version-one.ts';

/** Gives the new record of a book all that version 1 of the store has of it. The old files stay, so nothing can be lost. */
export async function withEarlierRecords(
  empty: BookRecord,
  identity: BookIdentity,
  files: RecordFiles,
): Promise<BookRecord> {
  const earlier = new EarlierRecords(identity, files);
  const usable: EarlierRecord[] = [];
  for (const found of await earlier.find())
    if (found.as !== 'similar' && !(await isTaken(found, identity, files))) usable.push(found);
  if (usable.length === 0) return empty;
  const own = usable.find(({ as }) => as === 'own');
  const opened = (await openAsFormerly(identity.path)) ?? (await earlier.open());
  let record = own ? await continuing(empty, own.id, await anchored(own, opened), identity) : empty;
  // 830c92d has already given a whole book the marks of its parts, and the reader may have deleted some since.
  for (const part of own?.record.book.tracks ? [] : usable.filter(({ as }) => as === 'part')) {
    const considered = [...(record.considered ?? []), part.id];
    record = { ...withMarksOf(record, await anchored(part, opened)), considered };
  }
  return record;
}

/** A record that knows a book only by its names goes to the first that has them. Any other is offered its marks. */
async function isTaken(
  { id, record }: EarlierRecord,
  { path }: BookIdentity,
  files: RecordFiles,
): Promise<boolean> {
  if (record.book.tracks) return false;
  const heirs = await files.lookUp([KEYS_OF_VERSION_ONE.heir(id)]);
  const isAwaited =
    record.shelf?.path === path && !heirs.some(({ places }) => places.some((place) => place.path === path));
  return heirs.length > 0 && !isAwaited;
}

/** The marks get the words and the sound that their references name today, which are those that they were set on. */
async function anchored(
  { record, strays }: EarlierRecord,
  { finder, identity, book }: IdentifiedBook,
): Promise<VersionOneRecord> {
  // A record with several titles may have served another book too, which its marks in other audio are left to.
  const wasShared = record.formerTitles !== undefined;
  const marks: VersionOneRecord['marks'] = [];
  for (const mark of record.marks) {
    const isStray = strays.includes(mark.id);
    if (isStray && wasShared) continue;
    const isReplaced = isStray && finder.locator.timeline.sectionOf(mark.start.ref) !== undefined;
    const placed = isReplaced
      ? { ...mark, start: { ...mark.start, sound: { fingerprint: '', time: 0 } } }
      : await finder.anchor(mark);
    marks.push(mark.flag ? { ...placed, copy: record.shelf?.path ?? identity.path } : placed);
  }
  // The last mark of a narrated package is not worth the wait for a long text. It gets its words when it next moves.
  const waitsForText = book.metadata.hasAudio && !book.tracks;
  const lastMark =
    record.lastMark && !waitsForText ? await finder.anchorLastMark(record.lastMark) : record.lastMark;
  return { ...record, marks, lastMark };
}

/** The book takes its old place on the shelf, unless another copy of it still lies there. */
async function continuing(
  empty: BookRecord,
  id: string,
  { book, shelf, copied: _, ...reading }: VersionOneRecord,
  { path }: BookIdentity,
): Promise<BookRecord> {
  const titles = new Set([...(reading.formerTitles ?? []), book.title]);
  titles.delete(empty.book.title);
  const hasMoved = shelf !== undefined && shelf.path !== path && !(await isThere(shelf.path));
  const record: BookRecord = {
    ...empty,
    ...reading,
    version: RECORD_VERSION,
    marks: reading.marks.map((mark) => (mark.flag && hasMoved ? { ...mark, copy: path } : mark)),
    formerTitles: titles.size > 0 ? [...titles] : undefined,
    continues: [id],
  };
  if (!shelf || shelf.isRemoved || !(hasMoved || shelf.path === path)) return record;
  return applyChanges(record, [{ kind: 'shelve', entry: { ...shelf, path } }]);
}

/** Takes the old records off the shelf whose rows a new one has taken over. */
export async function retireEarlierRows(record: BookRecord, files: RecordFiles): Promise<void> {
  const paths = record.places.flatMap(({ path, isShelved }) => (isShelved ? path : []));
  if (paths.length === 0) return;
  const continued = record.continues ?? [];
  const atSamePaths = await files.lookUp(paths.map(KEYS_OF_VERSION_ONE.path));
  const namesakes = atSamePaths.filter(({ book }) => book.title === record.book.title).map(({ id }) => id);
  for (const id of new Set([...continued, ...namesakes])) {
    const [place] = (await files.entry(id))?.places ?? [];
    if (!place?.isShelved || (!paths.includes(place.path) && (await isThere(place.path)))) continue;
    await unshelveEarlier(id, files);
  }
}

export async function unshelveEarlier(id: string, files: RecordFiles): Promise<void> {
  const stored = await files.read(id);
  if (stored?.version !== 1 || !stored.shelf) return;
  await files.write(id, { ...stored, shelf: { ...stored.shelf, isRemoved: true } });
}

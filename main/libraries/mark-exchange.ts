import { type CodedMessage, coded, codedMessageOf } from '../../player-core/book/coded-message.ts';
import type { LibraryService } from '../../player-core/libraries/library-service.ts';
import { marksByReference, normalLastMark, normalMark } from '../../player-core/marks/mark-list.ts';
import { isSamePoint, marksToAdd } from '../../player-core/marks/merge-marks.ts';
import type { Mark, Point } from '../../player-core/store/book-record.ts';
import type { RecordChange } from '../../player-core/store/record-change.ts';
import { openIdentified } from '../files/identified-book.ts';
import { digest, type Store } from '../store/store.ts';
import type { Loan } from './library-records.ts';

export function marksNotExchanged(title: string, error: unknown): CodedMessage {
  return coded(
    'Your marks in {title} are safe on this computer, but could not be exchanged with the library. {cause}',
    {
      title,
      cause: codedMessageOf(error),
    },
  );
}

/** A mark as it is after a trip through the library, which knows no ids. */
function keyOf({ start, end, note = '', label = '' }: Mark): string {
  const place = (point?: Point): unknown =>
    point && [point.ref, point.timeOffset?.toFixed(2) ?? point.charOffset];
  return digest(JSON.stringify([place(start), place(end), note.trim(), label.trim()]));
}

/**
 * Merges the library's marks into the reader's, and then sends them all. One that the library had last time and the reader
 * has not was deleted here, and stays so. A new place at the library is given back as `offered`, and stays there unless `keepsOwnPlace`.
 */
export async function exchangeMarks(
  service: LibraryService,
  store: Store,
  path: string,
  { id, synced }: Loan,
  keepsOwnPlace: boolean,
): Promise<{ synced: Loan['synced']; offered?: Point | undefined }> {
  const theirs = await service.marks?.(id);
  if (theirs === undefined) return { synced };
  const { identity, finder } = await openIdentified(path);
  const place = theirs?.lastMark && (await normalLastMark(theirs.lastMark, finder));
  const incoming: Mark[] = [];
  for (const given of theirs?.marks ?? []) {
    const mark = await normalMark({ ...given, audio: undefined }, finder);
    if (!synced?.marks.includes(keyOf(mark)))
      incoming.push(await finder.anchor({ ...mark, id: keyOf(mark) }));
  }
  const record = await store.change(
    identity,
    async (own): Promise<RecordChange[]> => [
      ...marksToAdd(await marksByReference(own.marks, finder), incoming).map((mark) => ({
        kind: 'put-mark' as const,
        mark,
      })),
      ...(place && !own.lastMark ? [{ kind: 'last-mark' as const, point: place }] : []),
    ],
  );
  const { book } = record;
  const marks = await marksByReference(record.marks, finder);
  const lastMark = record.lastMark && (await finder.findLastMark(record.lastMark));
  const offered =
    !keepsOwnPlace && place && !isSamePoint(place, lastMark) && !isSamePoint(place, synced?.place)
      ? place
      : undefined;
  const sentPlace = offered ?? lastMark;
  if (theirs || lastMark || marks.length > 0)
    await service.setMarks?.(id, {
      title: book.title,
      uid: book.uid,
      marks,
      lastMark: sentPlace && (await finder.locator.withNcxRef(sentPlace)),
    });
  return { offered, synced: { marks: marks.map(keyOf), place: offered ? synced?.place : lastMark } };
}

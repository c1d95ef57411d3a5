import * as v from 'valibot';
import type { Book } from '../book/book.ts';
import {
  type BookIdentity,
  type BookRecord,
  type Mark,
  markSchema,
  pointSchema,
  RECORD_VERSION,
  type ShelfEntry,
  shelfEntrySchema,
} from './book-record.ts';

const finite = v.pipe(v.number(), v.finite());

/**
 * The store takes changes, not whole records, so that two programs can work on one book and lose nothing
 * of each other's. Making the same change twice does no harm.
 */
export const recordChangeSchema = v.variant('kind', [
  v.object({ kind: v.literal('last-mark'), point: pointSchema, progress: v.optional(finite) }),
  v.object({ kind: v.literal('speed'), speed: v.pipe(finite, v.gtValue(0)) }),
  v.object({ kind: v.literal('switch'), id: v.string(), on: v.boolean() }),
  /** With `was`, the mark as the edit found it, only the fields that differ from that are changed. */
  v.object({ kind: v.literal('put-mark'), mark: markSchema, was: v.optional(markSchema) }),
  /** With `was`, the mark stays if its label, note or recording has changed since. */
  v.object({ kind: v.literal('remove-mark'), id: v.string(), was: v.optional(markSchema) }),
  v.object({ kind: v.literal('shelve'), entry: shelfEntrySchema }),
  v.object({ kind: v.literal('offered'), digest: v.string() }),
  v.object({ kind: v.literal('use'), use: v.object({ since: finite, plays: finite }) }),
  /** With a folder, only the places inside it leave the shelf. */
  v.object({ kind: v.literal('unshelve'), folder: v.optional(v.string()) }),
  v.object({ kind: v.literal('considered'), records: v.array(v.string()) }),
]);

export type RecordChange = v.InferOutput<typeof recordChangeSchema>;

export function emptyRecord({ uid, title, authors, path, edition }: BookIdentity): BookRecord {
  return {
    version: RECORD_VERSION,
    id: '',
    book: { uid, title, authors },
    places: [{ path, edition: edition.id }],
    editions: [edition],
    switches: {},
    marks: [],
  };
}

export function shelfEntryOf(
  { metadata: { title, cover } }: Pick<Book, 'metadata'>,
  path: string,
): ShelfEntry {
  return { path, cover: title.image ?? cover, spokenTitle: title.audio };
}

export function applyChanges(record: BookRecord, changes: readonly RecordChange[]): BookRecord {
  const marks = new Map(record.marks.map((mark) => [mark.id, mark]));
  const next = { ...record };
  for (const change of changes) {
    switch (change.kind) {
      case 'last-mark':
        next.lastMark = change.point;
        next.progress = change.progress ?? next.progress;
        break;
      case 'speed':
        next.speed = change.speed;
        break;
      case 'switch':
        next.switches = { ...next.switches, [change.id]: change.on };
        break;
      case 'put-mark':
        marks.set(change.mark.id, edited(marks.get(change.mark.id), change.mark, change.was));
        break;
      case 'remove-mark':
        if (!isRewritten(marks.get(change.id), change.was)) marks.delete(change.id);
        break;
      case 'shelve': {
        const { entry } = change;
        next.places = next.places.map((place) =>
          place.path === entry.path
            ? { ...place, ...entry, openedAt: entry.openedAt ?? place.openedAt, isShelved: true }
            : place,
        );
        break;
      }
      case 'offered':
        next.offered = [...new Set([...(next.offered ?? []), change.digest])];
        break;
      case 'use': {
        const { since, plays } = next.use ?? change.use;
        next.use = { since: Math.min(since, change.use.since), plays: Math.max(plays, change.use.plays) };
        break;
      }
      case 'unshelve':
        next.places = next.places.map((place) =>
          place.path.startsWith(change.folder ?? '') ? { ...place, isShelved: undefined } : place,
        );
        break;
      case 'considered':
        next.considered = [...new Set([...(next.considered ?? []), ...change.records])];
        break;
    }
  }
  return { ...next, marks: [...marks.values()] };
}

/** Another window may have changed other fields of the mark meanwhile. If it has deleted the mark, the edit brings it back. */
function edited(current: Mark | undefined, mark: Mark, was: Mark | undefined): Mark {
  if (!current || !was) return mark;
  const changed = Object.keys({ ...was, ...mark }).filter(
    (field) => JSON.stringify(mark[field]) !== JSON.stringify(was[field]),
  );
  return { ...current, ...Object.fromEntries(changed.map((field) => [field, mark[field]])) };
}

/** Whether a mark holds something from the reader that it did not hold before. */
function isRewritten(current: Mark | undefined, was: Mark | undefined): boolean {
  if (!current || !was) return false;
  const isNew = (now: string | undefined, before: string | undefined): boolean =>
    now !== undefined && now !== before;
  return (
    isNew(current.label, was.label) ||
    isNew(current.note, was.note) ||
    isNew(current.audio?.src, was.audio?.src)
  );
}

import type { Use } from '../book/copy-guard.ts';
import type { BookIdentity, BookRecord, Mark, Point, ShelfEntry } from './book-record.ts';

/**
 * The store takes changes, not whole records, so that two programs can work on one book and lose nothing
 * of each other's. Making the same change twice does no harm.
 */
export type RecordChange =
  | { readonly kind: 'last-mark'; readonly point: Point; readonly progress?: number | undefined }
  | { readonly kind: 'speed'; readonly speed: number }
  | { readonly kind: 'switch'; readonly id: string; readonly on: boolean }
  | { readonly kind: 'put-mark'; readonly mark: Mark }
  | { readonly kind: 'remove-mark'; readonly id: string }
  | { readonly kind: 'shelve'; readonly entry: ShelfEntry }
  | { readonly kind: 'offered'; readonly digest: string }
  | { readonly kind: 'use'; readonly use: Use }
  | { readonly kind: 'unshelve' };

export function emptyRecord(book: BookIdentity): BookRecord {
  return { version: 1, book, switches: {}, marks: [] };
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
        marks.set(change.mark.id, change.mark);
        break;
      case 'remove-mark':
        marks.delete(change.id);
        break;
      case 'shelve':
        next.shelf = { ...change.entry, openedAt: change.entry.openedAt ?? next.shelf?.openedAt };
        break;
      case 'offered':
        next.offered = [...new Set([...(next.offered ?? []), change.digest])];
        break;
      case 'use': {
        const { since, plays } = next.use ?? change.use;
        next.use = { since: Math.min(since, change.use.since), plays: Math.max(plays, change.use.plays) };
        break;
      }
      case 'unshelve':
        next.shelf = undefined;
        break;
    }
  }
  return { ...next, marks: [...marks.values()] };
}

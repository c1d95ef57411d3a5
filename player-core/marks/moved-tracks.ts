import type { Track } from '../book/book.ts';
import type { Mark, Point } from '../store/book-record.ts';

/** Moves marks that have only references, as those of a bookmark file may, to the present names of their files. */

export interface Marked {
  readonly lastMark?: Point | undefined;
  readonly marks: readonly Mark[];
}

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

export function withRefsMoved<Holder extends Marked>(
  holder: Holder,
  moveRef: (ref: string) => string,
): Holder {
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

import type { AudioNote, Mark, Point } from '../store/book-record.ts';

const SAME_TIME = 0.0006;

/**
 * The incoming marks that the reader does not have. None replaces one of the reader's: a mark at the same
 * place with other words is added beside it. An id comes from what the file said, so a mark that was
 * imported and then edited is still known.
 */
export function marksToAdd(own: readonly Mark[], incoming: readonly Mark[]): Mark[] {
  const ids = new Set(own.map(({ id }) => id));
  const atRef = new Map<string, Mark[]>();
  for (const mark of own) atRef.set(refOf(mark.start), [...(atRef.get(refOf(mark.start)) ?? []), mark]);
  return incoming.filter((mark) => {
    const isKnown = ids.has(mark.id) || atRef.get(refOf(mark.start))?.some((other) => covers(other, mark));
    ids.add(mark.id);
    return !isKnown;
  });
}

export function isSamePoint(one: Point | undefined, other: Point | undefined): boolean {
  if (!one || !other) return one === other;
  const agree = (first: number | undefined, second: number | undefined): boolean =>
    first === undefined || second === undefined || Math.abs(first - second) < SAME_TIME;
  const shareAnOffset =
    (one.timeOffset !== undefined && other.timeOffset !== undefined) ||
    (one.charOffset ?? 0) === (other.charOffset ?? 0);
  return (
    refOf(one) === refOf(other) &&
    shareAnOffset &&
    agree(one.timeOffset, other.timeOffset) &&
    agree(one.charOffset, other.charOffset)
  );
}

function refOf({ ref }: Point): string {
  return ref.toLowerCase();
}

/** Whether the incoming mark says nothing that the reader's own does not. */
function covers(own: Mark, incoming: Mark): boolean {
  return (
    isSamePoint(own.start, incoming.start) &&
    isSamePoint(own.end, incoming.end) &&
    (incoming.label ?? own.label) === own.label &&
    (incoming.note ?? own.note) === own.note &&
    (!incoming.audio || isSameRecording(own.audio, incoming.audio))
  );
}

/** An export turns every note into WAV, so a note that comes back is known by its length, not by its bytes. */
function isSameRecording(own: AudioNote | undefined, incoming: AudioNote): boolean {
  if (!own || incoming.missing) return own !== undefined;
  return own.src === incoming.src
    ? own.begin === incoming.begin
    : Math.abs((own.seconds ?? -1) - (incoming.seconds ?? -2)) < SAME_TIME;
}

import type { AudioNote, BookRecord, Mark, Point } from '../store/book-record.ts';

const SAME_TIME = 0.0006;

/**
 * The incoming marks that the reader does not have. None replaces one of the reader's: a mark at the same
 * place with other words is added beside it. An id comes from what the file said, so a mark that was
 * imported and then edited is still known. A mark that lacked its recording is given back with it.
 */
export function marksToAdd(own: readonly Mark[], incoming: readonly Mark[]): Mark[] {
  const ids = new Set(own.map(({ id }) => id));
  const atRef = new Map<string, Mark[]>();
  for (const mark of own) atRef.set(refOf(mark.start), [...(atRef.get(refOf(mark.start)) ?? []), mark]);
  return incoming.flatMap((mark) => {
    const neighbours = atRef.get(refOf(mark.start)) ?? [];
    if (ids.has(mark.id) || neighbours.some((other) => covers(other, mark))) return [];
    ids.add(mark.id);
    const silent = neighbours.find((other) => awaitsRecordingOf(other, mark));
    return silent ? { ...silent, audio: mark.audio } : mark;
  });
}

/** Whether the reader's mark came from the same file before, without the recording that has now come with it. */
function awaitsRecordingOf(own: Mark, { start, end, audio }: Mark): boolean {
  const isAtSamePlace = isSamePoint(own.start, start) && isSamePoint(own.end, end);
  return isAtSamePlace && own.audio?.missing === true && audio !== undefined && !audio.missing;
}

/** Gives a book the marks of a disc or file of it that was once opened by itself. Its own place and speed come first. */
export function withMarksOf(
  own: BookRecord,
  part: Pick<BookRecord, 'marks' | 'lastMark' | 'speed'> & { readonly book: { readonly title: string } },
): BookRecord {
  const ids = new Set(own.marks.map(({ id }) => id));
  const titles = new Set([...(own.formerTitles ?? []), part.book.title]);
  titles.delete(own.book.title);
  return {
    ...own,
    marks: [...own.marks, ...part.marks.filter(({ id }) => !ids.has(id))],
    lastMark: own.lastMark ?? part.lastMark,
    speed: own.speed ?? part.speed,
    formerTitles: titles.size > 0 ? [...titles] : undefined,
  };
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

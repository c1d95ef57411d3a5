import { MediaAway } from '../book/media-unit.ts';
import type { Seconds } from '../book/position.ts';
import { comparePlaces, type MarkLocator } from '../playback/navigation/mark-locator.ts';
import { NavIndex } from '../playback/navigation/nav-index.ts';
import { comparePhrases, type Place } from '../playback/place.ts';
import type { Mark, Point } from '../store/book-record.ts';
import type { TextPoint, TextRange } from '../text/book-text.ts';
import { type FoundMark, isAnchored, leadingNowhere, type MarkFinder } from './mark-finder.ts';

/** A mark with what a reader knows it by. */
export interface ListedMark extends Pick<FoundMark, 'mark' | 'standing' | 'isEdited' | 'isOutOfContext'> {
  readonly heading?: string | undefined;
  readonly page?: string | undefined;
  /** Absent until the book has been measured. */
  readonly time?: Seconds | undefined;
  /** The highlighted text, or the phrase of a bookmark. For a mark that is lost, it is what the mark remembers. */
  readonly quote?: string | undefined;
  readonly range?: TextRange | undefined;
}

/** In document order (Z39.86 §9.1). A mark that cannot be found comes last in its file, or last of all. */
export async function locateMarks(marks: readonly Mark[], finder: MarkFinder): Promise<FoundMark[]> {
  const { timeline } = finder.locator;
  const located: FoundMark[] = [];
  for (const mark of marks) located.push(await finder.find(mark));
  const sectionOf = ({ mark }: FoundMark): number => timeline.sectionOf(mark.start.ref) ?? timeline.length;
  const within = ({ start: one }: FoundMark, { start: other }: FoundMark): number =>
    one && other ? comparePlaces(one, other) : Number(!one) - Number(!other);
  return located.sort((one, other) => sectionOf(one) - sectionOf(other) || within(one, other));
}

/** The marks for a reader that knows only references, such as another player or a library. */
export async function marksByReference(marks: readonly Mark[], finder: MarkFinder): Promise<Mark[]> {
  return (await locateMarks(marks, finder)).map(({ mark, standing }) =>
    standing === 'lost'
      ? { ...mark, start: leadingNowhere(mark.start), end: mark.end && leadingNowhere(mark.end) }
      : mark,
  );
}

export async function listMarks(marks: readonly Mark[], finder: MarkFinder): Promise<ListedMark[]> {
  const { locator } = finder;
  const { timeline, times, text } = locator;
  const { navigation, metadata } = timeline.book;
  const headings = new NavIndex(timeline, () => navigation.headings);
  const pages = new NavIndex(timeline, () => navigation.pages);

  const describe = async ({ start, end, ...found }: FoundMark): Promise<ListedMark> => {
    if (!start) return { ...found, quote: rememberedWords(found.mark) };
    const range = found.standing === 'found' ? await rangeOf(start, end, locator) : undefined;
    return {
      ...found,
      heading: navigation.headings[(await headings.indexAt(start.phrase)) ?? -1]?.label.text,
      page: navigation.pages[(await pages.indexAt(start.phrase)) ?? -1]?.label.text,
      time: metadata.hasAudio ? await times.elapsedAt(start) : undefined,
      quote: range ? await text.quote(range) : rememberedWords(found.mark),
      range,
    };
  };
  const listed: ListedMark[] = [];
  for (const located of await locateMarks(marks, finder)) listed.push(await describe(located));
  return listed;
}

/** The words that a mark was set on. Of a long highlight, only the first and the last are remembered. */
export function rememberedWords({ start, end }: Mark): string | undefined {
  return [...new Set([start.words?.exact, end?.words?.exact])].filter(Boolean).join(' … ') || undefined;
}

/** A time does not say which word it falls on, so a point with only a time takes in its whole phrase. */
async function rangeOf(
  start: Place,
  end: Place | undefined,
  { text, timeline }: MarkLocator,
): Promise<TextRange | undefined> {
  const pointIn = (
    { text: ref }: Place['phrase'],
    charOffset: number,
  ): Promise<TextPoint | undefined> | undefined => (ref ? text.pointIn(ref, charOffset) : undefined);
  const endsBefore =
    end && end.offset === 0 && end.charOffset === undefined && comparePhrases(start.phrase, end.phrase) < 0;
  const last = (endsBefore ? await timeline.beside(end.phrase, -1) : end?.phrase) ?? start.phrase;
  const from = await pointIn(start.phrase, end ? (start.charOffset ?? 0) : 0);
  const to = await pointIn(last, end?.charOffset ?? Infinity);
  return from && { from, to: to ?? { ...from, charOffset: Infinity } };
}

/** A mark from a file or a library, in the terms of the book as it is now. It is not anchored yet, unless it came so. */
export async function normalMark(mark: Mark, finder: MarkFinder): Promise<Mark> {
  if (isAnchored(mark.start)) return (await finder.find(mark)).mark;
  const { locator } = finder;
  return {
    ...mark,
    start: await normalPoint(mark.start, locator),
    end: mark.end && (await normalPoint(mark.end, locator)),
  };
}

/** The same for a last mark, which is anchored afresh. */
export async function normalLastMark(point: Point, finder: MarkFinder): Promise<Point> {
  const found = isAnchored(point)
    ? await finder.findLastMark(point)
    : await normalPoint(point, finder.locator);
  return finder.anchorLastMark(found);
}

/** The same point in the book's own spelling, so that two ways of naming it compare equal. */
async function normalPoint(point: Point, locator: MarkLocator): Promise<Point> {
  const place = await locator.placeOf(point).catch((error: unknown) => {
    if (error instanceof MediaAway) return undefined;
    throw error;
  });
  if (!place) return point;
  const normal = await locator.pointOf(place);
  // An offset that the book cannot hold stays as it was given, and so does the lack of one.
  if (normal.ref.toLowerCase() === point.ref.toLowerCase())
    return { ...point, ref: normal.ref, ncxRef: normal.ncxRef };
  return point.timeOffset === undefined ? { ...normal, timeOffset: undefined } : normal;
}

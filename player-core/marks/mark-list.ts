import { MediaAway } from '../book/media-unit.ts';
import type { Seconds } from '../book/position.ts';
import { comparePlaces, type MarkLocator } from '../playback/navigation/mark-locator.ts';
import { NavIndex } from '../playback/navigation/nav-index.ts';
import { comparePhrases, type Place } from '../playback/place.ts';
import type { Mark, Point } from '../store/book-record.ts';
import type { TextPoint, TextRange } from '../text/book-text.ts';

/** A mark with what a reader knows it by. */
export interface ListedMark {
  readonly mark: Mark;
  /** `away` is on a media unit that is not there. `lost` is no longer in the book. */
  readonly standing: 'found' | 'away' | 'lost';
  readonly heading?: string | undefined;
  readonly page?: string | undefined;
  readonly time?: Seconds | undefined;
  /** The highlighted text, or the phrase of a bookmark. */
  readonly quote?: string | undefined;
  readonly range?: TextRange | undefined;
}

interface Located {
  readonly mark: Mark;
  readonly standing: ListedMark['standing'];
  readonly section: number;
  readonly start?: Place | undefined;
  readonly end?: Place | undefined;
}

/** In document order (Z39.86 §9.1). A mark that cannot be found comes last in its file, or last of all. */
export async function locateMarks(marks: readonly Mark[], locator: MarkLocator): Promise<Located[]> {
  const { timeline } = locator;
  const located: Located[] = [];
  for (const mark of marks) {
    const section = timeline.sectionOf(mark.start.ref) ?? timeline.length;
    try {
      const [start, end] = [await locator.placeOf(mark.start), mark.end && (await locator.placeOf(mark.end))];
      located.push({ mark, section, start, end, standing: start && (end || !mark.end) ? 'found' : 'lost' });
    } catch (error) {
      if (!(error instanceof MediaAway)) throw error;
      located.push({ mark, section, standing: 'away' });
    }
  }
  const within = ({ start: one }: Located, { start: other }: Located): number =>
    one && other ? comparePlaces(one, other) : Number(!one) - Number(!other);
  return located.sort((one, other) => one.section - other.section || within(one, other));
}

export async function listMarks(marks: readonly Mark[], locator: MarkLocator): Promise<ListedMark[]> {
  const { timeline, times, text } = locator;
  const { navigation, metadata } = timeline.book;
  const headings = new NavIndex(timeline, navigation.headings);
  const pages = new NavIndex(timeline, navigation.pages);
  if (marks.length > 0) await times.measure();

  const describe = async ({ mark, standing, start, end }: Located): Promise<ListedMark> => {
    if (!start) return { mark, standing };
    const range = await rangeOf(start, end, locator);
    return {
      mark,
      standing,
      heading: navigation.headings[(await headings.indexAt(start.phrase)) ?? -1]?.label.text,
      page: navigation.pages[(await pages.indexAt(start.phrase)) ?? -1]?.label.text,
      time: metadata.hasAudio ? await times.elapsedAt(start) : undefined,
      quote: range && (await text.quote(range)),
      range,
    };
  };
  const listed: ListedMark[] = [];
  for (const located of await locateMarks(marks, locator)) listed.push(await describe(located));
  return listed;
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

/** The same point in the book's own spelling, so that two ways of naming it compare equal. */
export async function normalPoint(point: Point, locator: MarkLocator): Promise<Point> {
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

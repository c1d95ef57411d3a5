import { MediaAway } from '../book/media-unit.ts';
import { splitReference } from '../book/reference.ts';
import type { SoundPrints } from '../identity/sound-prints.ts';
import { comparePlaces, type MarkLocator } from '../playback/navigation/mark-locator.ts';
import type { Place } from '../playback/place.ts';
import type { Mark, Point } from '../store/book-record.ts';
import { SoundAnchors } from './sound-anchors.ts';
import { type Found, WordAnchors } from './word-anchors.ts';

/** XML forbids an id to start so, so that no book has it. */
const LOST_ID = '@lost-';
/** A highlight that has grown more than this many times has had its end moved away, and has not been added to. */
const MOST_GROWTH = 2;

export interface FoundMark {
  /** With its references and offsets in the terms of the book as it is now, if it is found. */
  readonly mark: Mark;
  /** `away` is on a media unit that is not there. `lost` is no longer in the book. */
  readonly standing: 'found' | 'away' | 'lost';
  /** Its words or its sound have been edited since it was set. */
  readonly isEdited?: boolean;
  /** Its words were found alone, with other neighbours. */
  readonly isOutOfContext?: boolean;
  /** A highlight that has lost only its end still has this. */
  readonly start?: Place | undefined;
  readonly end?: Place | undefined;
}

/** Whether a point remembers what it stands at, so that it can be found after the book has changed. */
export function isAnchored({ words, sound }: Point): boolean {
  return words !== undefined || sound !== undefined;
}

/** Keeps marks on their own words and sound. A reference is tried first, and what the point remembers decides. */
export class MarkFinder {
  private readonly words: WordAnchors;
  private readonly sounds: SoundAnchors;

  /** `edition` is the id of the edition that the locator reads. */
  constructor(
    readonly locator: MarkLocator,
    prints: SoundPrints,
    private readonly edition: string,
  ) {
    this.words = new WordAnchors(locator);
    this.sounds = new SoundAnchors(locator, prints);
  }

  /** Gives a mark what stands at its references now. One that is anchored already, or is out of reach, stays as it is. */
  async anchor(mark: Mark): Promise<Mark> {
    if (isAnchored(mark.start)) return mark;
    const [start, end] = [await this.reach(mark.start), mark.end && (await this.reach(mark.end))];
    if (!start || (mark.end && !end)) return mark;
    const [first, last] = end
      ? await this.words.ofHighlight(start, end)
      : [await this.words.ofBookmark(start)];
    return {
      ...mark,
      start: { ...mark.start, words: first, sound: await this.sounds.of(start) },
      end: mark.end && end && { ...mark.end, words: last, sound: await this.sounds.of(end) },
    };
  }

  /** A last mark remembers the start of its phrase, so that its offsets can move on with the reading while the rest stays. */
  async anchorLastMark(point: Point): Promise<Point> {
    const start = await this.reach({ ref: point.ref });
    const words = start && (await this.words.ofBookmark(start));
    return { ...point, words, sound: start && (await this.sounds.of(start)), edition: this.edition };
  }

  async find(mark: Mark): Promise<FoundMark> {
    try {
      const first = await this.findPoint(mark.start);
      const start = first && (await this.locator.placeOf(first.point));
      if (!first || !start) return { mark, standing: 'lost' };
      const last = mark.end && (await this.findEnd(mark, mark.end, first, start));
      const end = last && (await this.locator.placeOf(last.point));
      if (mark.end && !end) return { mark, standing: 'lost', start };
      return {
        mark: { ...mark, start: first.point, end: last?.point },
        standing: 'found',
        isEdited: first.isEdited || Boolean(last?.isEdited),
        isOutOfContext: Boolean(first.isOutOfContext || last?.isOutOfContext),
        start,
        end,
      };
    } catch (error) {
      if (!(error instanceof MediaAway)) throw error;
      return { mark, standing: 'away' };
    }
  }

  /** Where to go on reading. If the words have gone, that is where they stood. If that is not known, the result leads nowhere. */
  async findLastMark(point: Point): Promise<Point> {
    const { timeline } = this.locator;
    try {
      const isRecorded = async (): Promise<boolean> =>
        Boolean((await timeline.placeOf(point.ref))?.phrase.clips.length);
      if (point.edition === this.edition && !timeline.book.tracks && (await isRecorded())) return point;
      const { timeOffset, charOffset, ...rest } = point;
      const start: Point = rest;
      const found = isAnchored(point) ? await this.findPoint(start) : { point: start, isEdited: false };
      if (found?.point === start) return point;
      if (found)
        return {
          ...found.point,
          timeOffset: sum(found.point.timeOffset, timeOffset),
          charOffset: sum(found.point.charOffset, charOffset),
        };
      const gap =
        point.words && (await this.words.findGap(start, point.words, await this.locator.placeOf(start)));
      return gap ?? leadingNowhere(point);
    } catch (error) {
      if (!(error instanceof MediaAway)) throw error;
      return point;
    }
  }

  /** A long highlight whose end is deleted, or has moved away from its start, keeps its first words. It never takes in what lies between. */
  private async findEnd(mark: Mark, given: Point, first: Found, start: Place): Promise<Found | undefined> {
    const last = await this.findPoint(given, start);
    const end = last && (await this.locator.placeOf(last.point));
    const hasMoved = first.point !== mark.start || last?.point !== given;
    const { words } = mark.start;
    if (last && end && !(hasMoved && comparePlaces(start, end) > 0)) {
      if (words?.span === undefined) return last;
      const length = (await this.words.lengthBetween(start, end)) ?? words.span;
      if (length <= MOST_GROWTH * words.span)
        return { ...last, isEdited: last.isEdited || length !== words.span };
    }
    const cut = words?.span === undefined ? undefined : await this.words.endOfOpening(words, start);
    return cut && { point: { ...cut, words: given.words, sound: given.sound }, isEdited: true };
  }

  /** `start` is given for the end of a highlight. */
  private async findPoint(point: Point, start?: Place): Promise<Found | undefined> {
    const place = await this.locator.placeOf(point);
    const { words, sound } = point;
    const byWords = words && (await this.words.find(point, words, place, start));
    if (byWords && byWords !== 'unknown') return byWords;
    const bySound = sound && (await this.sounds.find(point, sound, place, start !== undefined));
    if (bySound) return { ...bySound, isEdited: bySound.isEdited || (words !== undefined && !byWords) };
    const trustsReference = !sound && (!words || byWords === 'unknown');
    return place && trustsReference ? { point, isEdited: false } : undefined;
  }

  private reach(point: Point): Promise<Place | undefined> {
    return this.locator.placeOf(point).catch((error: unknown) => {
      if (error instanceof MediaAway) return undefined;
      throw error;
    });
  }
}

function sum(one: number | undefined, other: number | undefined): number | undefined {
  return one === undefined ? other : one + (other ?? 0);
}

/** The reference of a point that has lost its words may name other words by now. Whoever knows only references must not follow it. */
export function leadingNowhere(point: Point): Point {
  const { path, id } = splitReference(point.ref);
  return isAnchored(point) && !leadsNowhere(point) ? { ...point, ref: `${path}#${LOST_ID}${id}` } : point;
}

export function leadsNowhere({ ref }: Point): boolean {
  return splitReference(ref).id.startsWith(LOST_ID);
}

import { MediaAway } from '../book/media-unit.ts';
import type { Phrase } from '../book/section.ts';
import type { MarkLocator } from '../playback/navigation/mark-locator.ts';
import { comparePhrases, type Place } from '../playback/place.ts';
import type { Point, Words } from '../store/book-record.ts';
import { bestOf, gapIn, type Match, matchesIn, standsAt, withoutSpaces } from './match-words.ts';
import { MOST_EXACT, PhraseText } from './phrase-text.ts';

/** In phrases on each side. The first holds the neighbours of any words, and the second is searched for their twins. */
const NEAR = 30;
const AROUND = 150;

/** A point in the terms of the book as it is now. */
export interface Found {
  readonly point: Point;
  /** The words or the sound there have been edited since the mark was set. */
  readonly isEdited: boolean;
  /** The words were found alone, with other neighbours, so they may be the same words used again. */
  readonly isOutOfContext?: boolean;
}

interface Candidate extends Match {
  readonly text: PhraseText;
}

/** Gives a point the words that it stands at, and finds those words again. */
export class WordAnchors {
  private readonly sections = new Map<number, Promise<PhraseText | undefined>>();

  constructor(private readonly locator: MarkLocator) {}

  /** A bookmark remembers its phrase. */
  async ofBookmark({ phrase, charOffset = 0 }: Place): Promise<Words | undefined> {
    const text = await this.around(phrase, AROUND);
    const [point, from, to] = [charOffset, 0, Infinity].map((offset) => text.indexOf(phrase, offset));
    return point === undefined ? undefined : text.wordsAt(point, from ?? point, to ?? point);
  }

  /** The start of a highlight remembers its first words, and the end its last. */
  async ofHighlight(start: Place, end: Place): Promise<[Words | undefined, Words | undefined]> {
    const indexIn = (text: PhraseText, place: Place, near: Place): number | undefined =>
      place.phrase.section === near.phrase.section
        ? text.indexOf(place.phrase, offsetOf(place, place === end, start))
        : undefined;
    const [first, last] = [await this.around(start.phrase, AROUND), await this.around(end.phrase, AROUND)];
    const [from, to] = [indexIn(first, start, start), indexIn(last, end, end)];
    const opening =
      from === undefined ? undefined : first.wordsAt(from, from, indexIn(first, end, start) ?? first.end);
    const span = (await this.lengthBetween(start, end)) ?? 0;
    return [
      opening && span > MOST_EXACT ? { ...opening, span } : opening,
      to === undefined ? undefined : last.wordsAt(to, indexIn(last, start, end) ?? last.start, to),
    ];
  }

  /** Of the text of a highlight, white space aside. Undefined where some of it cannot be read. */
  async lengthBetween(start: Place, end: Place): Promise<number | undefined> {
    let length = 0;
    for (let index = start.phrase.section; index <= end.phrase.section; index++) {
      const section = await this.locator.timeline.sectionOrAway(index);
      if (section instanceof MediaAway || section.problem) return undefined;
      const isFirst = index === start.phrase.section;
      const isLast = index === end.phrase.section;
      const text = await PhraseText.read(
        section.phrases,
        this.locator.text,
        isFirst ? start.phrase.index : 0,
        isLast ? end.phrase.index + 1 : undefined,
      );
      const from = isFirst ? text.indexOf(start.phrase, offsetOf(start, false, start)) : text.start;
      const to = isLast ? text.indexOf(end.phrase, offsetOf(end, true, start)) : text.end;
      if (from === undefined || to === undefined) return undefined;
      length += to - from;
    }
    return length;
  }

  /** Where the words end that the start of a highlight remembers, for a highlight whose own end has parted from it. */
  async endOfOpening({ exact }: Words, start: Place): Promise<Point | undefined> {
    const text = await this.around(start.phrase, NEAR);
    const from = text.indexOf(start.phrase, start.charOffset ?? 0);
    // What is remembered may stop inside a word.
    const { length } = withoutSpaces(exact.replace(/\s\S*$/, ''));
    if (from === undefined) return undefined;
    return this.moved({ ref: start.phrase.ref }, text, Math.min(from + length, text.end), true);
  }

  /**
   * `place` is where the point's reference leads now. For the end of a highlight, `start` is where that has been found.
   * It gives `unknown` where the text at the reference cannot be read, so that nothing speaks against the reference.
   */
  async find(
    point: Point,
    words: Words,
    place: Place | undefined,
    start?: Place,
  ): Promise<Found | 'unknown' | undefined> {
    const offset = place && offsetOf(place, start !== undefined, start);
    if (place?.phrase.text) {
      const near = await this.around(place.phrase, NEAR);
      const index = near.indexOf(place.phrase, offset ?? 0);
      if (index === undefined && place.phrase.clips.length > 0) return 'unknown';
      if (index !== undefined && standsAt(near.squeezed, index, words)) return { point, isEdited: false };
    }
    const best = bestOf(await this.candidates(words, start ?? place), words);
    if (!best) return undefined;
    const how = { isEdited: best.kind === 'edited', isOutOfContext: best.kind === 'bare' };
    const isOwnSection = place && best.text === (await this.section(place.phrase.section));
    if (isOwnSection && best.text.indexOf(place.phrase, offset ?? 0) === best.index) return { point, ...how };
    const moved = await this.moved(point, best.text, best.index, start !== undefined);
    return moved && { point: moved, ...how };
  }

  /** Where words stood that are gone, for a reading place. */
  async findGap(point: Point, words: Words, place: Place | undefined): Promise<Point | undefined> {
    for (const section of this.nearestFirst(place)) {
      const text = await this.section(section);
      const index = text && gapIn(text.squeezed, words);
      if (text && index !== undefined)
        return this.moved({ ...point, timeOffset: undefined }, text, Math.min(index, text.end - 1), false);
    }
    return undefined;
  }

  /** The nearest to the place come first. The search ends with a section that has the words and both their neighbours. */
  private async candidates(words: Words, place: Place | undefined): Promise<Candidate[]> {
    let candidates: Candidate[] = [];
    for (const section of this.nearestFirst(place)) {
      const text = await this.section(section);
      if (!text) continue;
      const isOwn = section === place?.phrase.section;
      const near = (isOwn && text.indexOf(place.phrase, place.charOffset ?? 0)) || 0;
      const distance = ({ index }: Match): number => Math.abs(index - words.at - near);
      const matches = matchesIn(text.squeezed, words).sort((one, other) => distance(one) - distance(other));
      candidates = candidates.concat(matches.map((match) => ({ ...match, text })));
      if (matches.some(({ kind }) => kind === 'whole')) break;
    }
    return candidates;
  }

  /** A point that is as far into its phrase as before keeps its time. Otherwise the time is worked out from the words. */
  private async moved(
    point: Point,
    text: PhraseText,
    index: number,
    isEnd: boolean,
  ): Promise<Point | undefined> {
    const found = text.pointAt(index, isEnd);
    if (!found) return undefined;
    const { phrase, charOffset, isAtEdge } = found;
    const isAsFarIn = point.charOffset === undefined ? isAtEdge : point.charOffset === charOffset;
    const keepsTime = isAsFarIn && phrase.clips.length > 0 && Boolean(isEnd ? point.timeOffset : true);
    const place = keepsTime ? undefined : await this.locator.atWord({ phrase, offset: 0 }, charOffset, isEnd);
    const moved = place
      ? await this.locator.pointOf(place)
      : { ref: phrase.ref, ncxRef: await this.locator.ncxRefOf(phrase) };
    return { ...point, ...moved };
  }

  private nearestFirst(place: Place | undefined): number[] {
    const own = place?.phrase.section ?? 0;
    return [...this.locator.timeline.book.spine.keys()].sort(
      (one, other) => Math.abs(one - own) - Math.abs(other - own),
    );
  }

  private async around({ section, index }: Phrase, reach: number): Promise<PhraseText> {
    const { phrases } = await this.locator.timeline.section(section);
    return PhraseText.read(phrases, this.locator.text, index - reach, index + reach + 1);
  }

  /** Undefined for a section that is out of reach. One that gives no text is read again next time. */
  private async section(index: number): Promise<PhraseText | undefined> {
    const reading = this.sections.get(index) ?? this.readSection(index);
    this.sections.set(index, reading);
    const text = await reading.catch((error: unknown) => {
      this.sections.delete(index);
      throw error;
    });
    if (!text || text.end === text.start) this.sections.delete(index);
    return text;
  }

  private async readSection(index: number): Promise<PhraseText | undefined> {
    const section = await this.locator.timeline.readWhole(index);
    return section instanceof MediaAway ? undefined : PhraseText.read(section.phrases, this.locator.text);
  }
}

/** A time does not say which word it falls on. So an end with only a time takes in its phrase, unless it is at the very start of a later one. */
function offsetOf(place: Place, isEnd: boolean, start: Place | undefined): number {
  const endsBefore = start && place.offset === 0 && comparePhrases(start.phrase, place.phrase) < 0;
  return place.charOffset ?? (isEnd && !endsBefore ? Infinity : 0);
}

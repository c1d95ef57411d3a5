import { AudioLibrary } from '../../audio/audio-library.ts';
import { roundToMicroseconds } from '../../book/clock-value.ts';
import type { Heading } from '../../book/navigation.ts';
import { splitReference } from '../../book/reference.ts';
import type { Container, Phrase } from '../../book/section.ts';
import type { Point } from '../../store/book-record.ts';
import type { TextQueries } from '../../text/book-text.ts';
import { type NarratedWords, secondsOf } from '../narrated-words.ts';
import { comparePhrases, moveTo, type Place } from '../place.ts';
import type { TextSpot } from '../player-command.ts';
import { TimeMap } from '../time-map.ts';
import type { Timeline } from '../timeline.ts';
import { NavIndex } from './nav-index.ts';
import { TextLocator } from './text-locator.ts';

/** A point in the text of an element, by its index in the text as written. */
export type Caret = TextSpot & { readonly index: number };

export function comparePlaces(first: Place, second: Place): number {
  const byText = (first.charOffset ?? 0) - (second.charOffset ?? 0);
  return comparePhrases(first.phrase, second.phrase) || first.offset - second.offset || byText;
}

/** For work on marks with no Player. */
export function locatorOf(timeline: Timeline, text: TextQueries): MarkLocator {
  return new MarkLocator(timeline, new TimeMap(timeline, new AudioLibrary(timeline.book.files)), text);
}

/** Turns the points of marks into places, and places into points (Z39.86 §9.1). */
export class MarkLocator {
  readonly locator: TextLocator;
  readonly headings: NavIndex<Heading>;

  constructor(
    readonly timeline: Timeline,
    readonly times: TimeMap,
    readonly text: TextQueries,
    readonly words?: NarratedWords,
  ) {
    this.locator = new TextLocator(timeline, text);
    this.headings = new NavIndex(timeline, () => timeline.book.navigation.headings);
  }

  /** With a character offset alone, the time is a guess from how far into the phrase that is. */
  async placeOf({ ref, timeOffset, charOffset }: Point): Promise<Place | undefined> {
    const start = await this.timeline.placeOf(ref);
    if (!start) return undefined;
    const byText = charOffset === undefined ? undefined : await this.placeInText(start, ref, charOffset);
    if (timeOffset === undefined) return byText ?? start;
    const byTime = await this.times.placeAtPosition({ ref, timeOffset });
    if (!byTime || !this.timeline.book.metadata.hasAudio) return byText ?? byTime;
    return byText?.phrase === byTime.phrase ? { ...byTime, charOffset: byText.charOffset } : byTime;
  }

  /** A phrase with no audio has no time, so it is marked by character. */
  async pointOf({ phrase, offset, charOffset }: Place): Promise<Point> {
    const timed = phrase.clips.length > 0;
    return {
      ref: phrase.ref,
      timeOffset: timed ? roundToMicroseconds(offset) : undefined,
      charOffset: timed ? charOffset : (charOffset ?? 0),
      ncxRef: await this.ncxRefOf(phrase),
    };
  }

  /** Z39.86 §9: each point of a bookmark file names its heading. A last mark is stored without one. */
  async withNcxRef(point: Point): Promise<Point> {
    const place = point.ncxRef ? undefined : await this.placeOf(point);
    return place ? { ...point, ncxRef: await this.ncxRefOf(place.phrase) } : point;
  }

  async ncxRefOf(phrase: Phrase): Promise<string | undefined> {
    const index = (await this.headings.indexAt(phrase)) ?? 0;
    return this.timeline.book.navigation.headings[index]?.source;
  }

  /** At the end of a selection, the time is that at which the narrator has finished its last word. */
  async placeAtCaret({ path, key, index }: Caret, isEnd = false): Promise<Place | undefined> {
    const place = await this.locator.placeAt(path, key);
    const text = place?.phrase.text;
    return place && this.atWord(place, text ? await this.text.charOffsetOf(text, key, index) : 0, isEnd);
  }

  /** The ends of a highlight, in book order. An end at the very start of a phrase takes that phrase in. */
  async endsOf(one: Place, other: Place): Promise<{ start: Point; end: Point }> {
    const [start, end] = comparePlaces(one, other) <= 0 ? [one, other] : [other, one];
    const isAtStart = end.offset === 0 && !end.charOffset;
    return {
      start: await this.pointOf(await this.withWholeWord(start, false)),
      end: await this.pointOf(isAtStart ? await this.endOf(end) : await this.withWholeWord(end, true)),
    };
  }

  /** An end that was set by ear moves out to the edge of the word that the narrator was saying. */
  private async withWholeWord(place: Place, isEnd: boolean): Promise<Place> {
    const word = place.charOffset === undefined && place.offset > 0 && (await this.words?.atTime(place));
    if (!word) return place;
    return isEnd
      ? {
          ...place,
          offset: Math.max(place.offset, word.offset + secondsOf(word)),
          charOffset: word.charOffset + word.length,
        }
      : { ...place, offset: word.offset, charOffset: word.charOffset };
  }

  private async endOf(place: Place): Promise<Place> {
    const { phrase } = place;
    const charOffset = phrase.clips.length > 0 ? undefined : await this.text.lengthOf(phrase.text ?? '');
    return { ...place, offset: await this.times.durationOf(phrase), charOffset };
  }

  /** For a seq, the characters are counted from the start of the element that the whole seq reads. */
  private async placeInText(start: Place, ref: string, charOffset: number): Promise<Place> {
    const phrases = await this.phrasesIn(start.phrase, start.entered);
    if (phrases.length < 2)
      return this.atCharacter(start, (await this.startInPhrase(start.phrase, ref)) + charOffset);
    const offsets = await this.text.offsetsOf(
      phrases.map(({ text }) => text ?? ''),
      splitReference(ref).id,
    );
    const at = Math.max(
      0,
      offsets.findLastIndex((offset) => offset !== undefined && offset <= charOffset),
    );
    return this.atCharacter(
      moveTo(start, phrases[at] ?? start.phrase),
      Math.max(0, charOffset - (offsets[at] ?? 0)),
    );
  }

  /** In a text with no narration, a reference may name an element inside its phrase. */
  private async startInPhrase({ text, ref: own }: Phrase, ref: string): Promise<number> {
    if (ref === own || text !== own) return 0;
    return (await this.text.offsetsOf([own, ref], splitReference(own).id))[1] ?? 0;
  }

  private async phrasesIn(first: Phrase, container: Container | undefined): Promise<readonly Phrase[]> {
    return (await this.timeline.section(first.section)).phrases.slice(first.index, container?.end ?? 0);
  }

  /** With the narrator's own time, where that can be found. */
  async atWord(place: Place, charOffset: number, isEnd = false): Promise<Place> {
    const word = charOffset > 0 && (await this.words?.atCharacter(place.phrase, charOffset - Number(isEnd)));
    if (!word) return this.atCharacter(place, charOffset);
    return { ...place, charOffset, offset: roundToMicroseconds(word.offset + (isEnd ? secondsOf(word) : 0)) };
  }

  private async atCharacter(place: Place, charOffset: number): Promise<Place> {
    const length = await this.text.lengthOf(place.phrase.text ?? '');
    const share = length > 0 ? Math.min(1, charOffset / length) : 0;
    const offset = Math.round(share * (await this.times.durationOf(place.phrase)) * 1000) / 1000;
    return { ...place, offset, charOffset };
  }
}

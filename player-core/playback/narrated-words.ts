import { LRUCache } from 'lru-cache';
import type { NarratedWord, PhraseToTime } from '../align/word-times.ts';
import type { Seconds } from '../book/position.ts';
import type { Phrase, TimedWord } from '../book/section.ts';
import type { TextQueries } from '../text/book-text.ts';
import { segmentsOf } from '../text/segments.ts';
import type { Place } from './place.ts';
import type { ReadingOrder } from './reading-order.ts';

/** What finds the narrator's words. It takes some of a second, so in a window it belongs in a thread of its own. */
export interface WordFinder {
  time(phrase: PhraseToTime): Promise<NarratedWord[]>;
  /** Resolves once a command has waited long enough for them. The Player keeps no timer of its own. */
  patience?(): Promise<void>;
}

/** About three hours of sentences. */
const MOST_KEPT = 2000;
const PHRASES_AHEAD = 3;
/** The first word is lit this many seconds early, in the breath before it. */
const LEAD = 0.6;
/** A word stays lit for this many seconds into a pause. */
const HOLD = 0.2;
/** How often to look for the word in a phrase whose words are still being found. */
const LOOK_EVERY: Seconds = 0.04;
const TOLERANCE = 1e-3;

export const secondsOf = ({ clip }: NarratedWord): Seconds => clip.end - clip.begin;

/** When the narrator says each word of a phrase. It is found just ahead of the reading, or when a command needs it. */
export class NarratedWords {
  /** Whether anybody is looking at the lit word. If not, nothing is found ahead. */
  areLit = false;
  private readonly known = new LRUCache<Phrase, readonly NarratedWord[]>({ max: MOST_KEPT });
  private readonly asked = new Map<Phrase, Promise<readonly NarratedWord[]>>();
  /** Those that failed are asked for again only by a command, or after one. */
  private readonly failed = new Set<Phrase>();
  private reading: Place | undefined;
  private isWorkingAhead = false;

  constructor(
    private readonly order: ReadingOrder,
    private readonly text: TextQueries,
    private readonly finder: WordFinder | undefined,
  ) {}

  /** Empty if the match is poor, or is not there in time. */
  async of(phrase: Phrase): Promise<readonly NarratedWord[]> {
    if (!this.isWanted(phrase)) return this.known.get(phrase) ?? [];
    const giveUp = this.finder?.patience?.().then(() => []);
    return Promise.race([this.find(phrase), ...(giveUp ? [giveUp] : [])]);
  }

  /** The word at a character, or else the last one before it that was found. */
  async atCharacter(phrase: Phrase, charOffset: number): Promise<NarratedWord | undefined> {
    return (await this.of(phrase)).findLast((word) => word.charOffset <= charOffset);
  }

  /** The word that is being said, or was said last. */
  async atTime({ phrase, offset }: Place): Promise<NarratedWord | undefined> {
    const words = await this.of(phrase);
    return words.findLast((word) => word.offset <= offset + TOLERANCE);
  }

  litAt({ phrase, offset }: Place, isPlaying: boolean): TimedWord | undefined {
    const words = (this.areLit && this.known.get(phrase)) || [];
    const [first] = words;
    if (first && offset < first.offset - TOLERANCE)
      return isPlaying && first.charOffset < 3 && first.offset - offset < LEAD ? first : undefined;
    const word = words.findLast((one) => one.offset <= offset + TOLERANCE);
    return word && offset < word.offset + secondsOf(word) + HOLD ? word : undefined;
  }

  /** The times inside a piece of sound, from its start, at which the lit word may change. */
  changesIn({ phrase, offset, charOffset }: Place, length: Seconds): Seconds[] {
    if (!this.areLit || charOffset !== undefined) return [];
    if (this.isWanted(phrase))
      return Array.from({ length: Math.ceil(length / LOOK_EVERY) - 1 }, (_, at) => (at + 1) * LOOK_EVERY);
    return (this.known.get(phrase) ?? [])
      .flatMap((word) => [word.offset - offset, word.offset + secondsOf(word) + HOLD - offset])
      .filter((time) => time > 0 && time < length)
      .sort((one, other) => one - other);
  }

  forgetFailures(): void {
    this.failed.clear();
  }

  /** Finds the words from a place on, a phrase at a time, so that after a jump the new place waits for one at most. */
  async workAhead(place: Place, onFound: () => void): Promise<void> {
    const isNew = place.phrase !== this.reading?.phrase || this.isWanted(place.phrase);
    this.reading = place;
    if (!this.areLit || !this.finder || !isNew || this.isWorkingAhead) return;
    this.isWorkingAhead = true;
    for (let phrase = await this.nextWanted(); phrase; phrase = await this.nextWanted()) {
      await this.find(phrase);
      onFound();
    }
    this.isWorkingAhead = false;
  }

  private async nextWanted(): Promise<Phrase | undefined> {
    const from = this.reading;
    let place = from;
    for (let count = 0; place && this.areLit && count <= PHRASES_AHEAD; count++) {
      if (this.isWanted(place.phrase) && !this.failed.has(place.phrase)) return place.phrase;
      // The reading itself tells of a section that cannot be read.
      place = await this.order.neighbour(place, 1).catch(() => undefined);
    }
    return from === this.reading ? undefined : this.nextWanted();
  }

  private isWanted(phrase: Phrase): boolean {
    const { text, clips, words } = phrase;
    const hasBoth = text !== undefined && clips.length > 0 && this.order.timeline.book.texts.length > 0;
    return this.finder !== undefined && hasBoth && !words && !this.known.has(phrase);
  }

  /** A text or a recording that cannot be read is told of by the reading itself. Here it only leaves the words unlit. */
  private find(phrase: Phrase): Promise<readonly NarratedWord[]> {
    const finding =
      this.asked.get(phrase) ??
      this.time(phrase)
        .then(
          (words) => this.keep(phrase, words),
          () => this.failed.add(phrase) && [],
        )
        .finally(() => this.asked.delete(phrase));
    this.asked.set(phrase, finding);
    return finding;
  }

  private async time({ text = '', clips }: Phrase): Promise<NarratedWord[]> {
    const spoken = await this.text.utterancesOf(text);
    return segmentsOf(spoken.raw, 'word').length > 0 && this.finder
      ? this.finder.time({ ...spoken, clips })
      : [];
  }

  private keep(phrase: Phrase, words: readonly NarratedWord[]): readonly NarratedWord[] {
    this.known.set(phrase, words);
    return words;
  }
}

import type { NarratedWord } from '../../align/word-times.ts';
import { plainText } from '../../book/text-document.ts';
import { charCount, charCounter } from '../../text/char-offset.ts';
import { type Granularity, segmentsOf } from '../../text/segments.ts';
import { secondsOf } from '../narrated-words.ts';
import { moveTo, type Place } from '../place.ts';
import type { Direction } from '../player-command.ts';
import type { PlayerSettings } from '../player-settings.ts';
import type { ReadingOrder } from '../reading-order.ts';
import type { MarkLocator } from './mark-locator.ts';
import { type Outcome, refusal } from './outcome.ts';

interface Stop {
  readonly text: string;
  readonly charOffset: number;
  readonly inDescription?: number | undefined;
}

/** A picture's description comes before the character that has the same offset. */
function compareStops(one: Omit<Stop, 'text'>, other: Omit<Stop, 'text'>): number {
  const last = Number.MAX_SAFE_INTEGER;
  return one.charOffset - other.charOffset || (one.inDescription ?? last) - (other.inDescription ?? last);
}

/** The stop that a place is at, or -1 before the first. */
function indexAt(stops: readonly Stop[], charOffset: number, { wordLength, inDescription }: Place): number {
  const first = wordLength === undefined ? stops.findIndex((stop) => stop.charOffset === charOffset) : -1;
  const here = { charOffset, inDescription: wordLength === 0 ? inDescription : undefined };
  return first >= 0 ? first : stops.findLastIndex((stop) => compareStops(stop, here) <= 0);
}

/** Steps through the text by sentence, word and character. Where the narrator's words are not found, their time is a guess. */
export class WordWalker {
  constructor(
    private readonly order: ReadingOrder,
    private readonly points: MarkLocator,
  ) {}

  async step(
    from: Place,
    granularity: 'word' | 'character',
    direction: Direction,
    settings: PlayerSettings,
  ): Promise<Outcome> {
    if (this.order.timeline.book.texts.length === 0) return refusal('no-text');
    // With no word chosen yet, the first step forward chooses the one that the reading has reached.
    const here = await this.charOffsetOf(from);
    const stops = await this.stopsIn(from, granularity);
    const current = indexAt(stops, here, from);
    const isChosen =
      from.wordLength !== undefined ||
      direction < 0 ||
      here > (stops.at(-1)?.charOffset ?? 0) + (stops.at(-1)?.text.length ?? 0);
    let stop = stops[isChosen ? current + direction : Math.max(0, current)];
    let place: Place | undefined = from;
    while (!stop) {
      place = await this.order.neighbour(place, direction);
      if (!place) return { notice: { kind: direction > 0 ? 'end-of-book' : 'start-of-book' } };
      stop = (await this.stopsIn(place, granularity)).at(direction > 0 ? 0 : -1);
    }
    const { inDescription } = stop;
    const at = await this.points.atWord({ ...place, after: undefined }, stop.charOffset);
    const word = granularity === 'word' ? await this.narrated(place, stop, settings) : undefined;
    return {
      place: { ...at, wordLength: inDescription === undefined ? charCount(stop.text) : 0, inDescription },
      pauses: true,
      only: word ? [word.clip] : [],
      notice: {
        kind: granularity,
        text: stop.text,
        ...(word && { narratedFor: secondsOf(word) / settings.speed }),
      },
    };
  }

  /** Reading goes on, as with a step by phrase. */
  async stepSentence(from: Place, direction: Direction, settings: PlayerSettings): Promise<Outcome> {
    if (this.order.timeline.book.texts.length === 0) return refusal('no-text');
    const starts = from.after ? [] : await this.sentencesIn(from, settings);
    const isSynthetic = settings.syntheticVoice || from.phrase.clips.length === 0;
    const current = starts.findLastIndex(({ offset, charOffset = 0 }) =>
      isSynthetic ? charOffset <= (from.charOffset ?? 0) : offset <= from.offset + 1e-3,
    );
    let start = starts[current + direction];
    for (let place: Place | undefined = from; !start; ) {
      place = await this.order.neighbour(place, direction);
      if (!place && direction > 0) return { notice: { kind: 'end-of-book' } };
      if (!place) return { place: await this.order.firstHeard(), notice: { kind: 'start-of-book' } };
      start = (await this.sentencesIn(place, settings)).at(direction > 0 ? 0 : -1);
    }
    const { text, ...place } = start;
    return { place, notice: { kind: 'arrived', by: { kind: 'sentence' }, text } };
  }

  /** A phrase that starts in lower case goes on with a sentence. One inside a phrase counts only if its time is known. */
  private async sentencesIn(
    place: Place,
    { syntheticVoice }: PlayerSettings,
  ): Promise<(Place & { text: string })[]> {
    const { phrase } = place;
    const { raw } = await this.points.text.utterancesOf(phrase.text ?? '');
    const [first, ...others] = segmentsOf(raw.replace(/[\r\n]/g, ' '), 'sentence');
    const top = moveTo(place, phrase);
    const starts = /^\s*\p{Ll}/u.test(raw) ? [] : [{ ...top, text: plainText(first?.text ?? '') }];
    const charsBefore = charCounter(raw);
    for (const { text, index } of others) {
      const charOffset = charsBefore(index + Math.max(0, text.search(/[\p{L}\p{N}]/u)));
      const isSynthetic = syntheticVoice || phrase.clips.length === 0;
      const word = isSynthetic ? undefined : await this.points.words?.atCharacter(phrase, charOffset);
      if (isSynthetic || word?.charOffset === charOffset)
        starts.push({ ...top, offset: word?.offset ?? 0, charOffset, text: plainText(text) });
    }
    return starts;
  }

  private async narrated(
    { phrase }: Place,
    stop: Stop,
    settings: PlayerSettings,
  ): Promise<NarratedWord | undefined> {
    const word =
      settings.syntheticVoice || stop.inDescription !== undefined
        ? undefined
        : await this.points.words?.atCharacter(phrase, stop.charOffset);
    return word?.charOffset === stop.charOffset ? word : undefined;
  }

  async spell(from: Place, settings: PlayerSettings): Promise<Outcome> {
    const here = await this.charOffsetOf(from);
    const stops = await this.stopsIn(from, 'word');
    const word = stops[indexAt(stops, here, from)] ?? stops[0];
    if (!word) return refusal('no-text');
    const said = await this.narrated(from, word, settings);
    const letters = segmentsOf(word.text, 'character').map(({ text }) => text);
    return {
      place: from,
      pauses: true,
      only: said ? [said.clip] : [],
      notice: { kind: 'spelling', letters, ...(said && { narratedFor: secondsOf(said) / settings.speed }) },
    };
  }

  private async charOffsetOf(place: Place): Promise<number> {
    const { phrase, offset, charOffset } = place;
    if (charOffset !== undefined) return charOffset;
    const [first] = offset > 0 ? ((await this.points.words?.of(phrase)) ?? []) : [];
    if (first) return (await this.points.words?.atTime(place))?.charOffset ?? 0;
    const duration = await this.points.times.durationOf(phrase);
    return duration > 0
      ? Math.floor((offset / duration) * (await this.points.text.lengthOf(phrase.text ?? '')))
      : 0;
  }

  private async stopsIn({ phrase }: Place, granularity: Granularity): Promise<Stop[]> {
    const { raw, utterances } = await this.points.text.utterancesOf(phrase.text ?? '');
    // A word ends with its utterance, so the number of a note is no part of it.
    const starts = [...new Set([0, ...utterances.map(({ start }) => start)])];
    const inner = { start: raw.length - raw.trimStart().length, end: raw.trimEnd().length };
    const charsBefore = charCounter(raw);
    const written = (granularity === 'word' ? starts : [0])
      .flatMap((start, at, all) =>
        segmentsOf(raw.slice(start, all[at + 1]), granularity).map(({ text, index }) => ({
          text,
          index: start + index,
        })),
      )
      .filter(({ index }) => index >= inner.start && index < inner.end)
      .map(({ text, index }) => ({ text, charOffset: charsBefore(index) }));
    let passed = 0;
    const described = utterances
      .filter(({ isDescription }) => isDescription)
      .flatMap(({ text: description, start }) => {
        const [charOffset, before] = [charsBefore(start), passed];
        passed += description.length;
        return segmentsOf(description, granularity).map(({ text, index }) => ({
          text,
          charOffset,
          inDescription: before + index,
        }));
      });
    return [...written, ...described].sort(compareStops);
  }
}

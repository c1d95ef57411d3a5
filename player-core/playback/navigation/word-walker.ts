import { charCount } from '../../text/char-offset.ts';
import { type Granularity, segmentsOf } from '../../text/segments.ts';
import type { Place } from '../place.ts';
import type { Direction } from '../player-command.ts';
import type { ReadingOrder } from '../reading-order.ts';
import type { MarkLocator } from './mark-locator.ts';
import { type Outcome, refusal } from './outcome.ts';

interface Stop {
  readonly text: string;
  readonly charOffset: number;
}

/** Steps through the text by word and by character. The narrator's time at a word is a guess. */
export class WordWalker {
  constructor(
    private readonly order: ReadingOrder,
    private readonly points: MarkLocator,
  ) {}

  async step(from: Place, granularity: Granularity, direction: Direction): Promise<Outcome> {
    if (this.order.timeline.book.texts.length === 0) return refusal('no-text');
    // With no word chosen yet, the first step forward chooses the one that the reading has reached.
    const here = await this.charOffsetOf(from);
    const stops = await this.stopsIn(from, granularity);
    const current = stops.findLastIndex(({ charOffset }) => charOffset <= here);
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
    const at = await this.points.atCharacter({ ...place, after: undefined }, stop.charOffset);
    return {
      place: { ...at, wordLength: charCount(stop.text) },
      pauses: true,
      notice: { kind: granularity, text: stop.text },
    };
  }

  async spell(from: Place): Promise<Outcome> {
    const here = await this.charOffsetOf(from);
    const stops = await this.stopsIn(from, 'word');
    const word = stops.findLast(({ charOffset }) => charOffset <= here) ?? stops[0];
    if (!word) return refusal('no-text');
    return {
      place: from,
      pauses: true,
      notice: { kind: 'spelling', letters: segmentsOf(word.text, 'character').map(({ text }) => text) },
    };
  }

  private async charOffsetOf({ phrase, offset, charOffset }: Place): Promise<number> {
    if (charOffset !== undefined) return charOffset;
    const duration = await this.points.times.durationOf(phrase);
    return duration > 0
      ? Math.floor((offset / duration) * (await this.points.text.lengthOf(phrase.text ?? '')))
      : 0;
  }

  private async stopsIn({ phrase }: Place, granularity: Granularity): Promise<Stop[]> {
    const { raw } = await this.points.text.utterancesOf(phrase.text ?? '');
    const inner = { start: raw.length - raw.trimStart().length, end: raw.trimEnd().length };
    return segmentsOf(raw, granularity)
      .filter(({ index }) => index >= inner.start && index < inner.end)
      .map(({ text, index }) => ({ text, charOffset: charCount(raw.slice(0, index)) }));
  }
}

import type { BookError } from '../book/book-error.ts';
import { MediaAway } from '../book/media-unit.ts';
import { lineage, type Phrase, type ProducerPause } from '../book/section.ts';
import { comparePhrases, moveTo, type Place } from './place.ts';
import type { SkipSwitches } from './skip-switches.ts';
import type { Timeline } from './timeline.ts';

export type Step =
  | { readonly kind: 'phrase'; readonly place: Place }
  /** `next` is where reading goes on once the pause is over. */
  | { readonly kind: 'pause'; readonly pause: ProducerPause; readonly next: Place }
  | { readonly kind: 'problem'; readonly error: BookError }
  /** Nothing comes after this step. */
  | { readonly kind: 'away'; readonly error: MediaAway; readonly next: Place | undefined };

/** The order in which a book is heard, with the switches as they stand. */
export class ReadingOrder {
  constructor(
    readonly timeline: Timeline,
    readonly switches: SkipSwitches,
  ) {}

  /** From the place, or from the start of the book, to the end of the book or of the phrase `last`. */
  async *steps(from?: Place, last?: Phrase): AsyncGenerator<Step> {
    let place = from;
    for (let index = from?.phrase.section ?? 0; index < this.timeline.length; index++) {
      if (last && index > last.section) return;
      const section = await this.timeline.sectionOrAway(index);
      if (section instanceof MediaAway) {
        const next = place && { ...place, after: lineage(place.phrase.container).at(-1) };
        return yield { kind: 'away', error: section, next };
      }
      const { phrases, problem } = section;
      if (problem) yield { kind: 'problem', error: problem };

      let next = 0;
      if (from && index === from.phrase.section) {
        if (!from.after && this.isHeard(from)) yield { kind: 'phrase', place: from };
        yield* this.pausesAfter(from);
        next = from.after?.end ?? from.phrase.index + 1;
        if (from.detour && endsDetour(from)) return yield* this.steps(from.detour.back, last);
      }
      for (let phrase = phrases[next]; phrase; phrase = phrases[phrase.index + 1]) {
        if (last && comparePhrases(phrase, last) > 0) return;
        place = place ? moveTo(place, phrase) : { phrase, offset: 0 };
        if (this.isHeard(place)) yield { kind: 'phrase', place };
        yield* this.pausesAfter(place);
        if (place.detour && endsDetour(place)) return yield* this.steps(place.detour.back, last);
      }
    }
  }

  /** The place itself if it is heard, else the first that is heard after it. */
  async firstHeard(from?: Place): Promise<Place | undefined> {
    for await (const step of this.steps(from)) {
      if (step.kind === 'phrase') return step.place;
      if (step.kind === 'away') throw step.error;
    }
    return undefined;
  }

  /** The start of the next or previous phrase that is heard. */
  async neighbour(from: Place, direction: 1 | -1): Promise<Place | undefined> {
    let place = from;
    do {
      if (direction > 0 && place.detour && endsDetour(place)) return this.firstHeard(place.detour.back);
      const phrase = await this.timeline.beside(place.phrase, direction);
      if (!phrase) return undefined;
      place = moveTo(place, phrase);
    } while (!this.isHeard(place));
    return place;
  }

  isHeard(place: Place): boolean {
    return this.switches.allows(place.phrase.container, place.entered);
  }

  /** Z39.86 §7.4.11: a pause comes at the end of its container, and is skipped along with it. */
  private *pausesAfter(place: Place): Generator<Step> {
    const end = place.after?.end ?? place.phrase.index + 1;
    for (const container of lineage(place.after ? place.after.parent : place.phrase.container)) {
      if (container.end !== end) return;
      if (container.pause && this.switches.allows(container, place.entered)) {
        yield { kind: 'pause', pause: container.pause, next: { ...place, after: container } };
      }
    }
  }
}

function endsDetour({ phrase, after, detour }: Place): boolean {
  const end = after?.end ?? phrase.index + 1;
  return phrase.section === detour?.last.section && end > detour.last.index;
}

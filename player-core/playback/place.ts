import type { Position, Seconds } from '../book/position.ts';
import { type Container, contains, lineage, type Phrase } from '../book/section.ts';

/** A run of phrases, from one to another in book order. */
export interface Extent {
  readonly first: Phrase;
  readonly last: Phrase;
}

/** A Position whose section is loaded, with what the Player must remember about how it got there. */
export interface Place {
  readonly phrase: Phrase;
  readonly offset: Seconds;
  /** Where it is in the text of the phrase (Z39.86 §9.1), if that is known. The synthetic voice goes by this. */
  readonly charOffset?: number | undefined;
  /** The length of the word or character that is being spoken or looked at. */
  readonly wordLength?: number | undefined;
  /** Where that is in the description of a picture, which takes up no characters of the text. */
  readonly inDescription?: number | undefined;
  /** Z39.86 §7.4.3: the reader came straight to this container, so it plays even if it is turned off. */
  readonly entered?: Container | undefined;
  /** This container is over, its pause included. Reading goes on with what follows it. */
  readonly after?: Container | undefined;
  /** §7.4.8: the reader came to this note from its reference, and goes `back` at the end of it. */
  readonly detour?: (Extent & { readonly back: Place }) | undefined;
}

export function startOf(phrase: Phrase): Place {
  return { phrase, offset: 0, entered: phrase.container };
}

/** Moves to another phrase. What the reader entered stays open only as far as it holds that phrase too. */
export function moveTo(place: Place, phrase: Phrase): Place {
  const entered = lineage(place.entered).find((container) => contains(container, phrase));
  const detour = place.detour && isWithin(place.detour, phrase) ? place.detour : undefined;
  return { phrase, offset: 0, entered, detour };
}

export function positionOf({ phrase, offset, charOffset }: Place): Position {
  return { ref: phrase.ref, timeOffset: offset, ...(charOffset !== undefined && { charOffset }) };
}

/** Negative if the first comes before the second in the book, and zero for the same phrase. */
export function comparePhrases(first: Phrase, second: Phrase): number {
  return first.section - second.section || first.index - second.index;
}

export function isWithin({ first, last }: Extent, phrase: Phrase): boolean {
  return comparePhrases(first, phrase) <= 0 && comparePhrases(phrase, last) <= 0;
}

/** Later in the same piece of sound. In synthetic speech the place stays at the start of its word. */
export function advanced(place: Place, seconds: Seconds): Place {
  return place.charOffset === undefined ? { ...place, offset: place.offset + seconds } : place;
}

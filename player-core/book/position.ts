/** Always at normal speed (Z39.86 §15). */
export type Seconds = number;

/** A point in a book, in the terms of a bookmark file (Z39.86 §9.1). */
export interface Position {
  /** A time container, such as `ch1.smil#par7`. */
  readonly ref: string;
  /** From the start of that container. */
  readonly timeOffset: Seconds;
  /** From the start of its text, where the place is a word. */
  readonly charOffset?: number;
}

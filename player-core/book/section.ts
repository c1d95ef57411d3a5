import type { Seconds } from './position.ts';

/** An element of the book, as far as a resource can select it (Z39.86 §10.3). */
export interface Subject {
  readonly scope: 'navigation' | 'timing' | 'text';
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
}

export interface Clip {
  readonly src: string;
  readonly begin: Seconds;
  /** Null stands for the end of the file. */
  readonly end: Seconds | null;
}

export interface Link {
  /** A URL if the link is external, else a reference. */
  readonly target: string;
  readonly external: boolean;
}

/** Z39.86 §7.4.11. With no `resumesAfter`, it waits for the reader. */
export interface ProducerPause {
  readonly resumesAfter?: Seconds;
}

/** A time container: a run of the phrases of one section. */
export interface Container {
  readonly parent: Container | undefined;
  /** The index of its first phrase. */
  readonly start: number;
  /** The index after its last phrase. */
  readonly end: number;
  /** What the producer calls it: `table`, `note` and so on. */
  readonly role: string | undefined;
  /** The id of the switch that turns it on and off. */
  readonly skippable: string | undefined;
  readonly subject: Subject;
  readonly escapable: boolean;
  readonly pause: ProducerPause | undefined;
}

/** It is highlighted from its offset in the phrase until the next. Characters count as in Z39.86 §9.1. */
export interface TimedWord {
  readonly offset: Seconds;
  readonly charOffset: number;
  readonly length: number;
}

/** The smallest thing that is read and highlighted. */
export interface Phrase {
  readonly ref: string;
  readonly section: number;
  readonly index: number;
  /** A reference into the text. */
  readonly text: string | undefined;
  readonly clips: readonly Clip[];
  readonly image: string | undefined;
  readonly link: Link | undefined;
  /** Words that are highlighted in turn, in the order of their times. */
  readonly words?: readonly TimedWord[];
  /** The innermost container, which holds this phrase alone. */
  readonly container: Container;
}

/** One file of the spine. */
export interface Section {
  readonly phrases: readonly Phrase[];
  /** Every id of the file, with the container that it names or lies in. */
  readonly anchors: ReadonlyMap<string, Container>;
  /** For an id inside a phrase, the time before it in that phrase. */
  readonly offsets?: ReadonlyMap<string, Seconds>;
  /** The same for the texts that it reads, by whole references. */
  readonly textAnchors?: ReadonlyMap<string, Container>;
  /** Nothing divides its long phrases, so the reader steps through them by this much. */
  readonly step?: Seconds;
  /** Its phrases are long, and the reader steps through their clips. */
  readonly stepsByClip?: boolean;
  /** The time before it, as the producer gives it. */
  readonly statedStart?: Seconds | undefined;
  /** Only where phrases are read as they are used. It reads so many more ahead of that, and gives whether any are left. */
  readMore?(count: number): boolean;
}

/** The container and those around it, innermost first. */
export function lineage(container: Container | undefined): Container[] {
  const containers: Container[] = [];
  for (let current = container; current; current = current.parent) containers.push(current);
  return containers;
}

export function contains(container: Container, phrase: Phrase): boolean {
  return lineage(phrase.container).includes(container);
}

/** Nothing for a backwards clip, and nothing for one whose end only its file can tell. */
export function statedLength({ begin, end }: Clip): Seconds {
  return Math.max(0, (end ?? 0) - begin);
}

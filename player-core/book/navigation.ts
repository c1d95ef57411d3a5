import { type CodedMessage, wordMessage } from './coded-message.ts';
import type { Clip, Subject } from './section.ts';

export interface Label {
  /** Empty where the label is only recorded. */
  readonly text: string;
  /** Only where Bellis made the label up. The window words it in the reader's language, and `text` is in English. */
  readonly coded?: CodedMessage | undefined;
  readonly audio?: Clip | undefined;
  readonly image?: string | undefined;
}

export interface NavEntry {
  readonly label: Label;
  readonly ref: string;
}

export interface Heading extends NavEntry {
  /** 1 is the outermost. */
  readonly level: number;
  /** Its own place in the navigation file, which a bookmark file wants (Z39.86 §9.2). */
  readonly source?: string;
  readonly subject?: Subject;
}

export interface Page extends NavEntry {
  readonly kind: 'front' | 'normal' | 'special';
  readonly number: number | undefined;
}

export interface NavList {
  readonly label: Label;
  readonly info?: Label | undefined;
  readonly entries: readonly NavEntry[];
}

export interface Navigation {
  /** In reading order, each heading before those under it. */
  readonly headings: readonly Heading[];
  readonly pages: readonly Page[];
  readonly lists: readonly NavList[];
  /** What the producer says about the headings and about the pages: the `navInfo` of Z39.86 §8.3. */
  readonly info?: { readonly headings: Label | undefined; readonly pages: Label | undefined };
}

export function madeUpLabel(coded: CodedMessage): Label {
  return { text: wordMessage(coded), coded };
}

export const NO_NAVIGATION: Navigation = { headings: [], pages: [], lists: [] };

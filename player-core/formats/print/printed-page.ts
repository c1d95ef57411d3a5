import type { CodedMessage } from '../../book/coded-message.ts';

/** What a PDF library or a recogniser finds on a page. Lengths are in points, from the top left, with the text upright. */

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A word, or as much of one as has one type. Its characters are in the order that they have on the page, from the left. */
export interface PrintedWord extends Box {
  readonly text: string;
  readonly baseline: number;
  readonly size: number;
  readonly isBold: boolean;
  readonly isItalic: boolean;
  readonly isMonospaced: boolean;
  /** The file has a space before it. */
  readonly followsSpace: boolean;
  /** Its place in the order in which the page was drawn. */
  readonly order: number;
  /** The marked content that it lies in, by which a tag names it (ISO 32000 §14.7.4.2). */
  readonly contentId?: number | undefined;
  /** The file marks it as no part of the text (§14.8.2.2). */
  readonly isArtifact?: boolean | undefined;
  /** It runs in another direction than the rest of the page. */
  readonly isTurned?: boolean | undefined;
  readonly language?: string | undefined;
  readonly href?: string | undefined;
}

export interface Picture extends Box {
  readonly contentId?: number | undefined;
}

/** An element of the structure tree (§14.7.2), with those of its children that lie on this page. A number is marked content. */
export interface Tag {
  readonly type: string;
  readonly alt: string;
  readonly actualText: string;
  readonly language: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly (Tag | number)[];
}

export interface PrintedPage {
  readonly width: number;
  readonly height: number;
  /** In degrees clockwise: how far the page as it is shown must be turned for its text to be upright. */
  readonly turn: number;
  /** The lines run downwards. The words have been turned a quarter to the left, so that they run as any others. */
  readonly isVertical?: boolean | undefined;
  /** A `scan` has no usable text until it is `recognised`. */
  readonly state: 'text' | 'scan' | 'recognised' | 'damaged' | 'too-full';
  readonly words: readonly PrintedWord[];
  /** Straight lines along or down the page. */
  readonly rules: readonly Box[];
  readonly pictures: readonly Picture[];
  readonly tags: readonly Tag[];
  /** What people have written in notes that are stuck on the page. */
  readonly comments: readonly string[];
  /** Of a scan: it changes with the picture. */
  readonly fingerprint?: string | undefined;
  /** Of a recognised page, from 0 to 100. */
  readonly confidence?: number | undefined;
}

export interface OutlineEntry {
  readonly title: string;
  readonly level: number;
  /** From 0. */
  readonly page: number;
  /** As a share of the page's height, from the top. */
  readonly top: number | undefined;
}

export interface PrintFacts {
  readonly format: string;
  readonly pageCount: number;
  readonly title: string;
  readonly author: string;
  readonly language: string;
  /** The page labels of §12.4.2. Empty if the file has none. */
  readonly labels: readonly string[];
  readonly outline: readonly OutlineEntry[];
  /** What is wrong with the file, or is not read from it. */
  readonly faults: readonly CodedMessage[];
}

export function emptyPage(state: PrintedPage['state']): PrintedPage {
  return {
    width: 595,
    height: 842,
    turn: 0,
    state,
    words: [],
    rules: [],
    pictures: [],
    tags: [],
    comments: [],
  };
}

export function boxAround(boxes: readonly Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const box of boxes) {
    left = Math.min(left, box.left);
    top = Math.min(top, box.top);
    right = Math.max(right, box.right);
    bottom = Math.max(bottom, box.bottom);
  }
  return { left, top, right, bottom };
}

export function holdsMiddleOf(outer: Box, { left, top, right, bottom }: Box): boolean {
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  return x >= outer.left && x <= outer.right && y >= outer.top && y <= outer.bottom;
}

/** The value with the greatest weight in all, or undefined if there are none. */
export function commonest<Item, Value>(
  items: readonly Item[],
  keyOf: (item: Item) => Value,
  weightOf: (item: Item) => number = () => 1,
): Value | undefined {
  const weights = new Map<Value, number>();
  let best: Value | undefined;
  let most = -1;
  for (const item of items) {
    const value = keyOf(item);
    const weight = (weights.get(value) ?? 0) + weightOf(item);
    weights.set(value, weight);
    if (weight > most) [best, most] = [value, weight];
  }
  return best;
}

export function lengthOfWords(words: readonly Pick<PrintedWord, 'text'>[]): number {
  return words.reduce((length, { text }) => length + text.length, 0);
}

/** The size of type that most of the characters have. */
export function usualSize(words: readonly PrintedWord[]): number {
  return (
    commonest(
      words,
      ({ size }) => Math.round(size * 10) / 10,
      ({ text }) => text.length,
    ) ?? 0
  );
}

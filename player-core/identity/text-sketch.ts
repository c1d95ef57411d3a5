import { hashOfText } from './hash.ts';

/**
 * A sketch stands for a text of any length: the smallest hashes of its runs of four words (Broder's bottom-k MinHash).
 * Two sketches tell how much of each text is in the other. They are stored, so the method must never change.
 */

/** Stands between two blocks of a text, since no run of words goes over such an edge. */
export const BLOCK_END = '\u2029';

const SKETCH_SIZE = 256;
const HASH_DIGITS = 7;
const RUN_LENGTH = 4;
const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
/** The end of a sentence, or else a word. In a script with no spaces, each character counts as a word. */
const TOKEN = new RegExp(
  `([.!?。！？؟।${BLOCK_END}])|[${UNSPACED}]|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}]){1,40}`,
  'gu',
);

/** How much of each of two things is in the other, from 0 to 1: the smaller of the two shares, and the larger. */
export interface Overlap {
  readonly least: number;
  readonly most: number;
}

export function sketchOf(text: string): string {
  let smallest = new Set<number>();
  let bound = Infinity;
  const sorted = (): number[] => [...smallest].sort((one, other) => one - other).slice(0, SKETCH_SIZE);
  const add = (words: readonly number[]): void => {
    let hash = 0;
    for (const word of words) hash = (Math.imul(hash, 0x9e3779b1) + word) >>> 0;
    if (hash < bound) smallest.add(hash);
    if (smallest.size < 4 * SKETCH_SIZE) return;
    const kept = sorted();
    smallest = new Set(kept);
    bound = kept.at(-1) ?? Infinity;
  };
  let run: number[] = [];
  for (const [word, end] of `${text.normalize('NFC').toLowerCase()}.`.matchAll(TOKEN)) {
    if (end) {
      if (run.length > 0 && run.length < RUN_LENGTH) add(run);
      run = [];
      continue;
    }
    if (run.length === RUN_LENGTH) run.shift();
    run.push(hashOfText(word));
    if (run.length === RUN_LENGTH) add(run);
  }
  return sorted()
    .map((hash) => hash.toString(36).padStart(HASH_DIGITS, '0'))
    .join('');
}

/** The smallest comes first. They have one length, so they compare as strings. */
export function hashesIn(sketch: string): string[] {
  return sketch.match(new RegExp(`.{${HASH_DIGITS}}`, 'g')) ?? [];
}

/** Whether the text has more runs of words than a sketch holds, which takes about a page. */
export function isFull(sketch: string): boolean {
  return sketch.length === SKETCH_SIZE * HASH_DIGITS;
}

/** Undefined unless both have text. */
export function overlapOfTexts(one: string, other: string): Overlap | undefined {
  if (!one || !other) return undefined;
  // A full sketch says nothing of the hashes above its last, so only those that both could hold are counted.
  const [bound = '~'] = [one, other]
    .filter(isFull)
    .map((sketch) => sketch.slice(-HASH_DIGITS))
    .sort();
  const first = hashesIn(one).filter((hash) => hash <= bound);
  const second = new Set(hashesIn(other).filter((hash) => hash <= bound));
  const shared = first.filter((hash) => second.has(hash)).length;
  return {
    least: shared / Math.max(first.length, second.size),
    most: shared / Math.max(1, Math.min(first.length, second.size)),
  };
}

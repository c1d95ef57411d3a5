import type { Edition } from '../store/book-record.ts';
import { hashesIn, isFull, type Overlap, overlapOfTexts } from './text-sketch.ts';

/** Whether two editions are of one book. docs/store.md gives the rules in words. */

/** How the place of a known edition stands to that of the one just found. */
export type Whereabouts = 'same-place' | 'gone' | 'elsewhere';

const MOST = 0.5;
export const NEARLY_ALL = 0.9;
/** Coding a book again changes its length by less than this share. */
const SAME_LENGTH = 0.005;
/** The catalogue finds a text by this many of its hashes. Texts that are mostly alike share one, but for 1 time in 10,000. */
const INDEXED_HASHES = 24;

export function isSameBook(known: Edition, found: Edition, where: Whereabouts): boolean {
  if (known.id === found.id) return true;
  if (isNarrated(known) !== isNarrated(found)) return false;
  if (known.packageTitle !== found.packageTitle && where !== 'same-place') return false;
  const text = overlapOfTexts(known.text, found.text);
  if (text && text.most < MOST) return false;
  // The text of a narrated book may be no more than its headings, which every issue of a newspaper repeats.
  // Two documents that exist side by side and differ at all may be two letters from one template.
  const textDecides = isNarrated(found)
    ? isFull(known.text) && isFull(found.text)
    : where !== 'elsewhere' || known.textDigest === found.textDigest;
  return (
    isEnough(overlapOfSounds(known.sound, found.sound), where) ||
    (textDecides && isEnough(text, where)) ||
    arePartsOfOneBook(known, found)
  );
}

/** Whether the two may be one book, so that the reader is to be offered the marks of the known one. */
export function isSimilar(known: Edition, found: Edition, where: Whereabouts): boolean {
  const isRewritten = where === 'same-place' && !isNarrated(found) && found.packageTitle === undefined;
  return isRewritten || overlapOf(known, found).most >= MOST || isCodedAgain(known, found, where);
}

/** The same length, and the same headings or place, with all other bytes. A reference then still names the same sound. */
export function isCodedAgain(known: Edition, found: Edition, where: Whereabouts): boolean {
  const { seconds = 0 } = found;
  const difference = Math.abs(seconds - (known.seconds ?? 0));
  const isAsLong = seconds > 0 && difference <= 1 + SAME_LENGTH * seconds;
  const isRetagged = where === 'same-place' && found.packageTitle === undefined;
  return (
    (known.outline === found.outline || isRetagged) && isAsLong && shareOf(known.sound, found.sound) === 0
  );
}

/** Whether all the sound of the first is in the second, as with a disc or a track of it. */
export function holdsAllSoundOf(part: Edition, whole: Edition): boolean {
  return part.sound.length > 0 && shareOf(part.sound, whole.sound) === 1;
}

/** By the sound or by the text, whichever is more alike. */
export function overlapOf(known: Edition, found: Edition): Overlap {
  const overlaps = [overlapOfSounds(known.sound, found.sound), overlapOfTexts(known.text, found.text)];
  return {
    least: Math.max(...overlaps.map((overlap) => overlap?.least ?? 0)),
    most: Math.max(...overlaps.map((overlap) => overlap?.most ?? 0)),
  };
}

/** What a catalogue files an edition under. Short tracks are left out, since a thousand books may share one jingle. */
export function keysToFile({ id, outline, sound, text }: Edition): string[] {
  const longest = sound.toSorted((one, other) => other.length - one.length);
  const keys = [id, outline, ...hashesIn(text).slice(0, INDEXED_HASHES)];
  let left = MOST * lengthOf(sound);
  for (const { fingerprint, length } of longest) {
    if (left >= 0) keys.push(fingerprint);
    left -= length;
  }
  return keys;
}

/** Any edition that is mostly in this one is filed under one of these. */
export function keysToLookUp({ id, outline, sound, text }: Edition): string[] {
  return [id, outline, ...hashesIn(text), ...sound.map(({ fingerprint }) => fingerprint)];
}

/**
 * A book must be mostly the same, counted in both. Where it lies it may also grow or shrink by any amount, if it does only that.
 * Two at different places, that each have much of their own, may be two books from one template.
 */
function isEnough(overlap: Overlap | undefined, where: Whereabouts): boolean {
  if (!overlap) return false;
  if (where === 'same-place') return overlap.least >= MOST || overlap.most >= NEARLY_ALL;
  return overlap.least > MOST && overlap.most >= NEARLY_ALL;
}

/** Two discs of a set share no sound. Their whole navigation and length agree, and no file that both have differs. */
function arePartsOfOneBook(known: Edition, found: Edition): boolean {
  const fingerprints = new Map(known.sound.map(({ path, fingerprint }) => [path, fingerprint]));
  return (
    Boolean(known.isPartial ?? found.isPartial) &&
    known.outline === found.outline &&
    known.seconds === found.seconds &&
    found.sound.every(({ path, fingerprint }) => (fingerprints.get(path) ?? fingerprint) === fingerprint)
  );
}

function isNarrated({ seconds }: Edition): boolean {
  return seconds !== undefined;
}

type Sound = readonly Pick<Edition['sound'][number], 'fingerprint' | 'length'>[];

function overlapOfSounds(one: Sound, other: Sound): Overlap | undefined {
  if (one.length === 0 || other.length === 0) return undefined;
  const shares = [shareOf(one, other), shareOf(other, one)];
  return { least: Math.min(...shares), most: Math.max(...shares) };
}

/** How much of the first sound is in the second, by length. */
export function shareOf(sound: Sound, other: Sound): number {
  const fingerprints = new Set(other.map(({ fingerprint }) => fingerprint));
  const shared = sound.filter(({ fingerprint }) => fingerprints.has(fingerprint));
  return lengthOf(shared) / (lengthOf(sound) || 1);
}

function lengthOf(sound: Sound): number {
  return sound.reduce((total, { length }) => total + length, 0);
}

import { type Segment, segmenterFor, segmentsOf } from '../text/segments.ts';
import { isFalseStop } from './abbreviations.ts';

/** In letters. That is about 25 seconds of speech. Few sentences are longer. */
const LONGEST_PIECE = 400;
/** The listener waits for the first piece, so a sentence that must be cut anyway is first cut sooner. */
const FIRST_PIECE = 120;
/** A natural voice lays out this much before its first sound. That takes about a sixth of a second. */
const LONGEST_CLAUSE = 180;
/** Whether a full stop ends a sentence can depend on what follows it. */
const LOOK_AHEAD = 40;
const CLAUSE_END = /[,;:)\u2013\u2014\u060c\u061b]\s+|[\u3001\uff0c\uff1b\uff1a]/g;
/** Each of these is a syllable or a whole word. */
const SLOW_CHARACTER = /[\p{N}\p{S}\p{Ideographic}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}]/u;
const SILENT_CHARACTER = /[\s\p{Cf}]/u;

interface SpeechPiece extends Segment {
  readonly startsSentence: boolean;
}

/** Cuts a text for a voice, from an index on: into sentences, and those that are too long into parts. It looks only a piece ahead. */
export function* speechPieces(text: string, from = 0): Generator<SpeechPiece> {
  let startsSentence = true;
  for (let index = from; index < text.length; ) {
    const room = roomAt(text, index, LONGEST_PIECE);
    const ahead = text.slice(index, index + room + LOOK_AHEAD).replace(/[\r\n]/g, ' ');
    const sentence = firstSentenceOf(ahead);
    const partRoom = index === from ? roomAt(text, index, FIRST_PIECE) : room;
    const length = sentence.length <= room ? sentence.length : bestCut(ahead, partRoom);
    yield { text: ahead.slice(0, length), index, startsSentence };
    startsSentence = sentence.length <= room;
    index += length;
  }
}

/** Cuts a long sentence into the parts that a natural voice takes in at once. */
export function clausesOf(sentence: string): Segment[] {
  const clauses: Segment[] = [];
  for (let index = 0; index < sentence.length; ) {
    const rest = sentence.slice(index);
    const room = roomAt(rest, 0, LONGEST_CLAUSE);
    // A last word or two would sound clipped alone.
    const isLast = roomAt(rest, 0, 1.2 * LONGEST_CLAUSE) === rest.length;
    const length = isLast ? rest.length : bestCut(rest.slice(0, room + LOOK_AHEAD), room);
    clauses.push({ text: rest.slice(0, length), index });
    index += length;
  }
  return clauses;
}

function firstSentenceOf(text: string): string {
  for (const { segment, index } of segmenterFor('sentence').segment(text)) {
    const end = index + segment.length;
    if (!isFalseStop(text.slice(0, end), text.slice(end))) return text.slice(0, end);
  }
  return text;
}

/** How much of the text from an index on fits into a piece of so many letters. */
function roomAt(text: string, index: number, most: number): number {
  let end = index;
  for (let letters = 0; end < text.length && letters < most; ) {
    const character = String.fromCodePoint(text.codePointAt(end) ?? 0);
    letters += weightOf(character);
    end += character.length;
  }
  return end - index;
}

function weightOf(character: string): number {
  if (SILENT_CHARACTER.test(character)) return 0.1;
  return SLOW_CHARACTER.test(character) ? 5 : 1;
}

/** After a clause if that leaves a fair piece, or else before a word, or else between two characters. */
function bestCut(text: string, room: number): number {
  const lastOf = (cuts: number[]): number | undefined =>
    cuts.findLast((cut) => cut > room / 3 && cut <= room);
  const endsOf = (pattern: RegExp): number[] =>
    [...text.matchAll(pattern)].map((match) => match.index + match[0].length);
  return (
    lastOf(endsOf(CLAUSE_END)) ??
    lastOf(endsOf(/\s+/g)) ??
    lastOf(segmentsOf(text, 'word').map(({ index }) => index)) ??
    lastOf(segmentsOf(text, 'character').map(({ index }) => index)) ??
    room
  );
}

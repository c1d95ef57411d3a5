import type { Phrase } from '../book/section.ts';
import type { Words } from '../store/book-record.ts';
import type { TextQueries } from '../text/book-text.ts';
import { charCount, rawIndexOf } from '../text/char-offset.ts';
import { segmentsOf } from '../text/segments.ts';
import { sharedWithTwins, withoutSpaces } from './match-words.ts';

/** These stand before and after the text of a section, so that words can have its edge as their neighbour. */
const START_OF_TEXT = '\u0002';
const END_OF_TEXT = '\u0003';
const CONTEXT_LENGTH = 60;
/** The neighbours of words that have twins reach this far beyond what any twin shares. */
const BEYOND_TWINS = 30;
/** A longer phrase or highlight is remembered by this much on each side of its point. */
export const MOST_EXACT = 120;

interface Piece {
  readonly phrase: Phrase;
  readonly text: string;
  /** Where it starts in the text with spaces, and in that without. */
  readonly start: number;
  readonly squeezedStart: number;
}

/** The text of a run of phrases as one string, with the way from an index in it to a phrase and back. */
export class PhraseText {
  /** The text with no white space, which words are looked for in. */
  readonly squeezed: string;
  private readonly spaced: string;
  private readonly pieces: Piece[] = [];
  /** By the index of the phrase. Phrases that read one element in turn share a piece. */
  private readonly pieceOf = new Map<number, Piece>();

  private constructor(
    phrases: readonly Phrase[],
    texts: readonly (string | undefined)[],
    edges: [string, string],
  ) {
    let [spaced, squeezed] = [edges[0], edges[0]];
    for (const [at, phrase] of phrases.entries()) {
      const text = texts[at];
      if (text === undefined) continue;
      if (this.pieces.at(-1)?.phrase.text !== phrase.text) {
        this.pieces.push({ phrase, text, start: spaced.length, squeezedStart: squeezed.length });
        spaced += text.endsWith(' ') ? text : `${text} `;
        squeezed += withoutSpaces(text);
      }
      this.pieceOf.set(phrase.index, this.pieces.at(-1) as Piece);
    }
    this.spaced = spaced + edges[1];
    this.squeezed = squeezed + edges[1];
  }

  /** Reads the phrases of a section from one index up to another. */
  static async read(
    all: readonly Phrase[],
    text: TextQueries,
    from = 0,
    to = all.length,
  ): Promise<PhraseText> {
    const phrases = all.slice(Math.max(0, from), to);
    const texts = await text.charactersOf(phrases.map((phrase) => phrase.text));
    return new PhraseText(phrases, texts, [
      from <= 0 ? START_OF_TEXT : '',
      to >= all.length ? END_OF_TEXT : '',
    ]);
  }

  /** The index in `squeezed` of a point in a phrase. Undefined where the phrase has no text, or that cannot be read. */
  indexOf(phrase: Phrase, charOffset: number): number | undefined {
    const piece = this.pieceOf.get(phrase.index);
    if (!piece) return undefined;
    return (
      piece.squeezedStart + withoutSpaces(piece.text.slice(0, rawIndexOf(piece.text, charOffset))).length
    );
  }

  /** A point lies just before a character, and the end of a highlight just after one. */
  pointAt(
    index: number,
    isEnd: boolean,
  ): { phrase: Phrase; charOffset: number; isAtEdge: boolean } | undefined {
    const character = index - Number(isEnd);
    const piece = this.pieces.findLast(
      ({ squeezedStart, text }) => squeezedStart <= character && /\S/.test(text),
    );
    if (!piece) return undefined;
    const { phrase, text, squeezedStart } = piece;
    const at = visibleCharacter(text, character - squeezedStart)[isEnd ? 'end' : 'start'];
    const isAtEdge = !/\S/.test(isEnd ? text.slice(at) : text.slice(0, at));
    return { phrase, charOffset: charCount(text.slice(0, at)), isAtEdge };
  }

  /** The words from one index of `squeezed` to another, as they are remembered at a point between the two. */
  wordsAt(point: number, from: number, to: number): Words | undefined {
    const first = Math.max(from, point - MOST_EXACT);
    const last = Math.min(to, point + MOST_EXACT);
    if (last <= first) return undefined;
    const start = this.wholeCharacter(this.spacedIndex(first));
    const end = this.wholeCharacter(this.spacedIndex(last - 1, 'end'));
    const twins = this.twinsOf(first, last);
    const beyond = (side: 'before' | 'after'): number => (twins ? twins[side].shared + BEYOND_TWINS : 0);
    const contextStart = Math.min(start - CONTEXT_LENGTH, this.spacedIndex(first - beyond('before')));
    const contextEnd = Math.max(end + CONTEXT_LENGTH, this.spacedIndex(last - 1 + beyond('after')));
    return {
      before: this.spaced.slice(this.wholeCharacter(Math.max(0, contextStart)), start),
      exact: this.spaced.slice(start, end),
      after: this.spaced.slice(end, this.wholeCharacter(contextEnd)),
      at: point - first - (this.spacedIndex(first) < start ? 1 : 0),
      twins,
    };
  }

  private twinsOf(first: number, last: number): Words['twins'] {
    const shared = sharedWithTwins(this.squeezed, first, last);
    if (!shared) return undefined;
    const phraseStart = this.pieces.findLast(({ squeezedStart }) => squeezedStart <= first)?.squeezedStart;
    const phraseEnd = this.pieces.find(({ squeezedStart }) => squeezedStart >= last)?.squeezedStart;
    return {
      before: { ...shared.before, inPhrase: first - (phraseStart ?? first) },
      after: { ...shared.after, inPhrase: (phraseEnd ?? this.end) - last },
    };
  }

  /** The index after the last character of the phrases. */
  get end(): number {
    return this.squeezed.length - Number(this.squeezed.endsWith(END_OF_TEXT));
  }

  get start(): number {
    return Number(this.squeezed.startsWith(START_OF_TEXT));
  }

  private spacedIndex(index: number, edge: 'start' | 'end' = 'start'): number {
    if (index >= this.end) return this.spaced.length;
    const piece = this.pieces.findLast(({ squeezedStart }) => squeezedStart <= index);
    return piece ? piece.start + visibleCharacter(piece.text, index - piece.squeezedStart)[edge] : 0;
  }

  /** Moves an index on, if it is between the two halves of a character outside the basic plane. */
  private wholeCharacter(index: number): number {
    return /[\udc00-\udfff]/.test(this.spaced.charAt(index)) ? index + 1 : index;
  }
}

/** Where the character lies that comes after so many others, as `withoutSpaces` counts them. */
function visibleCharacter(text: string, count: number): { start: number; end: number } {
  const runs = isComposed(text)
    ? [...text.matchAll(/\S+/g)].map((run) => ({ text: run[0], index: run.index }))
    : segmentsOf(text, 'character');
  let left = count;
  for (const { text: run, index } of runs) {
    const { length } = withoutSpaces(run);
    if (left < length)
      return isComposed(run)
        ? { start: index + left, end: index + left + 1 }
        : { start: index, end: index + run.length };
    left -= length;
  }
  return { start: text.length, end: text.length };
}

function isComposed(text: string): boolean {
  return text === text.normalize('NFC');
}

import type { Worker as Espeak, EspeakModule } from '@echogarden/espeak-ng-emscripten';
import { CodedError, coded } from '../book/coded-message.ts';
import { type Segment, segmenterFor } from '../text/segments.ts';

/** What a neural voice is given to say. */
export interface Phonemes {
  /** Letters and marks of the International Phonetic Alphabet, with spaces and the punctuation of each clause. */
  readonly symbols: readonly string[];
  /** Where each word starts, in the text and in the symbols. */
  readonly words: readonly { readonly index: number; readonly symbol: number }[];
}

/** eSpeak's own mark between two clauses. */
const CLAUSE_BREAK = '|';
const STRESS = /[ˈˌ]/;
/** Signs that are said as a word. */
const SIGN = /^[\p{S}&%@#§]/u;
/** The punctuation that the voices know, each with the marks of any script that it stands for. */
const PUNCTUATION: readonly (readonly [known: string, written: RegExp])[] = [
  ['?', /[?？؟]/],
  ['!', /[!！]/],
  [',', /[,，、،]/],
  [':', /[:：]/],
  [';', /[;；؛–—]/],
  ['.', /[.。।…]/],
];

/** Turns text into phonemes as Piper does, with eSpeak NG. */
export class Phonemiser {
  private readonly espeak: Espeak;
  private voice: string | undefined;

  private constructor(private readonly module: EspeakModule) {
    this.espeak = new module.eSpeakNGWorker();
  }

  static async load(): Promise<Phonemiser> {
    return new Phonemiser(await (await import('@echogarden/espeak-ng-emscripten')).default());
  }

  /**
   * eSpeak joins some words and splits others, and tells their places only while it makes sound, which is slow.
   * So each word is also looked up alone, and found again in the phonemes of the whole.
   */
  phonemesOf(text: string, voice: string): Phonemes {
    if (voice !== this.voice && this.espeak.set_voice(voice) !== 0)
      throw new CodedError(
        coded('it needs the pronunciation “{name}”, which Bellis does not have', { name: voice }),
      );
    this.voice = voice;
    const whole = this.lookUp(text);
    const written = wordsIn(text);
    const starts = startsOf(
      written.map((word) => this.lookUp(word.text)),
      whole,
    );
    const wordAt = new Map(written.map((word, at) => [starts[at], word]));
    const symbols: string[] = [];
    const words: { index: number; symbol: number }[] = [];
    let lastWordEnd = 0;
    for (const [at, symbol] of whole.entries()) {
      const word = wordAt.get(at);
      if (word) words.push({ index: word.index, symbol: symbols.length });
      if (word) lastWordEnd = word.index + word.text.length;
      if (symbol === CLAUSE_BREAK) symbols.push(punctuationAt(text, lastWordEnd) ?? ',', ' ');
      else symbols.push(symbol);
    }
    // A heading is given no full stop of its own, since a word alone is then misheard more often.
    const ending = punctuationAt(text, lastWordEnd);
    if (ending && symbols.length > 0) symbols.push(ending);
    return { symbols, words };
  }

  private lookUp(text: string): string[] {
    const { ptr } = this.espeak.convert_to_phonemes(text, true);
    const heap = this.module.HEAPU8;
    const printed = new TextDecoder().decode(heap.subarray(ptr, heap.indexOf(0, ptr)));
    this.module._free(ptr);
    // A word of another language comes between the names of the two, in brackets.
    const clauses = printed.replace(/_|\([^)]*\)/g, '').split(CLAUSE_BREAK);
    const said = clauses.map((clause) => clause.trim().replace(/\s+/g, ' ')).filter(Boolean);
    return [...said.join(CLAUSE_BREAK).normalize('NFD')];
  }
}

/** For the few voices that have learnt to read letters, and take no phonemes. */
export function lettersOf(text: string): Phonemes {
  const symbolsOf = (part: string): string[] => [...part.toLowerCase().normalize('NFD')];
  const words = wordsIn(text).map(({ index }) => ({ index, symbol: symbolsOf(text.slice(0, index)).length }));
  return { symbols: symbolsOf(text), words };
}

function wordsIn(text: string): Segment[] {
  return [...segmenterFor('word').segment(text)]
    .filter(({ segment, isWordLike }) => isWordLike || SIGN.test(segment))
    .map(({ segment, index }) => ({ text: segment, index }));
}

/** The punctuation between an index and the next word. */
function punctuationAt(text: string, index: number): string | undefined {
  const [gap = ''] = /^[^\p{L}\p{N}]*/u.exec(text.slice(index)) ?? [];
  return PUNCTUATION.find(([, written]) => written.test(gap))?.[0];
}

/** Where each word starts in the whole, by the fewest edits that turn the one into the other. A word that is not said has no start. */
function startsOf(words: readonly string[][], whole: readonly string[]): (number | undefined)[] {
  const isGap = (symbol: string | undefined): boolean => symbol === ' ' || symbol === CLAUSE_BREAK;
  const alone = words.flatMap((symbols, word) => [
    ...symbols.filter((symbol) => !STRESS.test(symbol)).map((symbol) => ({ symbol, word })),
    { symbol: ' ', word: -1 },
  ]);
  const swapCost = (row: number, column: number): number => {
    const [one, other] = [alone[row]?.symbol, whole[column] ?? ''];
    if (isGap(one) && isGap(other)) return 0;
    if (isGap(one) || isGap(other) || STRESS.test(other)) return 5;
    return one === other ? 0 : 3;
  };
  const width = whole.length + 1;
  const costs = new Uint32Array((alone.length + 1) * width);
  const costAt = (row: number, column: number): number => costs[row * width + column] ?? 0;
  for (let row = 0; row <= alone.length; row++) {
    for (let column = 0; column < width; column++) {
      costs[row * width + column] =
        row === 0 || column === 0
          ? 2 * (row + column)
          : Math.min(
              costAt(row - 1, column - 1) + swapCost(row - 1, column - 1),
              costAt(row - 1, column) + 2,
              costAt(row, column - 1) + 2,
            );
    }
  }

  const starts: (number | undefined)[] = words.map(() => undefined);
  for (let row = alone.length, column = whole.length; row > 0 && column > 0; ) {
    const cost = costAt(row, column);
    if (cost === costAt(row, column - 1) + 2) column -= 1;
    else if (cost === costAt(row - 1, column) + 2) row -= 1;
    else {
      row -= 1;
      column -= 1;
      const { word = -1, symbol } = alone[row] ?? {};
      if (!isGap(symbol) && !isGap(whole[column]))
        starts[word] = STRESS.test(whole[column - 1] ?? '') ? column - 1 : column;
    }
  }
  return starts;
}

import { frameCount } from '../../audio/pcm.ts';
import { formulaPieces } from '../../speech/formula-pieces.ts';
import { speechPieces } from '../../speech/speech-pieces.ts';
import type { Voices } from '../../speech/voice.ts';
import type { TextQueries } from '../../text/book-text.ts';
import { charCount, charCounter, rawIndexOf } from '../../text/char-offset.ts';
import { type Segment, segmentAt } from '../../text/segments.ts';
import { spokenPartOf, type Utterance } from '../../text/utterance.ts';
import type { Place } from '../place.ts';
import type { PlaybackItem } from './playback-item.ts';

const [PAUSE_AFTER_PHRASE, PAUSE_AFTER_HEADING] = [0.25, 0.8];
const SILENCE_RATE = 22050;
/** A word that began further before a piece than this is taken to begin with the piece. */
const LONGEST_WORD = 60;

/** Reads phrases aloud (Z39.86 §7.4.10). The place in such a phrase is a character offset, at the start of a word. */
export class SyntheticReader {
  constructor(
    private readonly text: TextQueries,
    private readonly voices: Voices,
  ) {}

  async *read(place: Place): AsyncGenerator<PlaybackItem> {
    const { raw, utterances, endsHeading } = await this.text.utterancesOf(place.phrase.text ?? '');
    const from = rawIndexOf(raw, place.charOffset ?? 0);
    const end = { ...place, offset: 0, charOffset: charCount(raw) + 1, wordLength: undefined };
    if ((place.charOffset ?? 0) >= end.charOffset) return;
    const charsBefore = charCounter(raw);
    for (const utterance of utterances) {
      const { start, language, isStandIn } = utterance;
      if (isStandIn) {
        if (start < from) continue;
        const whole = { ...end, charOffset: charsBefore(start) };
        for await (const words of this.wordsFor(utterance)) {
          for (const piece of speechPieces(words)) yield* this.speak(piece.text, language, () => whole);
        }
        continue;
      }
      for (const piece of speechPieces(utterance.text, Math.max(0, from - start))) {
        const { text, indexes } = spokenPartOf(piece.text);
        yield* this.speak(text, language, (at) => {
          const word = wordIn(utterance.text, piece, indexes[at] ?? 0);
          return { ...end, charOffset: charsBefore(start + word.index), wordLength: charCount(word.text) };
        });
      }
    }
    const pause = new Float32Array(
      Math.round((endsHeading ? PAUSE_AFTER_HEADING : PAUSE_AFTER_PHRASE) * SILENCE_RATE),
    );
    if (utterances.length > 0)
      yield { kind: 'sound', place: end, pcm: { sampleRate: SILENCE_RATE, channels: 1, samples: pause } };
  }

  /** Loads the voice that would read a text. Nothing is heard. */
  async prepare(text: string): Promise<void> {
    const { builtIn, system } = this.voices;
    const [first] = (await this.text.utterancesOf(text)).utterances;
    if (first && !(await system?.takes(first.language))) await builtIn.render('', first.language);
  }

  /** Words that are at no place in the book. */
  async *aside(text: string, language: string): AsyncGenerator<PlaybackItem> {
    const { builtIn, system } = this.voices;
    if (system && (await system.takes(language)))
      return yield { kind: 'system-speech', voice: system, text, language };
    for (const piece of speechPieces(text))
      yield { kind: 'aside', pcm: (await builtIn.render(piece.text, language)).pcm };
  }

  /** The producer's own words stand in for a formula that cannot be put into any. */
  private async *wordsFor({ text, language, mathml }: Utterance): AsyncGenerator<string> {
    const toWords = (part: string): Promise<string> =>
      this.voices.mathToWords(part, language).catch(() => '');
    let hasWords = false;
    for await (const words of mathml ? formulaPieces(mathml, toWords) : []) {
      hasWords ||= words !== '';
      yield words;
    }
    if (!hasWords) yield text;
  }

  private async *speak(
    text: string,
    language: string,
    placeAt: (index: number) => Place,
  ): AsyncGenerator<PlaybackItem> {
    const { builtIn, system } = this.voices;
    if (!/\S/.test(text)) return;
    if (system && (await system.takes(language)))
      return yield { kind: 'system-speech', voice: system, text, language, placeAt };

    const { pcm, words } = await builtIn.render(text, language);
    const cuts = words.length > 0 ? words : [{ index: 0, time: 0 }];
    const frameOf = (word: number): number =>
      word === 0 ? 0 : Math.round((cuts[word]?.time ?? Infinity) * pcm.sampleRate);
    for (const [word, { index }] of cuts.entries()) {
      const samples = pcm.samples.slice(frameOf(word), Math.min(frameOf(word + 1), frameCount(pcm)));
      if (samples.length > 0) yield { kind: 'sound', place: placeAt(index), pcm: { ...pcm, samples } };
    }
  }
}

/** The word at an index of a piece, with its index in the whole text. Reading may have started inside it. */
function wordIn(text: string, piece: Segment, at: number): Segment {
  const wordFrom = (start: number): Segment => {
    const around = text.slice(start, piece.index + piece.text.length);
    const word = segmentAt(around, piece.index + at - start, 'word');
    return { text: word.text, index: start + word.index };
  };
  const word = wordFrom(Math.max(0, piece.index - 2 * LONGEST_WORD));
  return word.index < piece.index - LONGEST_WORD ? wordFrom(piece.index) : word;
}

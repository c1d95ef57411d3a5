import { frameCount, type Pcm } from '../../audio/pcm.ts';
import type { Seconds } from '../../book/position.ts';
import { loadOnce } from '../../load-once.ts';
import { formulaPieces } from '../../speech/formula-pieces.ts';
import { clausesOf, speechPieces } from '../../speech/speech-pieces.ts';
import type { ChosenVoice, Voices } from '../../speech/voice.ts';
import type { TextQueries } from '../../text/book-text.ts';
import { charCount, charCounter, rawIndexOf } from '../../text/char-offset.ts';
import { type Segment, segmentAt } from '../../text/segments.ts';
import { spokenPartOf, type Utterance } from '../../text/utterance.ts';
import type { Place } from '../place.ts';
import {
  NaturalReader,
  type NaturalReaderOptions,
  type SentenceText,
  type SoundFeed,
} from './natural-reader.ts';
import type { PlaybackItem } from './playback-item.ts';

const PAUSE_AFTER_PHRASE: Seconds = 0.25;
const PAUSE_AFTER_HEADING: Seconds = 0.8;
const SILENCE_RATE = 22050;
/** A word that began further before a piece than this is taken to begin with the piece. */
const LONGEST_WORD = 60;
/** A natural voice works ahead on this many sentences of the phrase, and on the openings of the phrases after it. */
const SENTENCES_AHEAD = 3;

/** The stream that phrases are read into. */
export interface ReadingFeed extends SoundFeed {
  /** The next few phrases that a synthetic voice will read. */
  placesAfter(place: Place): Promise<readonly Place[]>;
}

/** The sound of one word, and its index in the text that was spoken. */
interface WordSound {
  readonly index: number;
  readonly pcm: Pcm;
}

/** Reads phrases aloud (Z39.86 §7.4.10). The place in such a phrase is a character offset, at the start of a word. */
export class SyntheticReader {
  private readonly natural: NaturalReader | undefined;

  constructor(
    private readonly text: TextQueries,
    private readonly voices: Voices,
    options: NaturalReaderOptions,
  ) {
    this.natural = voices.natural && new NaturalReader(voices.natural, options);
  }

  async *read(place: Place, feed: ReadingFeed): AsyncGenerator<PlaybackItem> {
    const { raw, utterances, endsHeading } = await this.text.speechOf(place.phrase.text ?? '');
    const from = rawIndexOf(raw, place.charOffset ?? 0);
    const end = { ...place, offset: 0, charOffset: charCount(raw) + 1, wordLength: undefined };
    if ((place.charOffset ?? 0) >= end.charOffset) return;
    const charsBefore = charCounter(raw);
    const openings = loadOnce(() => this.openingsAfter(place, feed));
    const workAhead = (index: number): void => this.workAhead(sentencesFrom(utterances, index), openings);
    for (const utterance of utterances) {
      const { start, language, isStandIn } = utterance;
      if (isStandIn) {
        if (start < from) continue;
        const whole = { ...end, charOffset: charsBefore(start) };
        for await (const words of this.wordsFor(utterance)) {
          for (const { text } of speechPieces(words))
            yield* this.speak(
              { text, language },
              () => whole,
              feed,
              () => workAhead(utterance.isListNumber ? start : start + 1),
            );
        }
        continue;
      }
      for (const piece of speechPieces(utterance.text, Math.max(0, from - start))) {
        if (feed.hasStopped()) return;
        const { text, indexes } = spokenPartOf(piece.text);
        const placeAt = (at: number): Place => {
          const word = wordIn(utterance.text, piece, indexes[at] ?? 0);
          return { ...end, charOffset: charsBefore(start + word.index), wordLength: charCount(word.text) };
        };
        const isResumed = piece.index > 0 && start + piece.index === from;
        const next = start + piece.index + piece.text.length;
        yield* this.speak({ text, language, isResumed }, placeAt, feed, () => workAhead(next));
      }
    }
    const pause = new Float32Array(
      Math.round((endsHeading ? PAUSE_AFTER_HEADING : PAUSE_AFTER_PHRASE) * SILENCE_RATE),
    );
    if (utterances.length > 0)
      yield { kind: 'sound', place: end, pcm: { sampleRate: SILENCE_RATE, channels: 1, samples: pause } };
  }

  /** Loads the built-in voice if it would read a text, or would stand in for the natural one. Nothing is heard. */
  async prepare(text: string): Promise<void> {
    const { builtIn, system, natural } = this.voices;
    const [first] = (await this.text.speechOf(text)).utterances;
    if (!first) return;
    if ((await natural?.voiceFor(first.language, 'book')) || !(await system?.takes(first.language)))
      await builtIn.render('', first.language);
  }

  /** Has a natural voice make the first sentences from a place, so that the play key is answered at once. */
  async prepareNatural(place: Place, feed: ReadingFeed): Promise<void> {
    if (!this.natural) return;
    const { raw, utterances } = await this.text.speechOf(place.phrase.text ?? '');
    const sentences = sentencesFrom(utterances, rawIndexOf(raw, place.charOffset ?? 0), true);
    const isWanted = await this.voices.natural?.voiceFor(utterances[0]?.language ?? '', 'book');
    if (isWanted && !feed.hasStopped()) this.workAhead(sentences, () => this.openingsAfter(place, feed));
  }

  /** Words that are at no place in the book. */
  async *aside(text: string, language: string, feed: SoundFeed): AsyncGenerator<PlaybackItem> {
    const { builtIn, system, natural } = this.voices;
    const voice = await natural?.voiceFor(language, 'aside');
    if (!voice && system && (await system.takes(language)))
      return yield { kind: 'system-speech', voice: system, text, language };
    for (const piece of speechPieces(text)) {
      if (!voice) yield { kind: 'aside', pcm: (await builtIn.render(piece.text, language)).pcm };
      else
        for await (const { pcm } of this.naturalWords(voice, { text: piece.text, language }, feed))
          yield { kind: 'aside', pcm };
    }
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
    sentence: SentenceText,
    placeAt: (index: number) => Place,
    feed: SoundFeed,
    workAhead: () => void,
  ): AsyncGenerator<PlaybackItem> {
    const { text, language } = sentence;
    const { system, natural } = this.voices;
    if (!/\S/.test(text)) return;
    const voice = await natural?.voiceFor(language, 'book');
    if (!voice && system && (await system.takes(language)))
      return yield { kind: 'system-speech', voice: system, text, language, placeAt };
    if (voice && !feed.hasStopped()) workAhead();
    const words = voice ? this.naturalWords(voice, sentence, feed) : this.builtInWords(text, language);
    for await (const { index, pcm } of words) yield { kind: 'sound', place: placeAt(index), pcm };
  }

  /** The built-in voice says whatever the natural one leaves, a clause at a time so that it starts soon. */
  private async *naturalWords(
    voice: ChosenVoice,
    sentence: SentenceText,
    feed: SoundFeed,
  ): AsyncGenerator<WordSound> {
    for await (const { index, pcm } of this.natural?.speak(voice, sentence, feed) ?? []) {
      if (pcm) yield { index, pcm };
      else if (!feed.hasStopped())
        for (const clause of clausesOf(sentence.text.slice(index)))
          yield* this.builtInWords(clause.text, sentence.language, index + clause.index);
    }
  }

  /** The text starts at the index `offset` of its sentence. */
  private async *builtInWords(text: string, language: string, offset = 0): AsyncGenerator<WordSound> {
    const { pcm, words } = await this.voices.builtIn.render(text, language);
    const cuts = words.length > 0 ? words : [{ index: 0, time: 0 }];
    const frameOf = (word: number): number =>
      word === 0 ? 0 : Math.round((cuts[word]?.time ?? Infinity) * pcm.sampleRate);
    for (const [word, { index }] of cuts.entries()) {
      const samples = pcm.samples.slice(frameOf(word), Math.min(frameOf(word + 1), frameCount(pcm)));
      if (samples.length > 0) yield { index: offset + index, pcm: { ...pcm, samples } };
    }
  }

  /** The next phrase comes right after the next sentence, since one key leads to either. */
  private workAhead(sentences: readonly SentenceText[], openings: () => Promise<SentenceText[]>): void {
    const inOrder = openings().then((later) => [
      ...sentences.slice(0, 1),
      ...later.slice(0, 1),
      ...sentences.slice(1),
      ...later.slice(1),
    ]);
    // A text that cannot be read is told of when the reading comes to it.
    this.natural?.prepare(inOrder).catch(() => {});
  }

  private async openingsAfter(place: Place, feed: ReadingFeed): Promise<SentenceText[]> {
    const openingOf = async ({ phrase }: Place): Promise<SentenceText[]> =>
      sentencesFrom((await this.text.speechOf(phrase.text ?? '')).utterances, 0).slice(0, 1);
    return (await Promise.all((await feed.placesAfter(place)).map(openingOf))).flat();
  }
}

/** The first few sentences from an index of the raw text, cut as `read` cuts them. Formulas have no words yet, and are left out. */
function sentencesFrom(utterances: readonly Utterance[], from: number, isResumed = false): SentenceText[] {
  const sentences: SentenceText[] = [];
  for (const { text, language, start, isStandIn, mathml } of utterances) {
    if (mathml || (isStandIn && start < from)) continue;
    for (const piece of speechPieces(text, isStandIn ? 0 : Math.max(0, from - start))) {
      const isRest = isResumed && piece.index > 0 && sentences.length === 0;
      sentences.push({ text: spokenPartOf(piece.text).text, language, isResumed: isRest });
      if (sentences.length === SENTENCES_AHEAD) return sentences;
    }
  }
  return sentences;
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

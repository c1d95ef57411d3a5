import { frameCount } from '../../audio/pcm.ts';
import type { Voices } from '../../speech/voice.ts';
import type { TextQueries } from '../../text/book-text.ts';
import { charCount, rawIndexOf } from '../../text/char-offset.ts';
import { segmentAt } from '../../text/segments.ts';
import { spokenPartOf, type Utterance } from '../../text/utterance.ts';
import type { Place } from '../place.ts';
import type { PlaybackItem } from './playback-item.ts';

const [PAUSE_AFTER_PHRASE, PAUSE_AFTER_HEADING] = [0.25, 0.8];
const SILENCE_RATE = 22050;
const sentences = new Intl.Segmenter(undefined, { granularity: 'sentence' });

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
    const wordAt = (index: number): Place => {
      const { start = 0, text = '' } = utterances.findLast((one) => one.start <= index) ?? {};
      const found = segmentAt(text, index - start, 'word');
      const word = { text: found.text, index: start + found.index };
      return { ...end, charOffset: charCount(raw.slice(0, word.index)), wordLength: charCount(word.text) };
    };

    for (const utterance of utterances) {
      const { start, language, isStandIn } = utterance;
      if (isStandIn) {
        const whole = { ...end, charOffset: charCount(raw.slice(0, start)) };
        if (start >= from) yield* this.speak(await this.wordsFor(utterance), language, () => whole);
        continue;
      }
      // A sentence at a time, so that a long paragraph starts at once.
      const skipped = Math.max(0, from - start);
      for (const { segment, index } of sentences.segment(
        utterance.text.slice(skipped).replace(/[\r\n]/g, ' '),
      )) {
        const { text, indexes } = spokenPartOf(segment);
        yield* this.speak(text, language, (at) => wordAt(start + skipped + index + (indexes[at] ?? 0)));
      }
    }
    const pause = new Float32Array(
      Math.round((endsHeading ? PAUSE_AFTER_HEADING : PAUSE_AFTER_PHRASE) * SILENCE_RATE),
    );
    if (utterances.length > 0)
      yield { kind: 'sound', place: end, pcm: { sampleRate: SILENCE_RATE, channels: 1, samples: pause } };
  }

  /** Words that are at no place in the book. */
  async *aside(text: string, language: string): AsyncGenerator<PlaybackItem> {
    const { builtIn, system } = this.voices;
    if (system && (await system.takes(language)))
      return yield { kind: 'system-speech', voice: system, text, language };
    for (const { segment } of sentences.segment(text))
      yield { kind: 'aside', pcm: (await builtIn.render(segment, language)).pcm };
  }

  private async wordsFor({ text, language, mathml }: Utterance): Promise<string> {
    return (mathml && (await this.voices.mathToWords(mathml, language).catch(() => ''))) || text;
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

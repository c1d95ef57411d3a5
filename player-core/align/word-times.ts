import type { AudioLibrary } from '../audio/audio-library.ts';
import { asBookError } from '../book/book-error.ts';
import type { Seconds } from '../book/position.ts';
import type { Clip } from '../book/section.ts';
import type { Voices } from '../speech/voice.ts';
import { charCount } from '../text/char-offset.ts';
import { type Comparison, compare, fits, shortfallOf } from './comparison.ts';
import { type Features, FRAME, featuresOfClip, joinFeatures } from './features.ts';
import { type Match, Matcher, type Span } from './matcher.ts';
import { hasBareKanji, type Script, type SpokenText, scriptOf } from './script.ts';
import { soundsLikeSpeech } from './speech-frames.ts';

/** A word as the narrator says it. Characters count as in Z39.86 §9.1. */
export interface NarratedWord {
  readonly text: string;
  readonly charOffset: number;
  readonly length: number;
  /** From the start of its phrase. */
  readonly offset: Seconds;
  readonly clip: Clip & { readonly end: Seconds };
}

export interface PhraseToTime extends SpokenText {
  readonly clips: readonly Clip[];
}

/** The sound of a phrase, and the way back from its frames to its files. */
export interface PhraseSound {
  readonly features: Features;
  clipAt(begin: number, end: number): Pick<NarratedWord, 'offset' | 'clip'>;
}

/** Below this, the words around a word match no better than any others would. */
const LEAST_SURENESS = 0.02;
/** So many words in a row may match poorly, and are still held in place by what is on each side. */
const MOST_HELD_WORDS = 4;
/** A phrase of up to so many words has little room for a wrong time, if its sound is about as long as they are. */
const FEW_WORDS = 4;
const PRACTICE_PHRASES = 30;
/** In letters. A shorter phrase teaches little about the voice, and a longer one takes long. */
const PRACTICE_LENGTH = { least: 30, most: 600 };
/** If less of the text than this is found, the rest may be wrong too. */
const LEAST_SHARE_FOUND = 0.5;
/** A longer phrase is a whole chapter, and matching it would keep a core busy for many seconds. */
const LONGEST_PHRASE: Seconds = 1800;

const toMilliseconds = (time: Seconds): Seconds => Math.round(time * 1000) / 1000;

export async function soundOfClips(audio: AudioLibrary, clips: readonly Clip[]): Promise<PhraseSound> {
  const parts: { clip: Clip; features: Features; frame: number; offset: Seconds }[] = [];
  let [frame, offset] = [0, 0];
  for (const clip of clips) {
    const end = Math.min(clip.end ?? Infinity, clip.begin + LONGEST_PHRASE - offset);
    const features = await featuresOfClip(await audio.open(clip.src), { begin: clip.begin, end });
    parts.push({ clip, features, frame, offset });
    frame += features.count;
    offset += Math.max(0, (clip.end ?? clip.begin + features.count * FRAME) - clip.begin);
  }
  return {
    features: joinFeatures(parts.map(({ features }) => features)),
    clipAt(begin, end) {
      const part = parts.findLast((one) => one.frame <= begin) as (typeof parts)[number];
      const timeOf = (at: number): Seconds =>
        toMilliseconds(
          Math.min(
            part.clip.end ?? Infinity,
            part.clip.begin + Math.min(at - part.frame, part.features.count) * FRAME,
          ),
        );
      return {
        offset: toMilliseconds(part.offset + (begin - part.frame) * FRAME),
        clip: { src: part.clip.src, begin: Math.max(part.clip.begin, timeOf(begin)), end: timeOf(end) },
      };
    },
  };
}

/** Finds when the narrator says each word, in the phrases of one book. */
export class WordTimer {
  private readonly matcher = new Matcher();

  constructor(
    private readonly audio: AudioLibrary,
    private readonly voices: Pick<Voices, 'builtIn' | 'mathToWords'>,
  ) {}

  /** Learns the voice from some of the phrases, so that the first are timed as well as the last. It passes over audio that cannot be read. */
  async practise(phrases: readonly PhraseToTime[]): Promise<void> {
    const useful = phrases.filter(
      ({ raw }) => raw.length >= PRACTICE_LENGTH.least && raw.length <= PRACTICE_LENGTH.most,
    );
    const stride = Math.ceil(useful.length / PRACTICE_PHRASES);
    for (const phrase of useful.filter((_, index) => index % stride === 0))
      await this.time(phrase).catch(asBookError);
  }

  /** Empty where the match is poor. It rejects with a BookError if the audio cannot be read. */
  async time(phrase: PhraseToTime): Promise<NarratedWord[]> {
    if (hasBareKanji(phrase.utterances)) return [];
    const sound = await soundOfClips(this.audio, phrase.clips);
    if (!soundsLikeSpeech(sound.features)) return [];
    const script = await scriptOf(phrase, this.voices);
    const comparison = compare(sound.features, script, this.matcher, true);
    if (!this.isBelievable(comparison, script)) return [];
    return wordsOf(spansOf(comparison.match, script), script, sound, phrase.raw);
  }

  /** The book says that the audio is that of the text, so a phrase too short to prove it is believed unless it shows otherwise. */
  private isBelievable(comparison: Comparison, { words }: Script): boolean {
    const { match, speech, expected } = comparison;
    const written = words.flatMap(({ isDescription }, number) => (isDescription ? [] : number));
    const found = written.filter((number) => match.words[number]).length;
    if (found < LEAST_SHARE_FOUND * written.length) return false;
    if (this.matcher.trusts(match)) return true;
    if (this.matcher.usualMargin === undefined) return false;
    const hasRightLength = speech > expected / 2 && speech < 3 * expected;
    if (written.length <= FEW_WORDS) return hasRightLength && shortfallOf(comparison) < 3;
    return fits(comparison) && shortfallOf(comparison) < 1;
  }
}

/** Where each word is said. One in doubt has no span, unless it is one of a few that sure words or the ends of the phrase hold in place. */
function spansOf({ words, extras }: Match, script: Script): (Span | undefined)[] {
  const isSure = (number: number): boolean => (words[number]?.sureness ?? 0) >= LEAST_SURENESS;
  const spans: (Span | undefined)[] = [...words];
  for (let first = 0, after = 0; first < words.length; first = after + 1) {
    after = first;
    while (after < words.length && !isSure(after)) after += 1;
    if (after - first > MOST_HELD_WORDS) spans.fill(undefined, first, after);
  }
  // A number or a name that was not found is the other speech in its place.
  for (const [number, { isVariable }] of script.words.entries()) {
    const begin = number === 0 ? 0 : words[number - 1]?.end;
    const end = number === words.length - 1 ? Infinity : words[number + 1]?.begin;
    if (words[number] || !isVariable || begin === undefined || end === undefined) continue;
    spans[number] = extras.find((extra) => extra.begin >= begin && extra.end <= end);
  }
  return spans;
}

/** The several words that stand for one thing in the text, such as a formula, count as one. */
function wordsOf(
  words: readonly (Span | undefined)[],
  script: Script,
  sound: PhraseSound,
  raw: string,
): NarratedWord[] {
  const timed: NarratedWord[] = [];
  let [reached, charOffset] = [0, 0];
  for (const [number, { index, length }] of script.words.entries()) {
    const word = words[number];
    if (!word || length === 0 || (timed.length > 0 && index === reached)) continue;
    const end = words[script.words.findLastIndex((other) => other.index === index)]?.end ?? word.end;
    const text = raw.slice(index, index + length).trimEnd();
    charOffset += charCount(raw.slice(reached, index));
    reached = index;
    timed.push({ text, charOffset, length: charCount(text), ...sound.clipAt(word.begin, end) });
  }
  return timed;
}

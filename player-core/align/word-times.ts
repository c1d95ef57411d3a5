import type { AudioLibrary } from '../audio/audio-library.ts';
import type { Seconds } from '../book/position.ts';
import type { Clip } from '../book/section.ts';
import type { Voices } from '../speech/voice.ts';
import { charCount } from '../text/char-offset.ts';
import { align } from './align.ts';
import { type Features, FRAME, featuresOfClip, joinFeatures } from './features.ts';
import { type Match, Matcher } from './matcher.ts';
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

  /** Empty where the match is poor. It rejects with a BookError if the audio cannot be read. */
  async time(phrase: PhraseToTime): Promise<NarratedWord[]> {
    if (hasBareKanji(phrase.utterances)) return [];
    const sound = await soundOfClips(this.audio, phrase.clips);
    if (!soundsLikeSpeech(sound.features)) return [];
    const script = await scriptOf(phrase, this.voices);
    const match = align(sound.features, script, this.matcher);
    const found = match.words.filter(Boolean).length;
    return this.matcher.trusts(match) && found >= LEAST_SHARE_FOUND * script.words.length
      ? wordsOf(match, script, sound, phrase.raw)
      : [];
  }
}

/** The several words that stand for one thing in the text, such as a formula, count as one. */
function wordsOf({ words }: Match, script: Script, sound: PhraseSound, raw: string): NarratedWord[] {
  const timed: NarratedWord[] = [];
  let [reached, charOffset] = [0, 0];
  for (const [number, { index, length }] of script.words.entries()) {
    const word = words[number];
    if (!word || word.sureness < LEAST_SURENESS || length === 0 || (timed.length > 0 && index === reached))
      continue;
    const end = words[script.words.findLastIndex((other) => other.index === index)]?.end ?? word.end;
    const text = raw.slice(index, index + length).trimEnd();
    charOffset += charCount(raw.slice(reached, index));
    reached = index;
    timed.push({ text, charOffset, length: charCount(text), ...sound.clipAt(word.begin, end) });
  }
  return timed;
}

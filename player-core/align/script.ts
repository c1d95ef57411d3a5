import { speechPieces } from '../speech/speech-pieces.ts';
import type { Voices } from '../speech/voice.ts';
import { segmentsOf } from '../text/segments.ts';
import { spokenPartOf, type Utterance } from '../text/utterance.ts';
import { type Features, FRAME, featuresOf, joinFeatures } from './features.ts';
import { asPeopleSay, variableWordsOf } from './wording.ts';

/** How strongly the text breaks before a word. A narrator pauses, adds words or leaves some out mostly at the stronger breaks. */
export const BREAKS = { none: 0, clause: 1, sentence: 2 } as const;
export type Break = (typeof BREAKS)[keyof typeof BREAKS];

export interface ScriptWord {
  /** Where it is in the raw text of its element. A picture's description has no length there. */
  readonly index: number;
  readonly length: number;
  /** Its first frame in the script's sound. */
  readonly frame: number;
  readonly break: Break;
  /** A narrator may rightly say it quite unlike the built-in voice, as with a number or a name. */
  readonly isVariable: boolean;
  /** It describes a picture, so a narrator may leave it out or say much more. */
  readonly isDescription?: boolean;
}

/** A text as the built-in voice speaks it, which is what a narration is compared with. */
export interface Script {
  readonly features: Features;
  readonly words: readonly ScriptWord[];
  /** The voice cannot say some of it as a person would, so a poor match proves nothing. */
  readonly isUnsure?: boolean;
}

/** The text of one phrase, as `BookText.utterancesOf` gives it. */
export interface SpokenText {
  readonly raw: string;
  readonly utterances: readonly Utterance[];
}

/** Many books state no language, or English, whatever they are written in. */
// biome-ignore format: a short table
const LANGUAGES_OF_SCRIPTS = Object.entries({
  Arabic: 'ar', Bengali: 'bn', Devanagari: 'hi', Cyrillic: 'ru', Greek: 'el', Hebrew: 'he', Tamil: 'ta', Hangul: 'ko', Hiragana: 'ja', Thai: 'th',
}).map(([script, language]) => ({ letters: new RegExp(`\\p{Script=${script}}`, 'u'), language }));

/** The language that a text is read in, where its script shows that the stated one is wrong. */
function languageOf(text: string, stated: string): string {
  const byScript = LANGUAGES_OF_SCRIPTS.find(({ letters }) => letters.test(text))?.language;
  if (/^en\b/i.test(stated)) return byScript ?? stated;
  const isStatedInOtherScript = LANGUAGES_OF_SCRIPTS.some(
    ({ language }) => stated.split('-')[0] === language,
  );
  const isAllLatin = /\p{Script=Latin}/u.test(text) && !/[^\P{L}\p{Script=Latin}]/u.test(text);
  return isStatedInOtherScript && isAllLatin ? 'en' : stated;
}

/** The voice has no readings for these. It names each as a Chinese letter. */
export const hasBareKanji = (utterances: readonly Utterance[]): boolean =>
  utterances.some(({ text, language }) => /^ja\b/i.test(language) && /\p{Script=Han}/u.test(text));

export async function scriptOf(
  { raw, utterances }: SpokenText,
  voices: Pick<Voices, 'builtIn' | 'mathToWords'>,
): Promise<Script> {
  const parts: Script[] = [];
  for (const { text, start, isStandIn, isDescription = false, mathml, language: stated } of utterances) {
    const language = languageOf(text, stated);
    if (isStandIn) {
      const said = (mathml && (await voices.mathToWords(mathml, language).catch(() => ''))) || text;
      const { features, words } = await speak(said, language, voices);
      const length = (utterances.find((next) => next.start > start)?.start ?? raw.length) - start;
      parts.push({
        features,
        words: words.map((word, at) => ({
          ...word,
          index: start,
          length,
          break: at === 0 ? BREAKS.clause : word.break,
          isVariable: word.isVariable || isDescription,
          isDescription,
        })),
      });
      continue;
    }
    for (const { text: segment, index, startsSentence } of speechPieces(text)) {
      const { text: said, indexes } = spokenPartOf(segment);
      const { features, words } = await speak(said, language, voices);
      const placed = words.map((word, at): ScriptWord => {
        const [first = 0, last = 0] = [indexes[word.index], indexes[word.index + word.length - 1]];
        const opening = index > 0 && startsSentence ? BREAKS.sentence : BREAKS.clause;
        return {
          ...word,
          index: start + index + first,
          length: last + 1 - first,
          break: at === 0 ? opening : word.break,
        };
      });
      parts.push({ features, words: placed });
    }
  }
  const { features, words } = joinScripts(parts);
  const isUnsure = hasBareKanji(utterances) || utterances.some(({ mathml }) => mathml !== undefined);
  return {
    features,
    isUnsure,
    words: words.map((word, at) => (at === 0 ? { ...word, break: BREAKS.sentence } : word)),
  };
}

export function joinScripts(parts: readonly Script[]): Script {
  let start = 0;
  const words = parts.flatMap((part) => {
    const shifted = part.words.map((word) => ({ ...word, frame: word.frame + start }));
    start += part.features.count;
    return shifted;
  });
  return { features: joinFeatures(parts.map(({ features }) => features)), words };
}

/** The voice gives no time for some words, such as the second of "of the". Those are placed by their letters. */
async function speak(text: string, language: string, { builtIn }: Pick<Voices, 'builtIn'>): Promise<Script> {
  const segments = segmentsOf(text, 'word');
  if (segments.length === 0) return joinScripts([]);
  let said = '';
  let reached = 0;
  const places = segments.map(({ index, text: word }) => {
    said += text.slice(reached, index);
    const start = said.length;
    said += asPeopleSay(word, language);
    reached = index + word.length;
    return { index: start, end: said.length };
  });
  said += text.slice(reached);
  const { pcm, words: timed } = await builtIn.render(said, language);
  const features = featuresOf(pcm);
  const end = { index: said.trimEnd().length, time: features.count * FRAME };
  const variable = variableWordsOf(text, segments, language);
  const words = segments.map((segment, at): ScriptWord => {
    const { index, end: wordEnd } = places[at] as (typeof places)[number];
    const own = timed.find((one) => one.index >= index && one.index < wordEnd);
    const before = timed.findLast((one) => one.index < index) ?? { index: 0, time: 0 };
    const after = timed.find((one) => one.index > index) ?? end;
    const time =
      own?.time ??
      before.time +
        ((after.time - before.time) * (index - before.index)) / Math.max(1, after.index - before.index);
    const isAfterSign = /[^\s'’-]/.test(said.slice(places[at - 1]?.end ?? 0, index));
    return {
      index: segment.index,
      length: segment.text.length,
      frame: Math.round(time / FRAME),
      break: isAfterSign ? BREAKS.clause : BREAKS.none,
      isVariable: variable[at] === true,
    };
  });
  return { features, words };
}

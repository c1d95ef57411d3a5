import { delimiter, join } from 'node:path';
import { openIdentified } from '../../main/files/identified-book.ts';
import { builtInVoices } from '../../main/speech/built-in-voices.ts';
import { scriptOf } from '../../player-core/align/script.ts';
import { soundOfClips } from '../../player-core/align/word-times.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { SHARED } from '../support/folders.ts';

const SHARED_BOOKS = [
  'books/d3-great-painters',
  'narrated/english-for-today',
  'books/d202-amis-arabic',
  'books/d3-are-you-ready',
  'narrated/bishwoporichoy',
  'books/epub-a11y-0320',
  'books/d202-gongitsune-ja',
];

/** The paths of the books that are measured. `BELLIS_NARRATED_BOOKS` lists others, in the manner of `PATH`. */
export const NARRATED_BOOKS =
  process.env.BELLIS_NARRATED_BOOKS?.split(delimiter) ?? SHARED_BOOKS.map((name) => join(SHARED, name));

export const voices = builtInVoices();

/** The phrases of a book that have both text and an audio file that opens. */
export async function phrasesWithAudio(path: string) {
  const { timeline, text } = (await openIdentified(path)).finder.locator;
  const audio = new AudioLibrary(timeline.book.files);
  const phrases = [];
  for (const index of timeline.book.spine.keys()) {
    for (const phrase of (await timeline.section(index)).phrases) {
      if (!phrase.text || phrase.clips.length === 0) continue;
      const files = await Promise.allSettled(phrase.clips.map(({ src }) => audio.open(src)));
      if (files.every(({ status }) => status === 'fulfilled'))
        phrases.push({ phrase, spoken: await text.utterancesOf(phrase.text) });
    }
  }
  return { phrases, audio };
}

/** The same phrases, with the sound of each and its text as spoken. */
export async function narratedPhrases(path: string, mostSeconds = Infinity) {
  const { phrases, audio } = await phrasesWithAudio(path);
  const narrated = [];
  let seconds = 0;
  for (const { phrase, spoken } of phrases) {
    if (seconds >= mostSeconds) break;
    const sound = await soundOfClips(audio, phrase.clips).catch(() => undefined);
    if (!sound?.features.count) continue;
    narrated.push({ phrase, sound, spoken, script: await scriptOf(spoken, voices) });
    seconds += sound.features.count / 50;
  }
  return narrated;
}

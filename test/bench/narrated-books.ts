import { join } from 'node:path';
import { openIdentified } from '../../main/files/identified-book.ts';
import { builtInVoices } from '../../main/speech/built-in-voices.ts';
import { scriptOf } from '../../player-core/align/script.ts';
import { soundOfClips } from '../../player-core/align/word-times.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { SHARED } from '../support/folders.ts';

/** The thresholds were chosen on the first three. The others were first tried afterwards. */
export const NARRATED_BOOKS = [
  'books/d3-great-painters',
  'narrated/english-for-today',
  'books/d202-amis-arabic',
  'books/d3-are-you-ready',
  'narrated/bishwoporichoy',
  'books/epub-a11y-0320',
  'books/d202-gongitsune-ja',
];

export const voices = builtInVoices();

/** The phrases of a book that have both text and audio, with the sound of each and its text as spoken. */
export async function narratedPhrases(name: string, mostSeconds = Infinity) {
  const { timeline, text } = (await openIdentified(join(SHARED, name))).finder.locator;
  const audio = new AudioLibrary(timeline.book.files);
  const phrases = [];
  let seconds = 0;
  for (const index of timeline.book.spine.keys()) {
    for (const phrase of (await timeline.section(index)).phrases) {
      const sound =
        phrase.text &&
        seconds < mostSeconds &&
        (await soundOfClips(audio, phrase.clips).catch(() => undefined));
      if (!sound?.features?.count) continue;
      const spoken = await text.utterancesOf(phrase.text);
      phrases.push({ phrase, sound, spoken, script: await scriptOf(spoken, voices) });
      seconds += sound.features.count / 50;
    }
  }
  return phrases;
}

import { type Rewording, reword, unchanged } from './rewording.ts';
import type { Pronunciations, Voice, VoiceStyle } from './voice.ts';

/** One to a line, as in "Siobhan = Shivawn". Other lines are passed over. */
export function readPronunciations(lines: string): Pronunciations {
  return lines.split('\n').flatMap((line) => {
    const [, written, said] = /^\s*([^=]*[^=\s])\s*=\s*(.*\S)\s*$/.exec(line) ?? [];
    return written && said ? { written, said } : [];
  });
}

/** Replaces whole words, in any letter case. */
export function pronounce(text: string, list: Pronunciations): Rewording {
  if (list.length === 0) return unchanged(text);
  const longestFirst = list.toSorted((one, other) => other.written.length - one.written.length);
  const choices = longestFirst.map(
    ({ written }) => `(${written.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replace(/\s+/g, '\\s+')})`,
  );
  // Scripts with no spaces have no edges of words to look for.
  const letter = '(?![\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Thai}])[\\p{L}\\p{M}\\p{N}]';
  const written = new RegExp(`(?<!${letter})(?:${choices.join('|')})(?!${letter})`, 'giu');
  return reword(
    unchanged(text),
    written,
    (match) => longestFirst[match.slice(1).findIndex(Boolean)]?.said ?? '',
  );
}

/** A voice that says words the reader's way. It still gives the place of each in the text as it is written. */
export function pronouncing(voice: Voice, list: Pronunciations): Voice {
  return {
    async render(text: string, language: string, style?: VoiceStyle) {
      const { text: said, indexOf } = pronounce(text, list);
      const { pcm, words } = await voice.render(said, language, style);
      return { pcm, words: words.map(({ index, time }) => ({ index: indexOf(index), time })) };
    },
  };
}

import { sine } from './audio-files.ts';

export const VOICE_HZ = 3100;
const WORD_SECONDS = 0.1;

/** A voice that hums a tenth of a second for each word, and keeps what it was asked to say. */
export function hummingVoice() {
  const said: string[] = [];
  const languages: string[] = [];
  const render = async (text: string, language: string) => {
    said.push(text.trim());
    languages.push(language);
    const words = [...text.matchAll(/\S+/g)].map(({ index }, count) => ({
      index,
      time: count * WORD_SECONDS,
    }));
    const samples = sine(VOICE_HZ, words.length * WORD_SECONDS, 11025);
    return { words, pcm: { sampleRate: 11025, channels: 1 as const, samples } };
  };
  return { said, languages, voices: { builtIn: { render }, mathToWords: async () => 'some maths' } };
}

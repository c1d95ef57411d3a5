import { EspeakVoice } from '../../player-core/speech/espeak-voice.ts';
import type { Voices } from '../../player-core/speech/voice.ts';
import { mathToWords } from './math-to-words.ts';

/** eSpeak NG, which loads when it first has to speak. */
export function builtInVoices(): Voices {
  return { builtIn: new EspeakVoice(), mathToWords };
}

// What the window may use of this folder.
export { EspeakVoice } from './espeak-voice.ts';
export { renderWhole } from './natural-sentence.ts';
export { pronounce, pronouncing, readPronunciations } from './pronunciations.ts';
export type { Speech, SystemVoice, Voice, Voices } from './voice.ts';
export {
  type ChosenVoice,
  type NaturalVoices,
  type SpeechPlan,
  type VoiceEngine,
  type VoiceUse,
  voiceLanguageOf,
} from './voice.ts';

// What the window may use of this folder.
export { EspeakVoice } from './espeak-voice.ts';
export { pronounce, readPronunciations } from './pronunciations.ts';
export type { Speech, SystemVoice, Voice, Voices } from './voice.ts';

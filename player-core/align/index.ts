// What the window may use of this folder.
export { type NarratedWord, type PhraseToTime, WordTimer } from './word-times.ts';

import { type PhraseToTime, WordTimer } from '../../player-core/align/index.ts';
import { AudioLibrary, useAacDecoder } from '../../player-core/audio/index.ts';
import { EspeakVoice, type Voices } from '../../player-core/speech/index.ts';
import { findWebAacDecoder } from '../audio/web-aac-decoder.ts';
import { ServedFiles } from '../base/served-files.ts';
import { dieOnLostError, serveToPage } from '../base/worker-handle.ts';

let timer: WordTimer | undefined;

/** Finds the narrator's words. It has a voice and decoders of its own, so that neither a prompt nor the sound waits for it. */
const service = {
  open(url: string, mathToWords: Voices['mathToWords']): void {
    timer = new WordTimer(new AudioLibrary(new ServedFiles(url)), {
      builtIn: new EspeakVoice(),
      mathToWords,
    });
  },
  time: (phrase: PhraseToTime) => (timer as WordTimer).time(phrase),
};

export type WordsService = typeof service;

serveToPage(service);
useAacDecoder(findWebAacDecoder);
dieOnLostError();

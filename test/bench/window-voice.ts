import { renderWhole } from '../../player-core/speech/natural-sentence.ts';
import { hostVoiceEngine } from '../../renderer/audio/voice-engine.ts';

/** Runs in the page: the window's own code makes some sentences as fast as it can. It gives their seconds, without the pauses. */
async function makeSpeech(id: string, sentences: string[]) {
  let seconds = 0;
  for (const text of sentences) {
    const { samples, sampleRate } = await renderWhole(
      hostVoiceEngine(location.href),
      { id, pronunciations: [] },
      text,
    );
    for (let at = 0; at < samples.length; at++) if (samples[at] !== 0) seconds += 1 / sampleRate;
  }
  return seconds;
}

Object.assign(globalThis, { makeSpeech });

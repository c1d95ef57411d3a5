import { type Script, type SpokenText, scriptOf } from '../../player-core/align/script.ts';
import { builtInVoices } from '../speech/built-in-voices.ts';

/** Texts for one thread to speak. */
export interface SynthesisQueue {
  readonly texts: readonly SpokenText[];
  /** How many of the texts have been spoken. Other threads read it to show progress. */
  readonly spoken: Int32Array;
}

export function synthesisQueueOf(texts: readonly SpokenText[]): SynthesisQueue {
  return { texts, spoken: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
}

export async function synthesise(
  { texts, spoken }: SynthesisQueue,
  onSpoken?: () => void,
): Promise<Script[]> {
  const voices = builtInVoices();
  const scripts: Script[] = [];
  for (const text of texts) {
    scripts.push(await scriptOf(text, voices));
    Atomics.add(spoken, 0, 1);
    onSpoken?.();
  }
  return scripts;
}

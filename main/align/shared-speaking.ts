import { type Script, type SpokenText, scriptOf } from '../../player-core/align/script.ts';
import { builtInVoices } from '../speech/built-in-voices.ts';

/** Texts for one thread to speak. */
export interface Speaking {
  readonly texts: readonly SpokenText[];
  /** How many of the texts have been started. Other threads read it to show progress. */
  readonly taken: Int32Array;
}

export function speakingOf(texts: readonly SpokenText[]): Speaking {
  return { texts, taken: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
}

/** Gives the scripts that this thread made, by their index. */
export async function speakShare(
  { texts, taken }: Speaking,
  onSpoken?: () => void,
): Promise<Map<number, Script>> {
  const voices = builtInVoices();
  const scripts = new Map<number, Script>();
  for (let index = Atomics.add(taken, 0, 1); index < texts.length; index = Atomics.add(taken, 0, 1)) {
    scripts.set(index, await scriptOf(texts[index] as SpokenText, voices));
    onSpoken?.();
  }
  return scripts;
}

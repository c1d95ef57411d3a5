import { type Script, type SpokenText, scriptOf } from '../../player-core/align/script.ts';
import { builtInVoices } from '../speech/built-in-voices.ts';

/** Texts that two threads speak between them. Each takes the next, by a counter that they share. */
export interface Speaking {
  readonly texts: readonly SpokenText[];
  readonly taken: Int32Array;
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

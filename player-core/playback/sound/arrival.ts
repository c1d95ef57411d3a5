import type { AudioLibrary } from '../../audio/audio-library.ts';
import { asBookError } from '../../book/book-error.ts';
import type { Seconds } from '../../book/position.ts';
import { statedLength } from '../../book/section.ts';
import type { Place } from '../place.ts';

/** Reading that has waited for a download goes on once it has this much in hand, so that it does not stop again at once. */
const IN_HAND: Seconds = 8;

/** Whether enough of an audio file has come to go on from a place. Any other fault is left for the reading to tell of. */
export async function hasArrived(audio: AudioLibrary, path: string, place: Place): Promise<boolean> {
  try {
    const file = await audio.open(path);
    await file.read(Math.round((timeIn(path, place) + IN_HAND) * file.sampleRate), 1);
    return true;
  } catch (error) {
    return asBookError(error).kind !== 'not-yet';
  }
}

/** The time in a file at which reading from a place first needs it. */
function timeIn(path: string, { phrase, offset }: Place): Seconds {
  let left = offset;
  for (const clip of phrase.clips) {
    const isReached = clip.end === null || left < statedLength(clip);
    if (clip.src === path && isReached) return clip.begin + Math.max(0, left);
    left -= statedLength(clip);
  }
  return 0;
}

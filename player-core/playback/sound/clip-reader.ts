import type { AudioLibrary } from '../../audio/audio-library.ts';
import type { Pcm } from '../../audio/pcm.ts';
import { BookError } from '../../book/book-error.ts';
import { formatClock } from '../../book/clock-value.ts';
import { coded } from '../../book/coded-message.ts';
import type { Seconds } from '../../book/position.ts';
import type { Clip } from '../../book/section.ts';

export const PIECE_SECONDS = 0.25;
/** A clip that only ends too late loses nothing. One that starts after the end of its file was cut off. */
const HARMLESS_SHORTFALL: Seconds = 0.5;

/**
 * Decodes a clip in short pieces, from `skip` seconds into it. Both ends are rounded to the nearest
 * sample in the same way, so clips that touch share no sample and lose none.
 */
export async function* readClip(
  audio: AudioLibrary,
  clip: Clip,
  skip: Seconds,
): AsyncGenerator<{ readonly pcm: Pcm; readonly offset: Seconds; readonly loss: BookError | undefined }> {
  const file = await audio.open(clip.src);
  const { sampleRate, channels } = file;
  const first = Math.round(clip.begin * sampleRate);
  const end = clip.end === null ? Infinity : Math.round(clip.end * sampleRate);
  let frame = first + Math.round(skip * sampleRate);
  while (frame < end) {
    const samples = await file.read(frame, Math.min(Math.round(PIECE_SECONDS * sampleRate), end - frame));
    if (samples.length === 0) break;
    const offset = (frame - first) / sampleRate;
    frame += samples.length / channels;
    const lostAt = file.takeLoss?.();
    const loss = lostAt === undefined ? undefined : lossOfSound(clip.src, lostAt);
    yield { pcm: { sampleRate, channels, samples }, offset, loss };
  }
  if (
    clip.end !== null &&
    (end - frame) / sampleRate > HARMLESS_SHORTFALL &&
    (await file.length()) <= first
  ) {
    const length = formatClock((await file.length()) / sampleRate);
    throw BookError.damaged(
      clip.src,
      coded('it ends at {length}, which is sooner than the book says', { length }),
    );
  }
}

function lossOfSound(file: string, time: Seconds): BookError {
  return BookError.damaged(
    file,
    coded('some of its sound is lost near {time}', { time: formatClock(Math.floor(time)) }),
  );
}

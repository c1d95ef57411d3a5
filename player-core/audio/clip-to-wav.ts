import type { Clip } from '../book/section.ts';
import type { AudioFile } from './audio-file.ts';
import { joinBytes } from './bytes.ts';
import { encodePcm16, wavHeader } from './wav-encoding.ts';

const PIECE_FRAMES = 1 << 16;

/** A short clip, such as a label or a note, as a WAV file of its own. */
export async function clipToWav(file: AudioFile, { begin, end }: Omit<Clip, 'src'>): Promise<Uint8Array> {
  const last = end === null ? Infinity : Math.round(end * file.sampleRate);
  const pieces: Uint8Array[] = [];
  for (let frame = Math.round(begin * file.sampleRate); frame < last; frame += PIECE_FRAMES) {
    const samples = await file.read(frame, Math.min(PIECE_FRAMES, last - frame));
    if (samples.length === 0) break;
    pieces.push(encodePcm16(samples));
  }
  const size = pieces.reduce((total, piece) => total + piece.length, 0);
  return joinBytes([wavHeader(file, size), ...pieces]);
}

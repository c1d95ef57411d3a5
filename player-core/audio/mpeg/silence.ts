import type { ByteSource } from '../../book/book-files.ts';
import { sourceOf } from '../../book/book-files.ts';

/** A header for mono layer III at 22,050 Hz and 48 kbit/s. With only zeros after it, a frame is silent. */
const HEADER = [0xff, 0xf3, 0x60, 0xc0];
const FRAME_BYTES = 156;

/** An MP3 file of silence, 38 frames to the second, for running the code once before a reader waits on it. */
export function silentMpeg(frames: number): ByteSource {
  const bytes = new Uint8Array(frames * FRAME_BYTES);
  for (let frame = 0; frame < frames; frame++) bytes.set(HEADER, frame * FRAME_BYTES);
  return sourceOf(bytes);
}

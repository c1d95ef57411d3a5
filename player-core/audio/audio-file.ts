import type { BookError } from '../book/book-error.ts';
import type { CopyGuard } from '../book/copy-guard.ts';
import type { PcmFormat } from './pcm.ts';

/** Decoded audio, read by ranges of frames. */
export interface AudioFile extends PcmFormat {
  readonly guard?: CopyGuard | undefined;
  /** Why only its length can be had, if that is so. */
  readonly undecodable?: BookError;
  /** In frames, from the size of the file and its first bytes alone. */
  readonly roughLength: number;
  /** In frames. It may have to look through the whole file. */
  length(): Promise<number>;
  /** Interleaved samples, fewer than asked for only at the end of the file. */
  read(start: number, frames: number): Promise<Float32Array>;
  /** Lets go of its decoder. It can still be read afterwards. */
  rest?(): void;
}

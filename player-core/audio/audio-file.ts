import type { BookError } from '../book/book-error.ts';
import type { CopyGuard } from '../book/copy-guard.ts';
import type { Seconds } from '../book/position.ts';
import type { PcmFormat } from './pcm.ts';

/** Sound that a file has lost: a hole inside it, or its end. */
export interface Damage {
  readonly kind: 'hole' | 'cut';
  readonly time: Seconds;
  /** How much is lost. Null where the file does not show that. */
  readonly seconds: Seconds | null;
}

/** Decoded audio, read by ranges of frames. */
export interface AudioFile extends PcmFormat {
  /** The name of its coding, for a person. */
  readonly coding: string;
  readonly guard?: CopyGuard | undefined;
  /** Why only its length can be had, if that is so. */
  readonly undecodable?: BookError;
  /** In frames, from the size of the file and its first bytes alone. */
  readonly roughLength: number;
  /** In frames. It may have to look through the whole file. */
  length(): Promise<number>;
  /** Interleaved samples, fewer than asked for only at the end of the file. */
  read(start: number, frames: number): Promise<Float32Array>;
  /** Where the reads since the last call first passed over damage, if they did. Reading can go on past it. */
  takeLoss?(): Seconds | undefined;
  /** The damage that shows without decoding. It may have to look through the whole file. */
  damage?(): Promise<readonly Damage[]>;
  /** In a file made by joining others, the next part. It has a format of its own. */
  next?(): Promise<AudioFile | undefined>;
  /** Lets go of its decoder. It can still be read afterwards. */
  rest?(): void;
}

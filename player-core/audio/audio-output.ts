import type { PcmFormat } from './pcm.ts';

/** A loudspeaker or a file. The frames that it has played are the Player's only clock. */
export interface AudioOutput {
  readonly format: PcmFormat;
  /** Starts a new stream, which counts its frames from zero. `onReach` answers its marks, in order. */
  open(onReach: (frame: number) => void): OutputStream;
}

export interface OutputStream {
  /** Queues interleaved samples, and takes them over: the caller must not use them again. */
  write(samples: Float32Array): void;
  /** Asks to be told once this many frames have been heard. */
  mark(frame: number): void;
  /** How many frames have been played by now. */
  played(): Promise<number>;
  /** Falls silent, drops what is queued, and gives the number of frames that were played. */
  stop(): Promise<number>;
}

/** What the page, the Player's worker and an audio worklet say to each other. Streams are numbered, and times are those of `Date.now`. */

export const SPEAKER_PROCESSOR = 'bellis-speaker';

/** The quick outlet answers a key at once. The steady one has a deep buffer, which spares the processor and outlasts a busy one. */
export type OutletName = 'quick' | 'steady';

/** When a frame of an audio context is heard. */
export interface Anchor {
  readonly contextFrame: number;
  readonly heardAt: number;
}

/** When a frame of a stream is heard. */
export interface Moment {
  readonly frame: number;
  readonly heardAt: number;
}

export type ToSpeaker =
  /** With `joinsAt` it takes over a stream from another outlet. */
  | { readonly kind: 'open'; readonly stream: number; readonly joinsAt?: Moment }
  | { readonly kind: 'samples'; readonly stream: number; readonly samples: Float32Array }
  | { readonly kind: 'mark' | 'leave'; readonly stream: number; readonly frame: number }
  | { readonly kind: 'stop' | 'tell'; readonly stream: number };

export interface FromSpeaker extends Moment {
  readonly kind: 'reached' | 'stopped' | 'told';
  readonly stream: number;
}

export type ToPage = 'stopped' | 'strained';

/** What the Player's worker and the audio worklet say to each other. Streams are numbered. */

export const SPEAKER_PROCESSOR = 'bellis-speaker';

export type ToSpeaker =
  | { readonly kind: 'open'; readonly stream: number }
  | { readonly kind: 'samples'; readonly stream: number; readonly samples: Float32Array }
  | { readonly kind: 'mark'; readonly stream: number; readonly frame: number }
  | { readonly kind: 'stop' | 'tell'; readonly stream: number };

export interface FromSpeaker {
  readonly kind: 'reached' | 'stopped' | 'told';
  readonly stream: number;
  readonly frame: number;
}

import type { Pcm } from '../../audio/pcm.ts';
import type { BookError } from '../../book/book-error.ts';
import type { MediaAway } from '../../book/media-unit.ts';
import type { ProducerPause } from '../../book/section.ts';
import type { SystemVoice } from '../../speech/voice.ts';
import type { Place } from '../place.ts';

export interface Sound {
  readonly kind: 'sound';
  readonly place: Place;
  readonly pcm: Pcm;
}

/** One piece of what a listener gets. */
export type PlaybackItem =
  | Sound
  /** Sound that is at no place in the book, such as a recorded label. */
  | { readonly kind: 'aside'; readonly pcm: Pcm }
  /** Words for a voice that speaks for itself. With no `placeAt` they are an aside. */
  | {
      readonly kind: 'system-speech';
      readonly voice: SystemVoice;
      readonly text: string;
      readonly language: string;
      placeAt?(index: number): Place;
    }
  /** All of a prompt has been heard. */
  | { readonly kind: 'prompt-end' }
  | { readonly kind: 'pause'; readonly pause: ProducerPause; readonly next: Place }
  /** `next` is the first place that sounds after the fault, if there is one. */
  | { readonly kind: 'problem'; readonly error: BookError; readonly next: Place | undefined }
  /** Nothing comes after these two. */
  | { readonly kind: 'away'; readonly error: MediaAway; readonly next: Place | undefined }
  | { readonly kind: 'halt' };

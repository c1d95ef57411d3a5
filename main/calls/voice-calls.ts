import type { Call, NoValues } from './call.ts';

/**
 * The calls of the page about natural voices. Two more answer in 32-bit floats: `POST voices/plan` gives the features of a
 * plan, with the rest of it as JSON in the header `Speech-Plan`, and `POST voices/render` takes features and gives samples.
 */
export interface VoiceCalls {
  'GET voices': Call<NoValues, VoiceListing>;
  'POST voices/load': Call<{ voice: string }, void>;
  'POST voices/remove': Call<{ voice: string }, void>;
}

export interface ListedVoice {
  /** Piper's name for it, such as `en_US-john-medium`. */
  readonly id: string;
  /** Such as `en-US`. */
  readonly language: string;
  readonly name: string;
  /** In bytes. */
  readonly size: number;
  /** A short name such as `CC0`, or `public domain`, or `not known`. */
  readonly licence: string;
  readonly installed: boolean;
  /** It is installed, but its files have changed, so it cannot be used. */
  readonly damaged?: true;
}

export interface VoiceListing {
  /** By language. The first of each is the one to offer. */
  readonly voices: readonly ListedVoice[];
  /** The ids of those whose download has been begun and not finished. */
  readonly unfinished: readonly string[];
}

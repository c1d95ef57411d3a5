import type { Seconds } from '../book/position.ts';
import type { Features } from './features.ts';
import type { Script } from './script.ts';

/** One element of the text, with all the audio that the book gives it. */
export interface Reading {
  readonly features: Features;
  readonly script: Script;
  /** A page number, a note's mark, a table cell or a picture, which narrators put in words of their own. */
  readonly isFree: boolean;
  /** Its audio starts just where that of the reading before ends. */
  readonly touches: boolean;
}

/** Words are indexes into the script of the reading, and frames into its audio. */
export type NarrationFault = {
  /** The index of the reading. */
  readonly at: number;
  /** A right reading gives such evidence now and then, so the fault may not be there. */
  readonly isDoubt: boolean;
} & (
  | { readonly kind: 'other-text'; readonly belongsTo: number | undefined }
  | { readonly kind: 'shifted'; readonly count: number; readonly direction: 1 | -1 }
  | { readonly kind: 'unread'; readonly firstWord: number; readonly lastWord: number; readonly frame: number }
  | { readonly kind: 'extra'; readonly frame: number; readonly seconds: Seconds }
  | { readonly kind: 'cut'; readonly word: number; readonly isInEarlier: boolean }
);

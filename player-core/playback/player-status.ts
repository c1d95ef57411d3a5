import type { Use } from '../book/copy-guard.ts';
import type { MediaUnit } from '../book/media-unit.ts';
import type { Position, Seconds } from '../book/position.ts';
import type { TimedWord } from '../book/section.ts';
import type { PlayerSettings } from './player-settings.ts';

export type PlayerState =
  | { readonly kind: 'paused'; readonly at: Position }
  | { readonly kind: 'playing'; readonly at: Position }
  | { readonly kind: 'producer-pause'; readonly at: Position; readonly resumesAfter: Seconds | undefined }
  /** With no unit, the drive that the book is on has gone, unless this part of a loan `isArriving`. */
  | {
      readonly kind: 'needs-media';
      readonly at: Position;
      readonly unit: MediaUnit | undefined;
      readonly isArriving?: true;
    }
  | { readonly kind: 'ended'; readonly at: Position };

/** All that a view shows, as plain data. */
export interface PlayerStatus {
  readonly state: PlayerState;
  /** The element to highlight. */
  readonly text: string | undefined;
  /** The word to highlight in that element, if there is one. */
  readonly word: Omit<TimedWord, 'offset'> | undefined;
  /** Only for a guarded book. It is to be kept, and given to the next Player. */
  readonly use: Use | undefined;
  readonly image: string | undefined;
  /** Indexes into the book's headings and pages. */
  readonly heading: number | undefined;
  readonly page: number | undefined;
  /** Undefined while the book is being measured. */
  readonly elapsed: Seconds | undefined;
  readonly duration: Seconds | undefined;
  /** The files that the phrase cannot sound without. */
  readonly files: readonly string[];
  /** A prompt or a label is being said. */
  readonly isPrompting?: boolean;
  readonly settings: PlayerSettings;
  /** The switches that the reader has set. The others are as the book has them. */
  readonly switches: Readonly<Record<string, boolean>>;
}

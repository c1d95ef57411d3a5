import type { Position, Seconds } from '../book/position.ts';

export type PlayerState =
  | { readonly kind: 'paused'; readonly at: Position }
  | { readonly kind: 'playing'; readonly at: Position }
  | { readonly kind: 'producer-pause'; readonly at: Position; readonly resumesAfter: Seconds | undefined }
  | { readonly kind: 'ended'; readonly at: Position };

/** All that a view shows, as plain data. */
export interface PlayerStatus {
  readonly state: PlayerState;
  /** The element to highlight. */
  readonly text: string | undefined;
  readonly image: string | undefined;
  /** Indexes into the book's headings and pages. */
  readonly heading: number | undefined;
  readonly page: number | undefined;
  /** Undefined while the book is being measured. */
  readonly elapsed: Seconds | undefined;
  readonly duration: Seconds | undefined;
}

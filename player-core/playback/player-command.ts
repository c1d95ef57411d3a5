import type { Position, Seconds } from '../book/position.ts';

export type Direction = 1 | -1;

/** What previous and next move by. */
export type Unit = { readonly kind: 'phrase' } | { readonly kind: 'heading' } | { readonly kind: 'page' };

export type Destination =
  | { readonly kind: 'ref'; readonly ref: string }
  | { readonly kind: 'position'; readonly position: Position }
  | { readonly kind: 'text'; readonly path: string; readonly key: number }
  | { readonly kind: 'time'; readonly time: Seconds };

/** Plain data, so that a command can cross to the thread that the Player runs in. */
export type PlayerCommand =
  | { readonly kind: 'play' }
  | { readonly kind: 'pause' }
  | { readonly kind: 'play-or-pause' }
  | { readonly kind: 'move'; readonly unit: Unit; readonly direction: Direction }
  /** Reading goes on, or stays paused, unless `play` is set. */
  | { readonly kind: 'go'; readonly to: Destination; readonly play?: boolean };

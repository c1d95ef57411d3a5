import type { Seconds } from '../book/position.ts';
import type { Clip } from '../book/section.ts';
import type { Point } from '../store/book-record.ts';
import type { PlayerSettings } from './player-settings.ts';

export type Direction = 1 | -1;

/** What previous and next move by. */
export type Unit =
  | {
      readonly kind:
        | 'word'
        | 'character'
        | 'sentence'
        | 'phrase'
        | 'paragraph'
        | 'page'
        | 'bookmark'
        | 'highlight';
    }
  /** With a level, the headings of that level and above. */
  | { readonly kind: 'heading'; readonly level?: number }
  | { readonly kind: 'list'; readonly index: number }
  | { readonly kind: 'time'; readonly seconds: Seconds };

export interface TextSpot {
  readonly path: string;
  readonly key: number;
}

export type Destination =
  | { readonly kind: 'start' | 'end' }
  | { readonly kind: 'ref'; readonly ref: string }
  | { readonly kind: 'position'; readonly position: Point }
  | ({ readonly kind: 'text'; readonly index?: number } & TextSpot)
  | { readonly kind: 'page'; readonly label: string }
  | { readonly kind: 'time'; readonly time: Seconds }
  | { readonly kind: 'percent'; readonly percent: number };

/** A recording, the first phrase of what a reference names, or words for the synthetic voice. */
export type PromptPart =
  Clip | { readonly ref: string } | { readonly words: string; readonly language: string };

/** Plain data, so that a command can cross to the thread that the Player runs in. */
export type PlayerCommand =
  | { readonly kind: 'play' }
  | { readonly kind: 'pause' }
  | { readonly kind: 'play-or-pause' }
  | { readonly kind: 'move'; readonly unit: Unit; readonly direction: Direction }
  /** Reading goes on, or stays paused, unless `play` is set. A return to the last mark is kept out of the history. */
  | {
      readonly kind: 'go';
      readonly to: Destination;
      readonly play?: boolean;
      readonly until?: Point | undefined;
      readonly isReturn?: boolean;
      /** The words of the search, where the destination is one of its hits. */
      readonly hitOf?: string;
    }
  /** To the next or previous hit of a search, counted from the reader's place. */
  | { readonly kind: 'find'; readonly query: string; readonly direction: Direction }
  /** Down is by row in a table and by item in a list. Across is by column, or by level. */
  | { readonly kind: 'step'; readonly axis: 'down' | 'across'; readonly direction: Direction }
  | { readonly kind: 'escape' }
  /** The link at a spot in the text, or else that of the current phrase. */
  | { readonly kind: 'follow-link'; readonly at?: TextSpot }
  | { readonly kind: 'retrace'; readonly direction: Direction }
  | { readonly kind: 'where-am-i' }
  | { readonly kind: 'spell' }
  /** Plays the first seconds of each heading or page from here on. Any other move ends it. */
  | { readonly kind: 'spot-check'; readonly unit: 'heading' | 'page' }
  /** Plays a label or a prompt, in place of the last one. The narration waits for it. */
  | { readonly kind: 'say'; readonly parts: readonly PromptPart[] }
  | { readonly kind: 'configure'; readonly settings: Partial<PlayerSettings> }
  | { readonly kind: 'change-speed'; readonly direction: Direction }
  /** A switch that the producer hid changes only with `despiteProducer`. */
  | { readonly kind: 'switch'; readonly id: string; readonly on: boolean; readonly despiteProducer?: boolean }
  /** Looks again for the media that the Player is waiting for. The Player keeps no timer of its own. */
  | { readonly kind: 'look-for-media' };

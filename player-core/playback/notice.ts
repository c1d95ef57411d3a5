import { type CodedMessage, codedMessageOf, messageOf } from '../book/coded-message.ts';
import type { Label } from '../book/navigation.ts';
import type { Seconds } from '../book/position.ts';
import type { Direction, Unit } from './player-command.ts';

/** A structure by its role, such as `table`, with the book's own name for it where it has one. */
export interface StructureName {
  readonly role: string;
  readonly label: Label | undefined;
}

export interface CellReport {
  /** Counted from 1. */
  readonly row: number;
  readonly column: number;
  readonly headers: readonly string[];
  readonly text: string;
  /** False for a cell that no phrase reads. */
  readonly isRead: boolean;
}

export interface Whereabouts {
  /** Outermost first. */
  readonly headings: readonly Label[];
  readonly page: Label | undefined;
  readonly structures: readonly StructureName[];
  /** In listening time, at the current speed. Either is undefined while what it takes to know it has not come. */
  readonly elapsed: Seconds | undefined;
  readonly left: Seconds | undefined;
  readonly speed: number;
}

/** Why a command did nothing. */
export type Refusal =
  | 'no-audio'
  | 'no-text'
  | 'no-such-place'
  | 'no-such-page'
  | 'no-more-results'
  | 'last-mark-lost'
  | 'nothing-to-escape'
  | 'no-link'
  | 'unsafe-link'
  | 'no-history'
  | 'not-in-table-or-list'
  | 'edge-of-table'
  | 'edge-of-list'
  | 'fixed-by-producer';

/** Something that the reader should be told. */
export type Notice =
  /** `goesOnAt` is the heading under which reading goes on, if it goes on: empty where there is none. */
  | {
      readonly kind: 'problem';
      readonly message: string;
      readonly coded: CodedMessage;
      readonly goesOnAt: string | undefined;
      /** It is worth knowing, but nothing is wrong. */
      readonly isRemark?: boolean | undefined;
      /** The file that is out of reach, where the problem is of a kind that may pass. */
      readonly file?: string | undefined;
      /** That file was not there when it was read, which may have been some seconds before it is told. */
      readonly wasMissing?: boolean | undefined;
    }
  | { readonly kind: 'failure'; readonly message: string; readonly coded: CodedMessage }
  /** The built-in voice has stood in for the natural one, which was too slow or does not work. Each cause is told once. */
  | { readonly kind: 'voice-slow' }
  | { readonly kind: 'voice-failed'; readonly coded: CodedMessage }
  | { readonly kind: 'refused'; readonly why: Refusal }
  | { readonly kind: 'start-of-book' | 'end-of-book' }
  | { readonly kind: 'no-further'; readonly unit: Unit; readonly direction: Direction }
  /** A jump is done. The status before this notice says where it led. A step by sentence gives its `text`. */
  | { readonly kind: 'arrived'; readonly by: Unit | undefined; readonly text?: string }
  | { readonly kind: 'entered' | 'left' | 'escaped'; readonly structure: StructureName }
  | ({ readonly kind: 'cell' } & CellReport)
  /** With `narratedFor`, the narrator is saying the word, for so long. */
  | { readonly kind: 'word' | 'character'; readonly text: string; readonly narratedFor?: Seconds }
  | { readonly kind: 'spelling'; readonly letters: readonly string[]; readonly narratedFor?: Seconds }
  /** The reading has paused by itself, as a setting asks. */
  | { readonly kind: 'halted' }
  /** A move needs a part of the book that is long in coming. It is made then, unless another takes its place. */
  | { readonly kind: 'waiting' }
  | { readonly kind: 'item'; readonly number: number; readonly of: number; readonly level: number }
  /** The Player opens nothing itself. The reader must be asked first. */
  | { readonly kind: 'external-link'; readonly url: string }
  | ({ readonly kind: 'whereabouts' } & Whereabouts);

export function failureNotice(error: unknown): Notice {
  return { kind: 'failure', message: messageOf(error), coded: codedMessageOf(error) };
}

export function describeProblem({ message, goesOnAt }: Extract<Notice, { kind: 'problem' }>): string {
  if (goesOnAt === undefined) return message;
  if (goesOnAt === '') return `${message} Reading goes on after it.`;
  return `${message} Reading goes on at ${goesOnAt}${/[.!?]$/.test(goesOnAt) ? '' : '.'}`;
}

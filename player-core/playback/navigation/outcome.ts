import type { Notice, Refusal } from '../notice.ts';
import type { Place } from '../place.ts';
import type { PromptPart } from '../player-command.ts';

/** What a command comes to. With no place, reading stays where it is. */
export interface Outcome {
  readonly place?: Place | undefined;
  readonly notice?: Notice | undefined;
  /** Heard before the place. */
  readonly prelude?: readonly PromptPart[];
  /** Heard in place of the reading, where that is paused. */
  readonly only?: readonly PromptPart[];
  /** Reading pauses here. */
  readonly until?: Place | undefined;
  /** Reading starts even if it was paused. */
  readonly play?: boolean | undefined;
  /** Reading stops even if it was playing. */
  readonly pauses?: boolean;
  /** The place that is left goes into the history. */
  readonly isJump?: boolean;
  /** What goes into the history, if not the place that the reading is at. */
  readonly from?: Place;
}

export function refusal(why: Refusal): Outcome {
  return { notice: { kind: 'refused', why } };
}

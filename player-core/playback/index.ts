// What the window may use of this folder.

export type { WordFinder } from './narrated-words.ts';
export { type Caret, locatorOf } from './navigation/mark-locator.ts';
export { findPage } from './navigation/page-label.ts';
export { parseTypedTime } from './navigation/typed-time.ts';
export { unitsOf } from './navigation/units.ts';
export type { Notice, Refusal, StructureName, Whereabouts } from './notice.ts';
export { Player } from './player.ts';
export type { Destination, Direction, PlayerCommand, PromptPart, Unit } from './player-command.ts';
export type { PlayerEvent } from './player-event-queue.ts';
export type { PlayerSettings } from './player-settings.ts';
export type { PlayerState, PlayerStatus } from './player-status.ts';
export { ReadingOrder } from './reading-order.ts';
export type { NamedSkippable } from './resource-labels.ts';
export { SkipSwitches } from './skip-switches.ts';
export { type Sleep, sleepGain, timeToNextHeading } from './sleep.ts';
export { LONG_PHRASE } from './text-time-map.ts';
export { Timeline } from './timeline.ts';

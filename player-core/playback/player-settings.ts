import { FASTEST, SLOWEST, type Tempo } from '../audio/tempo.ts';

export type EscapeDepth = 'innermost' | 'all';

export interface PlayerSettings extends Tempo {
  readonly escapeDepth: EscapeDepth;
  /** Tell of entering and leaving a structure that can be escaped. */
  readonly structureCues: boolean;
  readonly shortenSilences: boolean;
  readonly pauseAfterPhrase: boolean;
  readonly pauseAtHeading: boolean;
  /** The synthetic voice reads all the text, and not only what the narrator leaves out. */
  readonly syntheticVoice: boolean;
  readonly rewindAfterPause: boolean;
  /** The status names the word that the narrator is saying. */
  readonly lightsWords?: boolean;
}

export const DEFAULT_SETTINGS: PlayerSettings = {
  speed: 1,
  pitchFollows: false,
  escapeDepth: 'innermost',
  structureCues: false,
  shortenSilences: false,
  pauseAfterPhrase: false,
  pauseAtHeading: false,
  syntheticVoice: false,
  rewindAfterPause: false,
};

const STEPS_PER_UNIT = 20;

export function clampSpeed(speed: number): number {
  return Number.isFinite(speed) ? Math.max(SLOWEST, Math.min(FASTEST, speed)) : 1;
}

/** The next twentieth up or down. */
export function stepSpeed(speed: number, direction: 1 | -1): number {
  const steps = Math.round(speed * STEPS_PER_UNIT * 1000) / 1000;
  return clampSpeed((direction > 0 ? Math.floor(steps) + 1 : Math.ceil(steps) - 1) / STEPS_PER_UNIT);
}

/** Whether audio that is already queued would sound otherwise. */
export function soundsDifferent(first: PlayerSettings, second: PlayerSettings): boolean {
  const audible = [
    'speed',
    'pitchFollows',
    'shortenSilences',
    'pauseAfterPhrase',
    'pauseAtHeading',
    'syntheticVoice',
  ] as const;
  return audible.some((name) => first[name] !== second[name]);
}

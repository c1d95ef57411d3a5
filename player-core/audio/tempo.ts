export interface Tempo {
  /** 1 is normal. */
  readonly speed: number;
  /** The pitch rises and falls with the speed, as on a tape. */
  readonly pitchFollows: boolean;
}

export const NORMAL_TEMPO: Tempo = { speed: 1, pitchFollows: false };
export const SLOWEST = 1 / 3;
export const FASTEST = 4;

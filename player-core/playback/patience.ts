import type { Seconds } from '../book/position.ts';

/** Resolves after so long. The Player keeps no timer of its own. */
export type Delay = (seconds: Seconds) => Promise<void>;

/** Long enough for any work on files that are at hand. */
const PATIENCE: Seconds = 0.5;

/** The short while for which the reader may be kept waiting, from now on. With no `delay` it never runs out. */
export class Patience {
  hasRunOut = false;
  readonly end: Promise<undefined>;

  constructor(delay: Delay | undefined) {
    this.end = new Promise((resolve) => {
      void delay?.(PATIENCE).then(() => {
        this.hasRunOut = true;
        resolve(undefined);
      });
    });
  }

  /** The result of the work, or undefined if it does not come in time. The work goes on all the same. */
  within<Result>(work: Promise<Result>): Promise<Result | undefined> {
    return Promise.race([work, this.end]);
  }
}

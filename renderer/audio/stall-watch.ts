/** A worklet is run in bursts, with at least this many milliseconds between them. */
const BETWEEN_BURSTS = 2;
/** A burst that comes this late has about emptied a short buffer. */
const LATE = 15;
/** After this long the context has been at rest, not stalled. */
const RESTED = 500;
/** A device that starts or changes stalls several times in a row, which counts as once. */
const STRAIN = { stalls: 5, apart: 500, within: 10_000 };

/** Notices that the system is too busy to keep a short buffer full. Times are in milliseconds. */
export class StallWatch {
  private lastCall = 0;
  private lead = -Infinity;
  private stalls: number[] = [];

  /** To be called for each block. Gives true when stalls have become frequent. */
  isStrained(contextTime: number, now: number): boolean {
    const startsBurst = now - this.lastCall >= BETWEEN_BURSTS;
    this.lastCall = now;
    if (!startsBurst) return false;
    const lost = this.lead - (contextTime - now);
    this.lead = contextTime - now;
    if (lost < LATE || lost > RESTED) return false;
    if (now - (this.stalls.at(-1) ?? -Infinity) < STRAIN.apart) return false;
    this.stalls = [...this.stalls.filter((time) => now - time < STRAIN.within), now];
    return this.stalls.length >= STRAIN.stalls;
  }
}

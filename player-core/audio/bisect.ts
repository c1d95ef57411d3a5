/** A place in a file whose time is written there, as in an Ogg page or a FLAC frame. */
export interface Landmark {
  readonly offset: number;
  readonly time: number;
}

/** From this near, reading on costs less than another look. */
const NEAR_BYTES = 48 * 1024;

/**
 * Finds a landmark at or shortly before a time, with no index. `low` must not be later than the time.
 * `firstAfter` gives the first landmark from an offset on.
 */
export async function bisect(
  time: number,
  range: { readonly low: Landmark; readonly high: Landmark },
  firstAfter: (offset: number) => Promise<Landmark | undefined>,
): Promise<Landmark> {
  let { low, high } = range;
  for (let round = 0; high.offset - low.offset > NEAR_BYTES; round++) {
    const span = high.offset - low.offset;
    const likely = span * Math.min(1, (time - low.time) / Math.max(1, high.time - low.time));
    // A steady bit rate leads almost straight there. Halving now and then bounds the cost of an unsteady one.
    const step = round % 4 === 3 ? span / 2 : likely + (round % 2 ? 1 : -1) * (NEAR_BYTES / 3);
    const offset = low.offset + Math.round(Math.max(NEAR_BYTES / 4, Math.min(step, span - NEAR_BYTES / 4)));
    const found = await firstAfter(offset);
    if (found && found.time <= time && found.offset < high.offset) low = found;
    else high = { offset, time: found?.time ?? high.time };
  }
  return low;
}

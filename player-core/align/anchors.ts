import { DIMENSIONS, likenesses, toUnitLength } from './speech-frames.ts';

/** A moment of a long narration that has been found in its script. Both are indexes into their frames of speech. */
export interface Anchor {
  readonly heard: number;
  readonly spoken: number;
}

/** A narration or a script, as its frames of speech. */
export interface Speech {
  readonly length: number;
  vectorsBetween(start: number, end: number): Float32Array;
}

/** In frames of speech: how much is looked for at a time. */
export const SAMPLE = 500;
/** In frames of speech: how far before and after the last find it is looked for. */
const BEHIND = 400;
const AHEAD = 2000;
/** The script is searched in slabs of this size, so that memory has a limit. */
const SLAB = 30_000;
/** The best place must beat every other by this much, so that a refrain gives no anchor. */
const LEAST_LEAD = 0.035;
const STEP_COST = 0.1;

/**
 * Looks for each ten seconds of the narration near where the last were found. After each miss the search widens, but is
 * made ever more seldom, so that the time stays in proportion to the length.
 */
export function findAnchors(
  narration: Speech,
  script: Speech,
  onProgress?: (share: number) => void,
): Anchor[] {
  const anchors: Anchor[] = [];
  let [last, misses] = [0, 0];
  for (let start = 0; start + SAMPLE <= narration.length; start += SAMPLE) {
    const sample = halved(narration, start, start + SAMPLE);
    const isWide = misses > 0 && (misses & (misses - 1)) === 0;
    const reach = isWide ? AHEAD * 4 * misses * misses : AHEAD;
    const spoken = search(
      sample,
      script,
      Math.max(0, last - (isWide ? reach : BEHIND)),
      Math.min(script.length, last + reach + Math.min(8, misses) * SAMPLE),
    );
    if (spoken !== undefined) anchors.push({ heard: start + SAMPLE / 2, spoken });
    [last, misses] = spoken === undefined ? [last, misses + 1] : [spoken, 0];
    onProgress?.(start / narration.length);
  }
  return inOrder(anchors);
}

/** At half the frame rate, which is enough to find a place and takes a quarter of the time. */
function halved(speech: Speech, start: number, end: number): Float32Array {
  const vectors = speech.vectorsBetween(start, end);
  const half = new Float32Array(Math.floor(vectors.length / DIMENSIONS / 2) * DIMENSIONS);
  for (let at = 0; at < half.length; at++) {
    const first = 2 * at - (at % DIMENSIONS);
    half[at] = (vectors[first] as number) + (vectors[first + DIMENSIONS] as number);
  }
  return toUnitLength(half);
}

/** Gives the frame of the script that the middle of the sample matches, if one place stands out. */
function search(sample: Float32Array, script: Speech, from: number, to: number): number | undefined {
  const finds: { score: number; middle: number }[] = [];
  for (let start = from; start < to; start += SLAB) {
    const { scores, middles } = warpAnywhere(
      sample,
      halved(script, start, Math.min(to, start + SLAB + 2 * SAMPLE)),
    );
    for (const [end, score] of scores.entries())
      if (score > 0) finds.push({ score, middle: start + 2 * (middles[end] as number) });
  }
  const bestOf = (some: typeof finds): (typeof finds)[number] =>
    some.reduce((best, next) => (next.score > best.score ? next : best), { score: -1, middle: 0 });
  const best = bestOf(finds);
  const other = bestOf(finds.filter(({ middle }) => Math.abs(middle - best.middle) > SAMPLE / 2));
  return other.score > 0 && best.score - other.score > LEAST_LEAD ? best.middle : undefined;
}

/** For each frame of the script, the best mean likeness of a path that ends there, and where that path was half way. */
function warpAnywhere(
  sample: Float32Array,
  script: Float32Array,
): { scores: Float32Array; middles: Int32Array } {
  const [length, states] = [sample.length / DIMENSIONS, script.length / DIMENSIONS];
  const scores = new Float32Array(states);
  const middles = new Int32Array(states);
  const row = new Float64Array(states);
  for (let frame = 0; frame < length; frame++) {
    likenesses(sample, frame, script, 0, states, row);
    // From the end, so that each cell still finds the row before in those to its left.
    for (let state = states - 1; state >= 0; state--) {
      let from = state;
      let best = (scores[state] as number) - STEP_COST;
      if (state >= 1 && (scores[state - 1] as number) > best) {
        from = state - 1;
        best = scores[from] as number;
      }
      if (state >= 2 && (scores[state - 2] as number) - STEP_COST > best) {
        from = state - 2;
        best = (scores[from] as number) - STEP_COST;
      }
      scores[state] = best + (row[state] as number);
      middles[state] = 2 * frame <= length ? state : (middles[from] as number);
    }
  }
  return { scores: scores.map((score) => score / length), middles };
}

/** The longest run of anchors that go forwards through the script. The rest are mistakes, or passages read out of order. */
function inOrder(anchors: readonly Anchor[]): Anchor[] {
  const ends: number[] = [];
  const before = anchors.map(({ spoken }, index) => {
    const length = ends.findLastIndex((end) => (anchors[end] as Anchor).spoken + SAMPLE / 4 < spoken) + 1;
    const previous = ends[length - 1];
    if (spoken < (anchors[ends[length] ?? -1]?.spoken ?? Infinity)) ends[length] = index;
    return previous;
  });
  const run: Anchor[] = [];
  for (let index = ends.at(-1); index !== undefined; index = before[index])
    run.push(anchors[index] as Anchor);
  return run.reverse();
}

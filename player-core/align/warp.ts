import type { Break } from './script.ts';
import { DIMENSIONS, likeness, likenesses } from './speech-frames.ts';

/**
 * Dynamic time warping, as a search for the cheapest path. Each frame of the narration goes with one frame of the
 * script, or with none where the narrator says something else. Whole words of the script may be passed over.
 */

export interface Warping {
  readonly narration: Float32Array;
  /** For each frame of the narration, how many frames of pause came before it. */
  readonly pauses: Int32Array;
  readonly script: Float32Array;
  /** The first frame of each word in the script, the first being 0. Every word has at least one. */
  readonly starts: Int32Array;
  /** Before each word, and after the last. */
  readonly breaks: readonly Break[];
  /** For each word, whether the narrator may say it in another way, and at quite another length. */
  readonly variable: readonly boolean[];
  /** The likeness that speech outside the text is credited with. Matching must do better than that. */
  readonly chance: number;
  /** The script goes on beyond the narration, so the path may end at any word, at no cost. */
  readonly isOpenEnded?: boolean | undefined;
}

export const NO_FRAME = -1;

/** Costs are in units of likeness. This is for staying on a frame of the script, and for going on by one, two and three. */
const STEP_COSTS = [0.12, 0, 0.1, 0.4] as const;
/** These go by the strength of the break: to start other speech, to start or end a skip, and to go on with no pause. */
const EXTRA_COSTS = [7, 4, 2] as const;
const SKIP_COSTS = [7, 4, 1.5] as const;
const NO_PAUSE_COSTS = [0, 0, 1.5] as const;
/** A path with an open end pays nothing for the text that it leaves, so it pays more for passing over any, or it would pick among repeated words. */
const SKIPPED_FRAME_COST = { closed: 0.02, open: 0.15 };
/** For each frame of a pause, up to `LONGEST_PAUSE`: what it costs inside a word, and what it earns at a break. */
const PAUSE_IN_WORD_COST = 0.25;
const PAUSE_REWARDS = [0, 0.1, 0.15] as const;
const LONGEST_PAUSE = 16;
/** In a variable word, likeness counts for this share and chance for the rest. Its steps and pauses cost a share of the usual. */
const VARIABLE = { likeness: 0.6, costs: 0.4 };
/** The band: a word is not tried while every path into it costs this much more than the best. */
const BEAM = 25;

const FROM_BOUNDARY = 4;
/** Flags for each frame and boundary. */
const ENDS_SHORT = 1;
const EXTRA_GOES_ON = 2;
const AFTER_EXTRA = 4;
const SKIP_GOES_ON = 8;
const AFTER_SKIP = 16;

/** Gives the frame of the script for each frame of the narration. */
export function warp(warping: Warping): Int32Array {
  const search = new PathSearch(warping);
  for (let frame = 0; frame < warping.pauses.length; frame++) search.advance(frame);
  return search.traceBack();
}

class PathSearch {
  private readonly states: number;
  /** Where each word starts, and then the end. */
  private readonly edges: Int32Array;
  /** How each cell was reached, and each boundary between words. */
  private readonly steps: Uint8Array;
  private readonly flags: Uint8Array;
  /** The least cost of being at each frame of the script, and at any of each word. */
  private readonly costs: Float64Array;
  private readonly wordCosts: Float64Array;
  /** The cost of standing before each word: straight after the word before, in other speech, and in whatever way is cheapest. */
  private readonly ended: Float64Array;
  private readonly extra: Float64Array;
  private readonly ready: Float64Array;
  private readonly row: Float64Array;
  private readonly skippedFrameCost: number;
  private readonly beam: number;

  constructor(private readonly warping: Warping) {
    const { script, starts, pauses, chance } = warping;
    const unreached = (length: number): Float64Array => new Float64Array(length).fill(Infinity);
    this.states = script.length / DIMENSIONS;
    this.edges = Int32Array.of(...starts, this.states);
    this.steps = new Uint8Array(pauses.length * this.states);
    this.flags = new Uint8Array((pauses.length + 1) * this.edges.length);
    this.costs = unreached(this.states);
    this.row = unreached(this.states);
    this.wordCosts = unreached(starts.length);
    this.ended = unreached(this.edges.length).fill(0, 0, 1);
    this.extra = unreached(this.edges.length);
    this.ready = unreached(this.edges.length);
    this.skippedFrameCost = warping.isOpenEnded ? SKIPPED_FRAME_COST.open : SKIPPED_FRAME_COST.closed;
    // A path that has already paid for passing over words must not be dropped for that.
    this.beam =
      chance < 0 ? Infinity : BEAM + this.skippedFrameCost * Math.max(0, this.states - pauses.length / 2);
    this.settleBoundaries(0);
  }

  advance(frame: number): void {
    const { ended, extra, ready, wordCosts, flags, edges } = this;
    const { pauses, breaks, chance } = this.warping;
    const pause = Math.min(LONGEST_PAUSE, pauses[frame] as number);
    const row = (frame + 1) * edges.length;
    let cheapest = Infinity;
    for (let word = 0; word < edges.length; word++) {
      const opening = (ended[word] as number) + EXTRA_COSTS[breaks[word] as Break] * (pause > 0 ? 1 : 1.5);
      if ((extra[word] as number) <= opening) flags[row + word] = EXTRA_GOES_ON;
      extra[word] = Math.min(extra[word] as number, opening) - chance - (pause * PAUSE_REWARDS[2]) / 2;
      if (word < wordCosts.length) cheapest = Math.min(cheapest, wordCosts[word] as number);
    }
    ended.fill(Infinity);
    for (let word = 0; word < wordCosts.length; word++) {
      const strength = breaks[word] as Break;
      const entry =
        (ready[word] as number) + (pause > 0 ? -pause * PAUSE_REWARDS[strength] : NO_PAUSE_COSTS[strength]);
      if (Math.min(entry, wordCosts[word] as number) <= cheapest + this.beam) {
        this.advanceWord(frame, word, entry, pause);
      } else if (wordCosts[word] !== Infinity) {
        wordCosts[word] = Infinity;
        this.costs.fill(Infinity, edges[word], edges[word + 1]);
      }
    }
    this.settleBoundaries(row);
  }

  traceBack(): Int32Array {
    const { flags, steps, edges, states } = this;
    const path = new Int32Array(this.warping.pauses.length).fill(NO_FRAME);
    let row = path.length;
    let word = edges.length - 1;
    if (this.warping.isOpenEnded)
      word = this.ready.indexOf(this.ready.reduce((least, cost) => Math.min(least, cost)));
    const has = (flag: number): boolean => ((flags[row * edges.length + word] as number) & flag) !== 0;
    while (row > 0) {
      for (let isSkipping = has(AFTER_SKIP); isSkipping && word > 0; isSkipping = has(SKIP_GOES_ON))
        word -= 1;
      for (let isExtra = has(AFTER_EXTRA); isExtra && row > 0; row--) isExtra = has(EXTRA_GOES_ON);
      if (row === 0 || word === 0) break;
      let state = (edges[word] as number) - (has(ENDS_SHORT) ? 2 : 1);
      for (let step = 0; step !== FROM_BOUNDARY && row > 0; state -= step) {
        path[--row] = state;
        step = steps[row * states + state] as number;
      }
      word -= 1;
    }
    return path;
  }

  /** It works from the end of the word, so that each cell still finds the frame before in those to its left. */
  private advanceWord(frame: number, word: number, entry: number, pause: number): void {
    const { costs, steps, row } = this;
    const first = this.edges[word] as number;
    const last = (this.edges[word + 1] as number) - 1;
    likenesses(this.warping.narration, frame, this.warping.script, first, last + 1, row);
    const isVariable = this.warping.variable[word] === true;
    const costShare = isVariable ? VARIABLE.costs : 1;
    const likenessShare = isVariable ? VARIABLE.likeness : 1;
    const credit = (1 - likenessShare) * this.warping.chance;
    const pauseCost = pause * PAUSE_IN_WORD_COST * costShare * costShare;
    let cheapest = Infinity;
    for (let state = last; state >= first; state--) {
      let best = Infinity;
      let taken = 0;
      for (let step = 0; step <= 3 && state - step >= first; step++) {
        const cost = (costs[state - step] as number) + costShare * (STEP_COSTS[step] as number) + pauseCost;
        if (cost >= best) continue;
        best = cost;
        taken = step;
      }
      if (state - first <= 1 && entry + (state - first) * STEP_COSTS[2] < best) {
        best = entry + (state - first) * STEP_COSTS[2];
        taken = FROM_BOUNDARY;
      }
      costs[state] = best - likenessShare * (row[state] as number) - credit;
      steps[frame * this.states + state] = taken;
      if (best < cheapest) cheapest = best;
    }
    const short = last > first ? (costs[last - 1] as number) + STEP_COSTS[2] : Infinity;
    if (short < (costs[last] as number))
      (this.flags[(frame + 1) * this.edges.length + word + 1] as number) |= ENDS_SHORT;
    this.ended[word + 1] = Math.min(short, costs[last] as number);
    this.wordCosts[word] = cheapest;
  }

  private settleBoundaries(row: number): void {
    const { ended, extra, ready, flags, edges } = this;
    let skipping = Infinity;
    for (let word = 0; word < edges.length; word++) {
      const edge = SKIP_COSTS[this.warping.breaks[word] as Break];
      const isAfterExtra = (extra[word] as number) < (ended[word] as number);
      const direct = Math.min(extra[word] as number, ended[word] as number);
      const isAfterSkip = skipping + edge < direct;
      const goesOn = skipping < direct + edge;
      ready[word] = isAfterSkip ? skipping + edge : direct;
      (flags[row + word] as number) |=
        (isAfterExtra ? AFTER_EXTRA : 0) | (isAfterSkip ? AFTER_SKIP : 0) | (goesOn ? SKIP_GOES_ON : 0);
      if (word + 1 < edges.length)
        skipping =
          (goesOn ? skipping : direct + edge) +
          this.skippedFrameCost * ((edges[word + 1] as number) - (edges[word] as number));
    }
  }
}

/** How well each frame matches along a path, less the cost of its step. It is 0 outside the script. */
export function gainsAlong({ narration, script }: Warping, path: Int32Array): Float64Array {
  return Float64Array.from(path, (state, frame) => {
    if (state === NO_FRAME) return 0;
    const cost = STEP_COSTS[state - (path[frame - 1] ?? -Infinity)] ?? 0;
    return likeness(narration, frame * DIMENSIONS, script, state * DIMENSIONS) - cost;
  });
}

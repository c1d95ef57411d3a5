import {
  choleskyFactor,
  type Matrix,
  singularPairs,
  solveLower,
  solveUpper,
  transposed,
  zeroMatrix,
} from './matrix.ts';
import { DIMENSIONS, toUnitLength } from './speech-frames.ts';
import { NO_FRAME } from './warp.ts';

/** A frame, and the frames three steps before and after it. */
const CONTEXT = [-3, 0, 3];
const INPUTS = CONTEXT.length * DIMENSIONS;
/** Until it has heard many times this many frames, the map stays near to changing nothing. */
const PRIOR = 12;
const MOST_FRAMES = 12_000;
/** Solving takes as long as matching a sentence, so it waits until the frames have grown by this factor. */
const GROWTH_TO_SOLVE = 1.2;

/** For each input, its weight in each dimension of the space that the two voices share. */
interface Projections {
  readonly narration: Matrix;
  readonly script: Matrix;
}

/**
 * Learns what one narrator's sounds have in common with those of the built-in voice, by canonical correlation analysis
 * of frames that are known to match. Speech that has been through it tells right text from wrong far more sharply.
 */
export class VoiceMap {
  private readonly narrationProducts = zeroMatrix(INPUTS, INPUTS);
  private readonly scriptProducts = zeroMatrix(INPUTS, INPUTS);
  private readonly crossProducts = zeroMatrix(INPUTS, INPUTS);
  private gathered = 0;
  private projections: Projections | undefined;
  /** How many frames the present projections were worked out from. */
  frames = 0;

  /** `path` gives the frame of the script for each frame of the narration. Neither has been through the map. */
  learn(narration: Float32Array, script: Float32Array, path: Int32Array): void {
    const heard = new Float64Array(INPUTS);
    const spoken = new Float64Array(INPUTS);
    for (const [frame, state] of path.entries()) {
      if (state === NO_FRAME || this.gathered >= MOST_FRAMES) continue;
      gather(narration, frame, heard);
      gather(script, state, spoken);
      for (let row = 0; row < INPUTS; row++) {
        addScaled(this.narrationProducts[row] as Float64Array, heard, heard[row] as number, row + 1);
        addScaled(this.scriptProducts[row] as Float64Array, spoken, spoken[row] as number, row + 1);
        addScaled(this.crossProducts[row] as Float64Array, spoken, heard[row] as number, INPUTS);
      }
      this.gathered += 1;
    }
    if (this.gathered <= GROWTH_TO_SOLVE * this.frames) return;
    this.projections = this.solve();
    this.frames = this.gathered;
  }

  mapNarration(vectors: Float32Array): Float32Array {
    return this.projections ? project(vectors, this.projections.narration) : vectors;
  }

  mapScript(vectors: Float32Array): Float32Array {
    return this.projections ? project(vectors, this.projections.script) : vectors;
  }

  private solve(): Projections {
    const narration = choleskyFactor(withDiagonal(this.narrationProducts, () => PRIOR));
    const script = choleskyFactor(withDiagonal(this.scriptProducts, () => PRIOR));
    const isOwnFrame = (input: number): boolean => CONTEXT[Math.floor(input / DIMENSIONS)] === 0;
    const cross = withDiagonal(this.crossProducts, (input) => (isOwnFrame(input) ? PRIOR / 2 : 0));
    const halfWhitened = transposed(cross.map((row) => solveLower(script, row)));
    const whitened = transposed(halfWhitened.map((column) => solveLower(narration, column)));
    const pairs = singularPairs(whitened).slice(0, DIMENSIONS);
    const weighted = (direction: Float64Array, correlation: number): Float64Array =>
      direction.map((entry) => entry * Math.sqrt(correlation));
    return {
      narration: transposed(pairs.map(({ left, value }) => weighted(solveUpper(narration, left), value))),
      script: transposed(pairs.map(({ right, value }) => weighted(solveUpper(script, right), value))),
    };
  }
}

function withDiagonal(matrix: Matrix, addedAt: (index: number) => number): Matrix {
  return matrix.map((row, index) => row.map((value, at) => (at === index ? value + addedAt(index) : value)));
}

function addScaled(sums: Float64Array, values: Float64Array, factor: number, length: number): void {
  for (let at = 0; at < length; at++) (sums[at] as number) += factor * (values[at] as number);
}

function project(vectors: Float32Array, weights: Matrix): Float32Array {
  const mapped = new Float32Array(vectors.length);
  const input = new Float64Array(INPUTS);
  const output = new Float64Array(DIMENSIONS);
  for (let frame = 0; frame * DIMENSIONS < vectors.length; frame++) {
    gather(vectors, frame, input);
    output.fill(0);
    for (let row = 0; row < INPUTS; row++)
      addScaled(output, weights[row] as Float64Array, input[row] as number, DIMENSIONS);
    mapped.set(output, frame * DIMENSIONS);
  }
  return toUnitLength(mapped);
}

function gather(vectors: Float32Array, frame: number, input: Float64Array): void {
  const last = vectors.length / DIMENSIONS - 1;
  for (let slot = 0; slot < CONTEXT.length; slot++) {
    const start = Math.max(0, Math.min(last, frame + (CONTEXT[slot] as number))) * DIMENSIONS;
    for (let at = 0; at < DIMENSIONS; at++) input[slot * DIMENSIONS + at] = vectors[start + at] as number;
  }
}

import { DIMENSIONS, toUnitLength } from './speech-frames.ts';
import { NO_FRAME } from './warp.ts';

/** A frame, and the frames two steps before and after it. */
const CONTEXT = [-2, 0, 2];
const INPUTS = CONTEXT.length * DIMENSIONS;
/** Until it has heard about this many frames, the map stays near to changing nothing. */
const PRIOR = 12;
const MOST_FRAMES = 12_000;

/**
 * Learns how one narrator's sounds differ from those of the built-in voice, by linear regression on frames that are
 * known to match. Narration that has been through it tells right text from wrong far more sharply.
 */
export class VoiceMap {
  private readonly inputs = new Float64Array(INPUTS * INPUTS);
  private readonly outputs = new Float64Array(INPUTS * DIMENSIONS);
  private weights: Float64Array | undefined;
  frames = 0;

  get isFull(): boolean {
    return this.frames >= MOST_FRAMES;
  }

  /** `path` gives the frame of the script for each frame of the narration, which has not been through the map. */
  learn(narration: Float32Array, script: Float32Array, path: Int32Array): void {
    const input = new Float64Array(INPUTS);
    for (const [frame, state] of path.entries()) {
      if (state === NO_FRAME || this.isFull) continue;
      gather(narration, frame, input);
      for (let row = 0; row < INPUTS; row++) {
        const value = input[row] as number;
        for (let column = 0; column <= row; column++)
          (this.inputs[row * INPUTS + column] as number) += value * (input[column] as number);
        for (let at = 0; at < DIMENSIONS; at++)
          (this.outputs[row * DIMENSIONS + at] as number) +=
            value * (script[state * DIMENSIONS + at] as number);
      }
      this.frames += 1;
      this.weights = undefined;
    }
  }

  apply(narration: Float32Array): Float32Array {
    this.weights ??= this.solve();
    const { weights } = this;
    const mapped = new Float32Array(narration.length);
    const [input, output] = [new Float64Array(INPUTS), new Float64Array(DIMENSIONS)];
    for (let frame = 0; frame * DIMENSIONS < narration.length; frame++) {
      gather(narration, frame, input);
      output.fill(0);
      for (let row = 0; row < INPUTS; row++) {
        const value = input[row] as number;
        for (let at = 0; at < DIMENSIONS; at++)
          (output[at] as number) += value * (weights[row * DIMENSIONS + at] as number);
      }
      mapped.set(output, frame * DIMENSIONS);
    }
    return toUnitLength(mapped);
  }

  /** Ridge regression towards the identity, by Cholesky's method. */
  private solve(): Float64Array {
    const [lower, weights] = [this.inputs.slice(), this.outputs.slice()];
    const at = (row: number, column: number): number => lower[row * INPUTS + column] as number;
    for (let dimension = 0; dimension < DIMENSIONS; dimension++)
      (weights[(CONTEXT.indexOf(0) * DIMENSIONS + dimension) * DIMENSIONS + dimension] as number) +=
        PRIOR / 2;
    for (let row = 0; row < INPUTS; row++) {
      for (let column = 0; column <= row; column++) {
        let sum = at(row, column) + (row === column ? PRIOR : 0);
        for (let inner = 0; inner < column; inner++) sum -= at(row, inner) * at(column, inner);
        lower[row * INPUTS + column] = row === column ? Math.sqrt(sum) : sum / at(column, column);
      }
    }
    const substitute = (row: number, other: number, factor: number): void => {
      for (let out = 0; out < DIMENSIONS; out++)
        (weights[row * DIMENSIONS + out] as number) -= factor * (weights[other * DIMENSIONS + out] as number);
    };
    for (let row = 0; row < INPUTS; row++) {
      for (let other = 0; other < row; other++) substitute(row, other, at(row, other));
      substitute(row, row, 1 - 1 / at(row, row));
    }
    for (let row = INPUTS - 1; row >= 0; row--) {
      for (let other = row + 1; other < INPUTS; other++) substitute(row, other, at(other, row));
      substitute(row, row, 1 - 1 / at(row, row));
    }
    return weights;
  }
}

function gather(narration: Float32Array, frame: number, input: Float64Array): void {
  const last = narration.length / DIMENSIONS - 1;
  for (let slot = 0; slot < CONTEXT.length; slot++) {
    const start = Math.max(0, Math.min(last, frame + (CONTEXT[slot] as number))) * DIMENSIONS;
    for (let at = 0; at < DIMENSIONS; at++) input[slot * DIMENSIONS + at] = narration[start + at] as number;
  }
}

/** The little linear algebra that learning a voice needs. A matrix is a list of its rows. */
export type Matrix = Float64Array[];

/** Jacobi's method has settled long before this many sweeps. */
const MOST_SWEEPS = 12;
const NEGLIGIBLE = 1e-5;

export function zeroMatrix(rows: number, columns: number): Matrix {
  return Array.from({ length: rows }, () => new Float64Array(columns));
}

export function transposed(matrix: Matrix): Matrix {
  return Array.from(matrix[0] ?? [], (_, column) =>
    Float64Array.from(matrix, (row) => row[column] as number),
  );
}

function dot(one: Float64Array, other: Float64Array, length = one.length): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += (one[at] as number) * (other[at] as number);
  return sum;
}

/** The lower triangle L for which L times its transpose is the matrix. Only the matrix's lower triangle is read. */
export function choleskyFactor(matrix: Matrix): Matrix {
  const lower = zeroMatrix(matrix.length, matrix.length);
  for (const [row, values] of lower.entries()) {
    for (let column = 0; column <= row; column++) {
      const above = lower[column] as Float64Array;
      const rest = (matrix[row]?.[column] as number) - dot(values, above, column);
      values[column] = row === column ? Math.sqrt(rest) : rest / (above[column] as number);
    }
  }
  return lower;
}

/** The x for which L x is the vector. */
export function solveLower(lower: Matrix, vector: Float64Array): Float64Array {
  const solution = new Float64Array(vector.length);
  for (const [row, values] of lower.entries())
    solution[row] = ((vector[row] as number) - dot(values, solution, row)) / (values[row] as number);
  return solution;
}

/** The x for which the transpose of L, times x, is the vector. */
export function solveUpper(lower: Matrix, vector: Float64Array): Float64Array {
  const solution = vector.slice();
  for (let row = lower.length - 1; row >= 0; row--) {
    const values = lower[row] as Float64Array;
    const value = (solution[row] as number) / (values[row] as number);
    solution[row] = value;
    for (let at = 0; at < row; at++) (solution[at] as number) -= value * (values[at] as number);
  }
  return solution;
}

export interface SingularPair {
  readonly value: number;
  /** Both have unit length. `left` has an entry for each row of the matrix, and `right` for each column. */
  readonly left: Float64Array;
  readonly right: Float64Array;
}

/** The singular value decomposition, largest value first, by one-sided Jacobi rotations. */
export function singularPairs(matrix: Matrix): SingularPair[] {
  const pairs = matrix.map((row, index) => ({
    left: Float64Array.from(matrix, (_, at) => Number(at === index)),
    right: row.slice(),
  }));
  for (let sweep = 0, isSettled = false; sweep < MOST_SWEEPS && !isSettled; sweep++) {
    isSettled = true;
    for (const [index, one] of pairs.entries()) {
      for (const other of pairs.slice(index + 1)) {
        const overlap = dot(one.right, other.right);
        if (Math.abs(overlap) < NEGLIGIBLE) continue;
        isSettled = false;
        const angle = Math.atan2(2 * overlap, dot(one.right, one.right) - dot(other.right, other.right)) / 2;
        rotate(one.right, other.right, angle);
        rotate(one.left, other.left, angle);
      }
    }
  }
  return pairs
    .map(({ left, right }) => {
      const value = Math.sqrt(dot(right, right));
      return { value, left, right: right.map((entry) => entry / (value || 1)) };
    })
    .sort((one, other) => other.value - one.value);
}

function rotate(one: Float64Array, other: Float64Array, angle: number): void {
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  for (let at = 0; at < one.length; at++) {
    const first = one[at] as number;
    const second = other[at] as number;
    one[at] = cosine * first + sine * second;
    other[at] = cosine * second - sine * first;
  }
}

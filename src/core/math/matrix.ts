export type Rows = readonly (readonly number[])[];

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addMultiple(target: Float64Array, factor: number, source: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
  return target;
}

/** The row vector times the matrix. Zeros in the vector cost nothing. */
export function rowTimes(vector: ArrayLike<number>, matrix: readonly ArrayLike<number>[]): Float64Array {
  const product = new Float64Array(matrix[0].length);
  for (let i = 0; i < vector.length; i++) {
    const factor = vector[i];
    const row = matrix[i];
    if (factor !== 0) for (let j = 0; j < product.length; j++) product[j] += factor * row[j];
  }
  return product;
}

/** The matrix times the column vector. */
export function timesColumn(matrix: readonly ArrayLike<number>[], vector: ArrayLike<number>): Float64Array {
  return Float64Array.from(matrix, (row) => dot(row, vector));
}

/**
 * A Markov chain that ends. The diagonal of its sub-generator T is left out, since it follows from the rest and would
 * round a small exit rate away.
 */
export interface AbsorbingChain {
  /** Rates from state to state, with zeros on the diagonal. */
  readonly moves: Rows;
  readonly exits: readonly number[];
}

/** The chain of a sub-generator. A row sum that is 0 but for rounding means no exit. */
export function absorbingChain(rates: Rows): AbsorbingChain {
  const moves = rates.map((row, i) => row.map((rate, j) => (i === j ? 0 : rate)));
  const exits = moves.map((row, i) => {
    const exit = -rates[i][i] - row.reduce((sum, rate) => sum + rate, 0);
    return exit > -4 * Number.EPSILON * rates[i][i] ? exit : 0;
  });
  return { moves, exits };
}

/** The rate at which each state is left. */
export function leavingRates({ moves, exits }: AbsorbingChain): number[] {
  return moves.map((row, i) => row.reduce((sum, rate) => sum + rate, exits[i]));
}

/**
 * Multiplication by (-T - shift I)⁻¹, or undefined where the shift has reached the chain's rate of decay. Pivots are
 * taken from row sums (Grassmann, Taksar and Heyman 1985), so nothing is subtracted for a shift up to 0 and rates of any
 * spread keep their digits.
 */
export function resolvent(
  chain: AbsorbingChain,
  shift: number,
): ((right: ArrayLike<number>) => Float64Array) | undefined {
  const size = chain.exits.length;
  const factors = chain.moves.map((row) => Float64Array.from(row));
  const sums = chain.exits.map((exit) => exit - shift);
  for (let k = 0; k < size; k++) {
    const pivotRow = factors[k];
    let pivot = sums[k];
    for (let j = k + 1; j < size; j++) pivot += pivotRow[j];
    if (!(pivot > 0)) return undefined;
    pivotRow[k] = pivot;
    for (let i = k + 1; i < size; i++) {
      const row = factors[i];
      if (row[k] === 0) continue;
      row[k] /= pivot;
      sums[i] += row[k] * sums[k];
      for (let j = k + 1; j < size; j++) row[j] += row[k] * pivotRow[j];
    }
  }
  return (right) => {
    const x = Float64Array.from(right);
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) x[i] += factors[i][j] * x[j];
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) x[i] += factors[i][j] * x[j];
      x[i] /= factors[i][i];
    }
    return x;
  };
}

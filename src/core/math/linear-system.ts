import { addProduct, type Block } from './dense-product.js';

/** Up to this many columns, plain loops beat a product of blocks. */
const NARROW = 12;
const SMALL_SYSTEM = 40;

/**
 * Solves A x = b by elimination with partial pivoting, overwriting `matrix` (row by row) and leaving x in `vector`.
 * It works in place on flat arrays because the solvers call it in their inner loops.
 */
export function solveInPlace(matrix: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  if (size <= SMALL_SYSTEM) eliminateNarrow(matrix, vector, 0, size);
  else eliminate(matrix, vector, 0, size);
  for (let row = size - 1; row >= 0; row--) {
    let sum = vector[row];
    for (let k = row + 1; k < size; k++) sum -= matrix[row * size + k] * vector[k];
    vector[row] = sum / matrix[row * size + row];
  }
}

/** Turns the columns [from, to) into their LU factors by halves (Toledo 1997), so that most work is in products. */
function eliminate(matrix: Float64Array, vector: Float64Array, from: number, to: number): void {
  if (to - from <= NARROW) {
    eliminateNarrow(matrix, vector, from, to);
    return;
  }
  const size = vector.length;
  const middle = middleOf(from, to);
  eliminate(matrix, vector, from, middle);
  substitute(matrix, size, from, middle, middle, to);
  subtractPivotRows(matrix, size, from, middle, size, middle, to);
  eliminate(matrix, vector, middle, to);
}

function middleOf(from: number, to: number): number {
  return from + NARROW * Math.ceil((to - from) / (2 * NARROW));
}

function eliminateNarrow(matrix: Float64Array, vector: Float64Array, from: number, to: number): void {
  const size = vector.length;
  for (let column = from; column < to; column++) {
    let pivot = column;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(matrix[row * size + column]) > Math.abs(matrix[pivot * size + column])) pivot = row;
    }
    const top = column * size;
    if (pivot !== column) {
      for (let k = 0; k < size; k++) swap(matrix, top + k, pivot * size + k);
      swap(vector, column, pivot);
    }
    for (let row = column + 1; row < size; row++) {
      const start = row * size;
      const factor = matrix[start + column] / matrix[top + column];
      matrix[start + column] = factor;
      if (factor === 0) continue;
      for (let k = column + 1; k < to; k++) matrix[start + k] -= factor * matrix[top + k];
      vector[row] -= factor * vector[column];
    }
  }
}

/** Repeats the elimination among the rows [from, to) in the columns [left, right). */
function substitute(matrix: Float64Array, size: number, from: number, to: number, left: number, right: number): void {
  if (to - from > NARROW) {
    const middle = middleOf(from, to);
    substitute(matrix, size, from, middle, left, right);
    subtractPivotRows(matrix, size, from, middle, to, left, right);
    substitute(matrix, size, middle, to, left, right);
    return;
  }
  for (let row = from + 1; row < to; row++) {
    for (let pivot = from; pivot < row; pivot++) {
      const factor = matrix[row * size + pivot];
      if (factor !== 0) for (let k = left; k < right; k++) matrix[row * size + k] -= factor * matrix[pivot * size + k];
    }
  }
}

/** Subtracts the multiples of the rows [from, middle) from the rows [middle, to), in the columns [left, right). */
function subtractPivotRows(
  matrix: Float64Array,
  size: number,
  from: number,
  middle: number,
  to: number,
  left: number,
  right: number,
): void {
  const at = (row: number, column: number): Block => ({ values: matrix, start: row * size + column, stride: size });
  addProduct(at(middle, left), -1, at(middle, from), at(from, left), to - middle, middle - from, right - left);
}

function swap(values: Float64Array, i: number, j: number): void {
  const kept = values[i];
  values[i] = values[j];
  values[j] = kept;
}

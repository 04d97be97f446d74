/**
 * Solves A x = b by elimination with partial pivoting, overwriting `matrix` (row by row) and leaving x in `vector`.
 * It works in place on flat arrays because the solvers call it in their inner loops.
 */
export function solveInPlace(matrix: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(matrix[row * size + column]) > Math.abs(matrix[pivot * size + column])) pivot = row;
    }
    const top = column * size;
    if (pivot !== column) {
      for (let k = column; k < size; k++) swap(matrix, top + k, pivot * size + k);
      swap(vector, column, pivot);
    }
    for (let row = column + 1; row < size; row++) {
      const start = row * size;
      const factor = matrix[start + column] / matrix[top + column];
      if (factor === 0) continue;
      for (let k = column + 1; k < size; k++) matrix[start + k] -= factor * matrix[top + k];
      vector[row] -= factor * vector[column];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    let sum = vector[row];
    for (let k = row + 1; k < size; k++) sum -= matrix[row * size + k] * vector[k];
    vector[row] = sum / matrix[row * size + row];
  }
}

function swap(values: Float64Array, i: number, j: number): void {
  const kept = values[i];
  values[i] = values[j];
  values[j] = kept;
}

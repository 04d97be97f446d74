import { addProduct, type Block, denseProduct, type Payer } from './dense-product.js';

/** The inverse of a small matrix stored row by row, by Gauss-Jordan elimination with partial pivoting. */
export function inverse(matrix: Float64Array): Float64Array {
  const size = Math.round(Math.sqrt(matrix.length));
  const rows = Array.from({ length: size }, (_, i) => {
    const row = new Float64Array(2 * size);
    row.set(matrix.subarray(i * size, (i + 1) * size));
    row[size + i] = 1;
    return row;
  });
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let i = column + 1; i < size; i++) if (Math.abs(rows[i][column]) > Math.abs(rows[best][column])) best = i;
    const pivotRow = rows[best];
    rows[best] = rows[column];
    rows[column] = pivotRow;
    const pivot = pivotRow[column];
    for (let k = column; k < 2 * size; k++) pivotRow[k] /= pivot;
    for (const row of rows) {
      const factor = row[column];
      if (row !== pivotRow) for (let k = column; k < 2 * size; k++) row[k] -= factor * pivotRow[k];
    }
  }
  const result = new Float64Array(size * size);
  for (const [i, row] of rows.entries()) result.set(row.subarray(size), i * size);
  return result;
}

/**
 * Solves A X = B, overwriting both and leaving X in `right`. Rows are exchanged only within the diagonal blocks, so the
 * blocks of X may differ by hundreds of orders of magnitude and each still keeps its digits.
 */
export function solveByBlocks(matrix: Float64Array, right: Float64Array, blockSize: number, work: Payer): void {
  const size = Math.round(Math.sqrt(matrix.length));
  const columns = right.length / size;
  const inMatrix = (row: number, column: number): Block => ({
    values: matrix,
    start: row * size + column,
    stride: size,
  });
  const inRight = (row: number): Block => ({ values: right, start: row * columns, stride: columns });
  for (let from = 0; from < size; from += blockSize) {
    const to = from + blockSize;
    const pivot = inverse(copyOf(inMatrix(from, from), blockSize, blockSize));
    work.spend(blockSize * (4 * blockSize ** 2 + (4 + blockSize / 2) * (size - to + columns)));
    const width = lastColumn(matrix, size, from, to) - to;
    multiplyInPlace(pivot, inMatrix(from, to), blockSize, width);
    multiplyInPlace(pivot, inRight(from), blockSize, columns);
    work.spend(addProduct(inMatrix(to, to), -1, inMatrix(to, from), inMatrix(from, to), size - to, blockSize, width));
    work.spend(addProduct(inRight(to), -1, inMatrix(to, from), inRight(from), size - to, blockSize, columns));
  }
  for (let from = size - blockSize; from > 0; from -= blockSize) {
    work.spend(addProduct(inRight(0), -1, inMatrix(0, from), inRight(from), from, blockSize, columns));
  }
}

/** The column from which the rows [from, to) hold only zeros, and at least `to`. */
function lastColumn(matrix: Float64Array, size: number, from: number, to: number): number {
  let end = to;
  for (let row = from; row < to; row++) {
    let column = size;
    while (column > end && matrix[row * size + column - 1] === 0) column--;
    end = column;
  }
  return end;
}

function copyOf({ values, start, stride }: Block, rows: number, columns: number): Float64Array {
  const copy = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++)
    copy.set(values.subarray(start + i * stride, start + i * stride + columns), i * columns);
  return copy;
}

function multiplyInPlace(factor: Float64Array, block: Block, rows: number, columns: number): void {
  if (columns === 0) return;
  const product = denseProduct(factor, copyOf(block, rows, columns), rows);
  for (let i = 0; i < rows; i++) {
    block.values.set(product.subarray(i * columns, (i + 1) * columns), block.start + i * block.stride);
  }
}

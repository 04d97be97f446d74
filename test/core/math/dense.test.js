import t from 'tap';
import { denseProduct } from '#core/math/dense-product';
import { solveInPlace } from '#core/math/linear-system';
import { createRandom } from '#core/math/random';

const random = createRandom(1);

/** Small whole numbers, so that every product is exact. */
function matrixOf(rows, columns, isKept = () => true) {
  return Float64Array.from({ length: rows * columns }, (_, i) =>
    isKept(Math.floor(i / columns), i % columns) ? Math.floor(19 * random.uniform()) - 9 : 0,
  );
}

function plainProduct(left, right, inner) {
  const columns = right.length / inner;
  return Float64Array.from({ length: (left.length / inner) * columns }, (_, i) => {
    let sum = 0;
    for (let k = 0; k < inner; k++)
      sum += left[Math.floor(i / columns) * inner + k] * right[k * columns + (i % columns)];
    return sum;
  });
}

const SHAPES = {
  full: () => true,
  triangular: (row, column) => column >= row,
  banded: (row, column) => Math.abs(row - column) < 20,
};

t.test('multiplies matrices of any size, across the edges of tiles and strips', async (t) => {
  for (const [name, isKept] of Object.entries(SHAPES)) {
    for (const [rows, inner, columns] of [
      [1, 1, 1],
      [2, 5, 3],
      [7, 257, 4],
      [33, 300, 197],
    ]) {
      const [left, right] = [matrixOf(rows, inner, isKept), matrixOf(inner, columns, isKept)];
      const expected = plainProduct(left, right, inner);
      const product = denseProduct(left, right, inner);
      t.ok(
        expected.every((value, i) => value === product[i]),
        `${name} ${rows} × ${inner} × ${columns}`,
      );
    }
  }
});

t.test('recovers a known solution, where every column needs a pivot', async (t) => {
  for (const name of ['full', 'banded']) {
    for (const size of [5, 40, 41, 97, 550]) {
      const matrix = matrixOf(size, size, (row, column) => row !== column && SHAPES[name](row, column));
      const solution = matrixOf(size, 1);
      const vector = plainProduct(matrix, solution, size);
      solveInPlace(matrix, vector);
      t.ok(
        solution.every((value, i) => Math.abs(value - vector[i]) < 1e-9),
        `${name} ${size}`,
      );
    }
  }
});

import { addMultiple, dot } from './matrix.js';

/**
 * An x with `multiply(x)` near `right`, by Saad and Schultz's GMRES. It stops once the residual has shrunk by the
 * factor `reduction`, or after `maxSteps`. `multiply` gives a new array.
 */
export function gmres(
  multiply: (x: Float64Array) => Float64Array,
  right: Float64Array,
  reduction: number,
  maxSteps: number,
): Float64Array {
  const solution = new Float64Array(right.length);
  const norm = Math.sqrt(dot(right, right));
  if (!(norm > 0 && norm < Infinity)) return solution;
  const basis: Float64Array[] = [right.map((value) => value / norm)];
  const columns: number[][] = [];
  const rotations: [number, number][] = [];
  const target = [norm];
  for (let step = 0; step < maxSteps && Math.abs(target[step]) > reduction * norm; step++) {
    const next = multiply(basis[step]);
    const column = basis.map((vector) => {
      const overlap = dot(vector, next);
      addMultiple(next, -overlap, vector);
      return overlap;
    });
    const length = Math.sqrt(dot(next, next));
    rotations.forEach(([cos, sin], i) => {
      [column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]];
    });
    const pivot = Math.hypot(column[step], length);
    if (!(pivot > 0 && pivot < Infinity)) break;
    const [cos, sin] = [column[step] / pivot, length / pivot];
    rotations.push([cos, sin]);
    column[step] = pivot;
    columns.push(column);
    [target[step], target[step + 1]] = [cos * target[step], -sin * target[step]];
    basis.push(next.map((value) => value / length));
  }
  for (let step = columns.length - 1; step >= 0; step--) {
    const factor = target[step] / columns[step][step];
    for (let i = 0; i < step; i++) target[i] -= factor * columns[step][i];
    addMultiple(solution, factor, basis[step]);
  }
  return solution;
}

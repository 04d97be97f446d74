import { gaussLegendre } from '../math/quadrature.js';

// Throughout this folder Lₘ(s) = Pₘ(2s - 1) is the Legendre polynomial on [0, 1]: Lₘ(0) = (-1)ᵐ, Lₘ(1) = 1.
const MOST_TERMS = 64;
const RISE = Float64Array.from({ length: MOST_TERMS }, (_, m) => (2 * m + 1) / (m + 1));
const FALL = Float64Array.from({ length: MOST_TERMS }, (_, m) => m / (m + 1));

/** Adds weight · Lₘ(s) to `out[offset + m]` for every m below `count`. */
export function addLegendre(s: number, weight: number, out: Float64Array, count: number, offset: number = 0): void {
  const x = 2 * s - 1;
  let before = 0;
  let value = weight;
  for (let m = 0; m < count; m++) {
    out[offset + m] += value;
    const next = RISE[m] * x * value - FALL[m] * before;
    before = value;
    value = next;
  }
}

/** Σ coefficients[offset + m] · Lₘ(s) over every m below `count`. */
export function legendreSeries(s: number, coefficients: Float64Array, count: number, offset: number = 0): number {
  const x = 2 * s - 1;
  let before = 0;
  let value = 1;
  let sum = 0;
  for (let m = 0; m < count; m++) {
    sum += coefficients[offset + m] * value;
    const next = RISE[m] * x * value - FALL[m] * before;
    before = value;
    value = next;
  }
  return sum;
}

const projections = new Map<number, Float64Array>();

/** Row i holds wᵢ (2m + 1) Lₘ(sᵢ) for the Gauss rule of this size: it takes values at the nodes to coefficients. */
export function gaussProjection(size: number): Float64Array {
  const known = projections.get(size);
  if (known) return known;
  const { nodes, weights } = gaussLegendre(size);
  const table = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    addLegendre(nodes[i], weights[i], table, size, i * size);
    for (let m = 0; m < size; m++) table[i * size + m] *= 2 * m + 1;
  }
  projections.set(size, table);
  return table;
}

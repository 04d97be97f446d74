import { gaussLegendre } from '../../math/quadrature.js';

/** Legendre coefficients that a function keeps on each panel. */
export const MODES = 12;
/** Moments of a law that the product of two such functions needs. */
export const MOMENTS = 2 * MODES;

const RISE = Float64Array.from({ length: MOMENTS }, (_, n) => (2 * n - 1) / n);
const FALL = Float64Array.from({ length: MOMENTS }, (_, n) => (n - 1) / n);

/** Adds `weight` times the first `count` Legendre polynomials of [0, 1], at `position`, to `out` from `offset` on. */
export function addLegendre(position: number, weight: number, count: number, out: Float64Array, offset: number): void {
  const x = 2 * position - 1;
  let previous = weight;
  let current = weight * x;
  out[offset] += previous;
  out[offset + 1] += current;
  for (let n = 2; n < count; n++) {
    const next = RISE[n] * x * current - FALL[n] * previous;
    out[offset + n] += next;
    previous = current;
    current = next;
  }
}

/** The Legendre series on [0, 1] with these coefficients, at `position`. */
export function legendreSeries(coefficients: Float64Array, position: number): number {
  const x = 2 * position - 1;
  let previous = 1;
  let current = x;
  let sum = coefficients[0] + coefficients[1] * x;
  for (let n = 2; n < coefficients.length; n++) {
    const next = RISE[n] * x * current - FALL[n] * previous;
    sum += coefficients[n] * next;
    previous = current;
    current = next;
  }
  return sum;
}

/** The first `count` Legendre coefficients of `f` on [0, 1], by the Gauss rule with as many nodes. */
export function project(f: (position: number) => number, count: number): Float64Array {
  const { nodes, weights } = gaussLegendre(count);
  const coefficients = new Float64Array(count);
  for (let i = 0; i < count; i++) addLegendre(nodes[i], weights[i] * f(nodes[i]), count, coefficients, 0);
  for (let n = 0; n < count; n++) coefficients[n] *= 2 * n + 1;
  return coefficients;
}

/** Weights at the Gauss nodes of [0, 1] that have the first `count` of these Legendre moments. */
export function weightsWithMoments(moments: Float64Array, count: number): Float64Array {
  const { nodes, weights } = gaussLegendre(count);
  const series = new Float64Array(count);
  for (let n = 0; n < count; n++) series[n] = (2 * n + 1) * moments[n];
  const result = new Float64Array(count);
  for (let i = 0; i < count; i++) result[i] = weights[i] * legendreSeries(series, nodes[i]);
  return result;
}

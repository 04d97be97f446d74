import { addLegendre, legendreSeries } from '../../math/legendre.js';
import { gaussLegendre } from '../../math/quadrature.js';

/** Legendre coefficients that a function keeps on each element. */
export const MODES = 12;
/** Moments of a law that the product of two such functions needs. */
export const MOMENTS = 2 * MODES;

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

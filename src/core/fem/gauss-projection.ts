import { gaussLegendre } from '../math/quadrature.js';
import { addPoint, toCoefficients } from './legendre.js';

// Lₘ(s) is the Legendre polynomial moved to [0, 1]: Lₘ(0) = (-1)ᵐ and Lₘ(1) = 1.

const projections = new Map<number, Float64Array>();

/** Row i holds wᵢ (2m + 1) Lₘ(sᵢ) for the Gauss rule of this size: it takes values at the nodes to coefficients. */
export function gaussProjection(size: number): Float64Array {
  const known = projections.get(size);
  if (known) return known;
  const { nodes, weights } = gaussLegendre(size);
  const table = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const row = table.subarray(i * size, (i + 1) * size);
    addPoint(row, nodes[i], weights[i]);
    toCoefficients(row);
  }
  projections.set(size, table);
  return table;
}

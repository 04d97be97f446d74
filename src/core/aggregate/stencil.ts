// Local moment matching (Gerber 1982) with overlapping stencils: a claim in a cell is shared among the eight nodes
// around it by Lagrange's weights, so that E f(claim) is exact for polynomials f of degree 7. The error of the transform
// is then of order (step × frequency)⁸, and a step may be far larger than a claim. Centred weights keep |transform| ≤ 1.

import { gaussProjection } from '../fem/legendre.js';
import { gaussLegendre } from '../math/quadrature.js';

/** The stencil of cell 0 runs from this node to 1 - FIRST_NODE. */
export const FIRST_NODE = -3;
const NODES = 2 - 2 * FIRST_NODE;
/** The Legendre moments of a tail over a cell that decide its weights. */
export const CELL_MOMENTS = NODES - 1;

/** Lagrange's polynomial of each node, by rising powers of the place in the cell. */
const LAGRANGE = Array.from({ length: NODES }, (_, node) => {
  let powers = [1];
  for (let other = 0; other < NODES; other++) {
    if (other === node) continue;
    const factor = powers;
    powers = [...factor, 0].map((term, n) => ((factor[n - 1] ?? 0) - (other + FIRST_NODE) * term) / (node - other));
  }
  return powers;
});
const WEIGHTS = Float64Array.from(LAGRANGE.flat());

/** The same for the weight of all nodes above each one. */
const ABOVE = Float64Array.from({ length: CELL_MOMENTS * NODES }, (_, at) =>
  LAGRANGE.slice(Math.floor(at / NODES) + 1).reduce((sum, powers) => sum + powers[at % NODES], 0),
);

/** The derivatives of those, as Legendre series. */
const SLOPES = new Float64Array(CELL_MOMENTS * CELL_MOMENTS);
gaussLegendre(CELL_MOMENTS).nodes.forEach((place, i) => {
  const projection = gaussProjection(CELL_MOMENTS).subarray(i * CELL_MOMENTS);
  for (let node = 0; node < CELL_MOMENTS; node++) {
    let slope = 0;
    for (let n = NODES - 1; n > 0; n--) slope = slope * place + n * ABOVE[node * NODES + n];
    for (let m = 0; m < CELL_MOMENTS; m++) SLOPES[node * CELL_MOMENTS + m] += projection[m] * slope;
  }
});

/** Adds to lattice tails what an atom at this place in a cell adds beyond one at the cell's start. */
export function addAtom(tails: Float64Array, cell: number, place: number, probability: number): void {
  for (let node = 0; node < CELL_MOMENTS; node++) {
    let sum = 0;
    for (let n = NODES - 1; n > 0; n--) sum = (sum + ABOVE[node * NODES + n]) * place;
    tails[cell + node] += probability * sum;
  }
}

/** Adds to lattice tails a cell in which the true tail has these Legendre moments. */
export function addCell(tails: Float64Array, cell: number, moments: Float64Array, weight: number): void {
  for (let node = 0; node < CELL_MOMENTS; node++) {
    let sum = 0;
    for (let m = 0; m < CELL_MOMENTS; m++) sum += SLOPES[node * CELL_MOMENTS + m] * moments[m];
    tails[cell + node] += weight * sum;
  }
}

/** Interpolates periodic values, whose number is a power of two. */
export function interpolate(values: Float64Array, position: number): number {
  const cell = Math.floor(position);
  const place = position - cell;
  let sum = 0;
  for (let node = 0; node < NODES; node++) {
    let weight = 0;
    for (let n = NODES - 1; n >= 0; n--) weight = weight * place + WEIGHTS[node * NODES + n];
    sum += weight * values[(cell + node + FIRST_NODE) & (values.length - 1)];
  }
  return sum;
}

import { solveInPlace } from '../../math/linear-system.js';
import type { Pade } from './pade-steps.js';

type Complex = readonly [real: number, imaginary: number];

/** How many Legendre moments in time a step gives: about as many as the rougher approximant has poles. */
export const STEP_MOMENTS = 9;

const plus = (a: Complex, b: Complex, factor: number = 1): Complex => [a[0] + factor * b[0], a[1] + factor * b[1]];
const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const inverse = ([re, im]: Complex): Complex => [re / (re * re + im * im), -im / (re * re + im * im)];

const known = new Map<Pade, Float64Array[]>();

/**
 * Row m takes the real and imaginary parts of a step's resolvent solutions to ∫₀¹ Lₘ(s) ψ(t + s · step) ds.
 *
 * For ψ' = zψ that integral follows by parts from exp(z). With the Padé approximant in its place it is a rational
 * function with the same poles, so the solutions span it. What a long step gets wrong in a fast oscillation then cancels
 * between one step and the next, as the oscillation itself does in an average.
 */
export function momentWeights(pade: Pade): Float64Array[] {
  let rows = known.get(pade);
  if (!rows) {
    // Points on the imaginary axis, spread as the poles are, keep the fit well conditioned.
    const points = pade.map((_, k) => 2.6 * pade.length * Math.tan((Math.PI * (k + 0.5)) / (2 * pade.length)));
    const samples = points.map((point) => atPoint(pade, [0, point]));
    const parts = [0, 1] as const;
    const matrix = samples.flatMap(({ solutions }) => parts.map((part) => solutions.map((value) => value[part])));
    rows = Array.from({ length: STEP_MOMENTS }, (_, m) => {
      const row = Float64Array.from(samples.flatMap(({ moments }) => [...moments[m]]));
      solveInPlace(Float64Array.from(matrix.flat()), row);
      return row;
    });
    known.set(pade, rows);
  }
  return rows;
}

function atPoint(pade: Pade, z: Complex): { solutions: Complex[]; moments: Complex[] } {
  const solutions: Complex[] = [];
  let state: Complex = [1, 0];
  for (const { pole, residue, constant } of pade) {
    const [upper, lower] = [1, -1].map((sign) => times(state, inverse(plus([pole[0], sign * pole[1]], z, -1))));
    const [real, imaginary] = [times(plus(upper, lower), [0.5, 0]), times(plus(upper, lower, -1), [0, -0.5])];
    solutions.push(real, imaginary);
    state = plus(plus(times(state, [constant, 0]), real, 2 * residue[0]), imaginary, -2 * residue[1]);
  }
  const moments: Complex[] = [];
  for (let m = 0; m < STEP_MOMENTS; m++) {
    let byParts = plus(state, [m % 2 ? 1 : -1, 0]);
    for (let k = m - 1; k >= 0; k -= 2) byParts = plus(byParts, moments[k], -2 * (2 * k + 1));
    moments.push(times(byParts, inverse(z)));
  }
  return { solutions, moments };
}

// The tail of one line's total for any claims, by Panjer's recursion on four grids.
import { panjer } from './aggregate.js';
import { between, extrapolated } from './bounds.js';
import { insurer } from './insurer.js';
import { integrate, sum } from './numerics.js';

/** One less the probabilities of some thousand nodes has no more digits than this. */
const ROUNDING = 1e-13;

/** Bounds on P(total > amount) for a `model` whose factor, if any, is drawn once. */
export function tailOnGrid({ arrivals: { rate, cv = 0, period }, ...model }, { amount, horizon }, effort = 1) {
  if (period !== undefined || amount === 0) return undefined;
  const { claims, force } = insurer({ ...model, arrivals: { type: 'poisson', rate } });
  const times = (x) => claims.breakpoints.map((point) => Math.log(point / x) / force);
  const discounted = (x) => integrate((t) => claims.tail(x * Math.exp(force * t)), 0, horizon, times(x)) / horizon;
  const tail = force ? discounted : claims.tail;
  /** Node j takes the claims up to j + offset steps, and the total is read at `cells` + offset steps. */
  const on = (cells, offset, step) => {
    const tails = Array.from({ length: cells + 1 }, (_, j) => tail((j + offset) * step));
    const sizes = tails.map((each, j) => [j, (tails[j - 1] ?? 1) - each]);
    return 1 - sum(panjer([...sizes, [cells + 1, tails[cells]]], rate * horizon, cv * cv, cells + 1));
  };
  const cells = Math.round(150 * Math.sqrt(effort));
  // With atoms only rounding every claim down, and up, can be trusted.
  const hasAtoms = !force && claims.breakpoints.some((x) => claims.tail(x * (1 - 1e-12)) - claims.tail(x) > 1e-9);
  const fine = 16 * cells;
  const { lower, upper } = hasAtoms
    ? { lower: on(fine, 1, amount / (fine - 1e-6)), upper: on(fine - 1, 0, amount / (fine - 1 + 1e-6)) }
    : extrapolated(
        [1, 2, 4, 8].map((k) => on(k * cells, 0.5, amount / (k * cells + 0.5))),
        1,
      );
  return between(lower - ROUNDING, upper + ROUNDING);
}

import { certainty, type Estimate, estimateBetween, SMALLEST_PROBABILITY } from '../estimate.js';
import { sortedDistinct } from '../math/numbers.js';
import { logRuinBound } from './bounds.js';
import { certainRuinCauses } from './certain-ruin.js';
import { type MarkovChainModel, type Point, roundingSlack } from './model.js';
import { safeSurpluses } from './safe-surplus.js';

type SomeEstimates = readonly (Estimate | undefined)[];

/** The estimates of the points at which ruin is provably certain, impossible or too unlikely to state. */
export function settledEstimates(model: MarkovChainModel, points: readonly Point[]): SomeEstimates {
  const causes = certainRuinCauses(model);
  const safe = safeSurpluses(model, sortedDistinct(points.map(({ periods }) => periods)));
  const logBound = logRuinBound(model);
  return points.map(({ surplus, periods, initialState }) => {
    if (periods === Infinity && causes[initialState]) return certainty(1);
    const needed = (safe.get(periods) as number[])[initialState];
    if (needed === 0 || surplus + roundingSlack(surplus + model.premium.min, 1) >= needed) return certainty(0);
    const underflows = logBound(surplus, periods) < Math.log(SMALLEST_PROBABILITY);
    return underflows ? estimateBetween(0, 0, 0, 'bound', 'tail-bound') : undefined;
  });
}

/** The estimates, with those that are missing and `wanted` found by one call of `solve`. */
export function fillOpen(
  estimates: SomeEstimates,
  points: readonly Point[],
  solve: (open: Point[]) => Estimate[],
  wanted: (point: Point) => boolean = () => true,
): (Estimate | undefined)[] {
  const filled = [...estimates];
  const rows = [...points.keys()].filter((row) => !estimates[row] && wanted(points[row]));
  const found = rows.length > 0 ? solve(rows.map((row) => points[row])) : [];
  for (const [i, row] of rows.entries()) filled[row] = found[i];
  return filled;
}

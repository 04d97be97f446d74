import { certainty, type Estimate, estimateBetween, SMALLEST_PROBABILITY } from '../estimate.js';
import { sortedDistinct } from '../math/numbers.js';
import { logRuinBound } from './bounds.js';
import { certainRuinCauses } from './certain-ruin.js';
import { type MarkovChainModel, type Point, roundingSlack } from './model.js';
import { MAX_PERIODS_FOLLOWED, safeSurpluses } from './safe-surplus.js';

/** The estimates of the points at which ruin is provably certain, impossible or too unlikely to state. */
export function settledEstimates(model: MarkovChainModel, points: readonly Point[]): (Estimate | undefined)[] {
  const causes = certainRuinCauses(model);
  const safe = safeSurpluses(model, sortedDistinct(points.map(({ periods }) => periods)));
  const logBound = logRuinBound(model);
  return points.map(({ surplus, periods, initialState }) => {
    if (periods === Infinity && causes[initialState]) return certainty(1);
    const needed = (safe.get(periods) as number[])[initialState];
    const slack = roundingSlack(surplus + model.premium.min, Math.min(periods, MAX_PERIODS_FOLLOWED));
    if (needed === 0 || surplus + slack >= needed) return certainty(0);
    const underflows = logBound(surplus, periods) < Math.log(SMALLEST_PROBABILITY);
    return underflows ? estimateBetween(0, 0, 0, 'bound', 'tail-bound') : undefined;
  });
}

import type { Warning } from '../../../schemas/answer.js';
import type { DistributionSpec } from '../../../schemas/distribution.js';
import type { Options } from '../../../schemas/options.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import type { Context } from '../context.js';
import { createDistribution } from '../distributions/create.js';
import type { Distribution } from '../distributions/distribution.js';
import { certainty, DETERMINISTIC_TOLERANCE, type Estimate } from '../estimate.js';
import { countAtMost, sortedDistinct } from '../math/numbers.js';
import type { RuinBounds } from '../methods/exact/horizon-bounds.js';
import { resolveRiskModel } from '../model/resolve.js';
import { deterministicBudget, narrower, needsSimulation } from '../simulation/fallback.js';
import { simulateRuin } from '../simulation/simulate-ruin.js';
import { CurveSolver } from './horizons/curve-solver.js';
import { averageOverHorizon } from './horizons/horizon-average.js';
import { isSimulated } from './method-choice.js';
import { monotoneGrid } from './monotone-grid.js';

const resolved = new WeakMap<DistributionSpec, Distribution>();

/** The distribution under a request's `horizon`. The same object is resolved only once. */
export function resolveHorizon(spec: DistributionSpec): Distribution {
  const horizon = resolved.get(spec) ?? createDistribution(spec, '/horizon');
  resolved.set(spec, horizon);
  return horizon;
}

/** The probability of ruin by a horizon that is drawn independently of the insurer, from each surplus. */
export function randomHorizonRuin(
  spec: RiskModelSpec,
  surplus: readonly number[],
  horizon: DistributionSpec,
  options: Options,
  context: Context,
): { estimates: Estimate[]; warnings: Warning[] } {
  const model = resolveRiskModel(spec);
  const law = resolveHorizon(horizon);
  if (isSimulated(model, options)) return simulateRuin(spec, { surplus, horizon }, options, context);
  if (model.claims.max === 0 || law.max === 0) return { estimates: surplus.map(() => certainty(0)), warnings: [] };

  const levels = sortedDistinct(surplus);
  const solver = new CurveSolver(model, levels);
  const tolerance = options.tolerance ?? DETERMINISTIC_TOLERANCE;
  const curves = averageOverHorizon(solver, law, tolerance, deterministicBudget(options, context));
  const estimates = monotoneGrid(curves, horizonBounds(solver.bounds, law, levels)).flat();

  const wide = [...levels.keys()].filter((i) => needsSimulation(estimates[i], options));
  if (wide.length > 0) {
    simulateRuin(spec, { surplus: wide.map((i) => levels[i]), horizon }, options, context).estimates.forEach(
      (simulated, row) => {
        estimates[wide[row]] = narrower(estimates[wide[row]], simulated);
      },
    );
  }
  return { estimates: surplus.map((u) => estimates[countAtMost(levels, u) - 1]), warnings: [] };
}

function horizonBounds(
  bounds: RuinBounds,
  horizon: Distribution,
  surplus: readonly number[],
): (i: number) => [number, number] {
  return (i) => {
    const [median, late] = [horizon.quantile(0.5), horizon.tailQuantile(1e-301)];
    return [bounds.lower(surplus[i], median) / 2, bounds.upper(surplus[i], late) + horizon.tail(late)];
  };
}

import type { Warning } from '../../../schemas/answer.js';
import type { Options } from '../../../schemas/options.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import type { Context } from '../context.js';
import { certainty, DETERMINISTIC_TOLERANCE, type Estimate } from '../estimate.js';
import { countAtMost, sortedDistinct } from '../math/numbers.js';
import { resolveRiskModel } from '../model/resolve.js';
import { deterministicBudget, narrower, needsSimulation } from '../simulation/fallback.js';
import { simulateRuin } from '../simulation/simulate-ruin.js';
import { CurveSolver } from './horizons/curve-solver.js';
import { solveHorizons } from './horizons/many-horizons.js';
import { isSimulated } from './method-choice.js';
import { monotoneGrid } from './monotone-grid.js';

/** The probability of ruin by each horizon from each surplus: every horizon of the first surplus comes first. */
export function finiteTimeRuin(
  spec: RiskModelSpec,
  surplus: readonly number[],
  horizon: readonly number[],
  options: Options,
  context: Context,
): { estimates: Estimate[]; warnings: Warning[] } {
  const model = resolveRiskModel(spec);
  if (isSimulated(model, options)) return simulateRuin(spec, { surplus, horizon }, options, context);
  if (model.claims.max === 0)
    return { estimates: surplus.flatMap(() => horizon.map(() => certainty(0))), warnings: [] };

  const [levels, times] = [sortedDistinct(surplus), sortedDistinct(horizon)];
  const solver = new CurveSolver(model, levels);
  const tolerance = options.tolerance ?? DETERMINISTIC_TOLERANCE;
  const curves = solveHorizons(solver, times, tolerance, deterministicBudget(options, context));
  const grid = monotoneGrid(curves, (i, j) => solver.bounds.between(levels[i], times[j]));

  const isWide = grid.map((row) => row.map((estimate) => needsSimulation(estimate, options)));
  const rows = [...levels.keys()].filter((i) => isWide[i].includes(true));
  const columns = [...times.keys()].filter((j) => rows.some((i) => isWide[i][j]));
  if (rows.length > 0) {
    const wide = { surplus: rows.map((i) => levels[i]), horizon: columns.map((j) => times[j]) };
    simulateRuin(spec, wide, options, context).estimates.forEach((simulated, cell) => {
      const [i, j] = [rows[Math.floor(cell / columns.length)], columns[cell % columns.length]];
      if (isWide[i][j]) grid[i][j] = narrower(grid[i][j], simulated);
    });
  }
  const estimates = surplus.flatMap((u) =>
    horizon.map((t) => grid[countAtMost(levels, u) - 1][countAtMost(times, t) - 1]),
  );
  return { estimates, warnings: [] };
}

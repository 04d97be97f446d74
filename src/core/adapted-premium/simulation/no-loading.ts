import type { AdaptedPremiumModelSpec } from '../../../../schemas/adapted-premium.js';
import type { Options } from '../../../../schemas/options.js';
import type { Context } from '../../context.js';
import type { Estimate } from '../../estimate.js';
import { runTogether, Simulation } from '../../simulation/engine.js';
import { pathTask } from '../../simulation/path-task.js';
import { Cells } from '../claims/cells.js';
import { UnitClaims } from '../claims/unit-claims.js';
import { type AdaptedPremiumModel, resolveAdaptedPremiumModel } from '../model.js';
import { checkSimulatedRows, type Point } from '../points.js';
import { ruinLevel } from '../ruin-level.js';
import { sharesDue } from '../rules/weighted-history.js';
import { bestExponent } from '../tilts/tilt.js';

/**
 * Weighted history for ever, with bounded claims and no loading. The loss is what is due now less what was due at
 * time 0, and some day the largest claims come in a row. So only the past is drawn, tilted towards small claims.
 */
export const noLoadingTask = pathTask(
  'adapted-premium-no-loading',
  (setup: { spec: AdaptedPremiumModelSpec; surplus: number }) => {
    const { claims: law, rule } = resolveAdaptedPremiumModel(setup.spec);
    const claims = UnitClaims.of(law);
    const cells = new Cells(claims, claims.max);
    const shares = [...sharesDue(rule.type === 'weighted-history' ? rule.weights : [1])].slice(0, -1);
    const level = ruinLevel(claims, setup.surplus / law.mean);
    const allowance = shares.reduce((sum, share) => sum + share * claims.max, -level);
    const bound = (s: number): number =>
      shares.reduce((sum, share) => sum + cells.quickLogMgf(-s * share), s * allowance);
    const exponent = bestExponent(bound, 1e-3 / claims.max, 1e6);
    const laws = shares.map((share) => cells.tilted(-exponent * share));
    return (random, out) => {
      let [due, logWeight] = [0, 0];
      for (const [age, { cells: table, logMgf, tilt }] of laws.entries()) {
        const cell = table.draw(random);
        due += shares[age] * cells.drawSize(cell, random);
        logWeight += logMgf - tilt * cells.roughSizes[cell];
      }
      out.scores[0] = due < allowance ? Math.exp(logWeight) : 0;
      return 50 + 70 * laws.length;
    };
  },
);

export function simulateWithoutLoading(
  { spec }: AdaptedPremiumModel,
  points: readonly Point[],
  options: Options,
  context: Context,
): Estimate[] {
  checkSimulatedRows(points.length);
  const simulations = points.map(
    ({ surplus }) =>
      new Simulation(
        { task: noLoadingTask, setup: { spec, surplus }, rows: [{}], method: 'tilted-simulation' },
        options,
        context,
      ),
  );
  runTogether(simulations, context);
  return simulations.map((simulation) => simulation.estimates()[0]);
}

import type { Warning } from '../../../../schemas/answer.js';
import type { Options } from '../../../../schemas/options.js';
import type { Context } from '../../context.js';
import { type Estimate, estimateBetween, meetsTolerance, SIMULATION_TOLERANCE } from '../../estimate.js';
import { runTogether, Simulation } from '../../simulation/engine.js';
import { pathTask } from '../../simulation/path-task.js';
import { type AdaptedPremiumModel, horizonInClaims } from '../model.js';
import { checkSimulatedRows, type Point } from '../points.js';
import { Follower } from './follower.js';
import { PATH_KINDS, type Plan, planGroups } from './plan.js';

export const adaptedPremiumTask = pathTask('adapted-premium', (plan: Plan) => {
  const follower = new Follower(plan);
  return (random, out) => {
    let work = 0;
    for (const kind of PATH_KINDS) {
      for (let left = plan.mix[kind]; left >= 1 || (left > 0 && random.uniform() < left); left--)
        work += follower.follow(kind, random, out);
    }
    return work;
  };
});

const PATHS_TOO_LONG: Warning = {
  code: 'paths-too-long',
  message:
    'Simulated paths have too many claims to be followed to their end within the work limit, and the interval ' +
    'allows for whatever could happen on them. Shorten the horizon, ask for fewer rows, or send the request as a job. ' +
    'With very many claims and a small loading, /v1/ruin/diffusion-limit is close.',
};

/** The points in mean claims and on the rule's clock. */
export function inUnits(model: AdaptedPremiumModel, { surplus, horizon }: Point): Point {
  return { surplus: surplus / model.claims.mean, horizon: horizonInClaims(model, horizon) };
}

/** How small the claims within a leap must be. The interval allows for the square of this, relatively. */
export function leapFineness(tolerance: number = SIMULATION_TOLERANCE): number {
  return Math.min(0.02, Math.sqrt(tolerance / 25));
}

/** `points` rise in surplus. */
export function simulateAdaptedPremium(
  model: AdaptedPremiumModel,
  points: readonly Point[],
  options: Options,
  context: Context,
): { estimates: Estimate[]; warnings: Warning[] } {
  checkSimulatedRows(points.length);
  const rows = points.map((point) => inUnits(model, point));
  const groups = planGroups(model.spec, rows, leapFineness(options.tolerance), context.work);
  const results = new Map<Point, Estimate>();
  let isCutShort = groups.some(({ verdict }) => verdict === 'too-long');
  const runs = groups.flatMap((group) => {
    if (group.verdict !== 'simulate') {
      const bound = estimateBetween(
        group.ceiling / 2,
        0,
        group.ceiling,
        group.ceiling < 1 ? 'estimate' : 'bound',
        'upper-bound',
      );
      for (const row of group.rows) results.set(row, bound);
      return [];
    }
    const { plan, bounds } = group;
    const experiment = {
      task: adaptedPremiumTask,
      setup: plan,
      rows: bounds,
      method: plan.mix.tilted > 0 ? 'tilted-simulation' : 'conditional-simulation',
    };
    return [{ plan, simulation: new Simulation(experiment, options, context) }];
  });
  runTogether(
    runs.map(({ simulation }) => simulation),
    context,
  );
  for (const { plan, simulation } of runs) {
    for (const [index, estimate] of simulation.estimates().entries()) {
      const { lower, upper } = estimate.interval;
      results.set(plan.rows[index], estimate);
      isCutShort ||=
        !meetsTolerance(estimate, options.tolerance) && simulation.tally.row(index).unsettled > (upper - lower) / 2;
    }
  }
  return { estimates: rows.map((row) => results.get(row) as Estimate), warnings: isCutShort ? [PATHS_TOO_LONG] : [] };
}

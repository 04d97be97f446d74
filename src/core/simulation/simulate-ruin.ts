import type { Warning } from '../../../schemas/answer.js';
import type { DistributionSpec } from '../../../schemas/distribution.js';
import type { Options } from '../../../schemas/options.js';
import type { InsurerSpec } from '../../../schemas/risk-model.js';
import type { ChunkTask, Context } from '../context.js';
import { certainty, type Estimate, estimateBetween, meetsTolerance, SMALLEST_PROBABILITY } from '../estimate.js';
import { sortedDistinct } from '../math/numbers.js';
import { resolveRiskModel } from '../model/resolve.js';
import { type Experiment, runTogether, Simulation } from './engine.js';
import { methodName, ruinTask } from './estimator.js';
import { Planner } from './planner.js';
import { openProblem, type Problem } from './problem.js';
import { randomRateExperiments, randomRateTask } from './random-rate/estimators.js';
import { hasLadderForm } from './risk/ladder-heights.js';
import type { Row } from './risk/rows.js';
import { impossibility } from './risk/worst-case.js';
import { ruinTimeTask } from './ruin-time.js';
import { HORIZON_LEEWAY } from './ties.js';

/** Every task that the simulation of a risk model may pass to `Context.runChunks`. */
export const riskChunkTasks: readonly ChunkTask[] = [ruinTask, randomRateTask, ruinTimeTask];

export interface RuinQuery {
  readonly surplus: readonly number[];
  /** Horizons, or the law of a random one. Left out, it is for ever. */
  readonly horizon?: readonly number[] | DistributionSpec;
}

/** Ruin probabilities by simulation, for each surplus and, within that, for each horizon. */
export function simulateRuin(
  spec: InsurerSpec,
  { surplus, horizon }: RuinQuery,
  options: Options,
  context: Context,
): { estimates: Estimate[]; warnings: Warning[] } {
  const model = resolveRiskModel(spec);
  const randomHorizon = horizon && 'type' in horizon ? horizon : undefined;
  const horizons = horizon && !('type' in horizon) ? horizon : [Infinity];
  const byLadder = !horizon && model.claims.mgfLimit === 0 && hasLadderForm(model);
  const problem = openProblem({ model: spec, randomHorizon, byLadder });

  const distinctHorizons = sortedDistinct(horizons);
  const grid = new Map<number, Map<number, Row>>();
  const results = new Map<Row, Estimate>();
  const open: Row[] = [];
  for (const start of sortedDistinct(surplus)) {
    const isImpossible = impossibility(model, start, context.work);
    const rows = distinctHorizons.map((end) => ({ surplus: start, horizon: end }));
    grid.set(start, new Map(rows.map((row) => [row.horizon, row])));
    for (const row of rows) {
      if (isImpossible(problem.randomHorizon?.max ?? row.horizon)) results.set(row, certainty(0));
      else if (ceiling(problem, row) < SMALLEST_PROBABILITY)
        results.set(row, estimateBetween(0, 0, 0, 'bound', 'bounds'));
      else open.push(row);
    }
  }

  const groups: Group[] = (problem.hasRandomRate ? randomRateExperiments : plannedExperiments)(
    problem,
    open,
    options,
    context,
  );
  const runs = groups.flatMap(({ rows, experiment }) => {
    if (!experiment) {
      for (const row of rows) results.set(row, estimateBetween(0, 0, 0, 'estimate', 'bounds'));
      return [];
    }
    const bounds = experiment.rows.map((known, index) => ({ ...known, ceiling: ceiling(problem, rows[index]) }));
    return [{ rows, simulation: new Simulation({ ...experiment, rows: bounds }, options, context) }];
  });
  runTogether(
    runs.map(({ simulation }) => simulation),
    context,
  );

  let isCutShort = false;
  for (const { rows, simulation } of runs) {
    for (const [index, estimate] of simulation.estimates().entries()) {
      const { lower, upper } = estimate.interval;
      results.set(rows[index], estimate);
      isCutShort ||=
        !meetsTolerance(estimate, options.tolerance) && simulation.tally.row(index).unsettled > (upper - lower) / 2;
    }
  }
  const estimates = surplus.flatMap((start) =>
    horizons.map((end) => results.get(grid.get(start)?.get(end) as Row) as Estimate),
  );
  return { estimates, warnings: isCutShort ? [PATHS_TOO_LONG] : [] };
}

/** Rows that share their paths. Where ruin is too rare to state, there is no experiment. */
interface Group {
  readonly rows: readonly Row[];
  readonly experiment?: Experiment<unknown>;
}

function plannedExperiments(problem: Problem, rows: readonly Row[], options: Options, context: Context): Group[] {
  return new Planner(problem, options, context).plan(rows).map(({ estimator, bounds, isRemote }) => ({
    rows: estimator.rows,
    ...(!isRemote && { experiment: { task: ruinTask, setup: estimator, rows: bounds, method: methodName(estimator) } }),
  }));
}

/** Unless the surplus drains, ruin needs a claim within the horizon. A random rate only makes that less likely. */
function ceiling({ process, randomHorizon }: Problem, { horizon }: Row): number {
  return process.flow.drains ? 1 : process.waiting.cdf((randomHorizon?.max ?? horizon) * HORIZON_LEEWAY);
}

const PATHS_TOO_LONG: Warning = {
  code: 'paths-too-long',
  message:
    'Simulated paths have too many claims to be followed to their end within the work limit, and the interval ' +
    'allows for whatever could happen later. Shorten the horizon, or send the request as a job, which may do more work.',
};

import type { Options } from '../../../../schemas/options.js';
import type { Context } from '../../context.js';
import { type Estimate, estimateBetween, SMALLEST_PROBABILITY } from '../../estimate.js';
import { runTogether, Simulation } from '../../simulation/engine.js';
import { chanceBetween, type DelayedProblem, lowerBound, relevantStretch, type Stretch } from './problem.js';
import { delayedTask } from './scorer.js';

const WORK_TO_PLAN = 3e5;

export function delayedRuin(problems: readonly DelayedProblem[], options: Options, context: Context): Estimate[] {
  const rows = problems.map((problem): { bounds: Estimate; simulation?: Simulation<Stretch> } => {
    const [floor, ceiling] = [
      lowerBound(problem) * (1 - 1e-12),
      chanceBetween(problem, 0, problem.horizon) * (1 + 1e-12),
    ];
    const bounds = estimateBetween(floor, floor, ceiling, 'bound', 'normal-bounds');
    if (ceiling < SMALLEST_PROBABILITY || floor > 1 - 1e-11 || context.work.exhausted) return { bounds };
    context.work.spend(WORK_TO_PLAN);
    const setup = relevantStretch(problem, problems.length);
    const experiment = { task: delayedTask, setup, rows: [{ ceiling }], method: 'bridge-simulation' };
    return { bounds, simulation: new Simulation(experiment, options, context) };
  });
  runTogether(
    rows.flatMap(({ simulation }) => simulation ?? []),
    context,
  );
  return rows.map(({ bounds, simulation }) =>
    simulation?.tally.paths ? atLeast(simulation.estimates()[0], bounds.interval.lower) : bounds,
  );
}

function atLeast({ probability, interval, method }: Estimate, floor: number): Estimate {
  const [lower, upper] = [interval.lower, interval.upper].map((end) => Math.max(floor, end));
  return { probability: Math.max(floor, probability), interval: { ...interval, lower, upper }, method };
}

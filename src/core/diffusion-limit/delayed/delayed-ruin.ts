import type { Options } from '../../../../schemas/options.js';
import type { Context } from '../../context.js';
import { type Estimate, estimateBetween, SMALLEST_PROBABILITY } from '../../estimate.js';
import { runTogether, Simulation } from '../../simulation/engine.js';
import { chanceBetween, lowerBound, relevantStretch } from './problem.js';
import { type DelayedProblem, delayedTask } from './scorer.js';

const METHOD = 'bridge-simulation';

export function delayedRuin(problems: readonly DelayedProblem[], options: Options, context: Context): Estimate[] {
  const simulations: Simulation<DelayedProblem>[] = [];
  const readers = problems.map((problem): (() => Estimate) => {
    const [floor, ceiling] = [lowerBound(problem), chanceBetween(problem, 0, problem.horizon)];
    const bounds = estimateBetween(floor, floor * (1 - 1e-12), ceiling, 'bound', 'normal-bounds');
    if (ceiling < SMALLEST_PROBABILITY || floor > 1 - 1e-12) return () => bounds;
    const { stretch, omitted } = relevantStretch(problem);
    const experiment = { task: delayedTask, setup: stretch, rows: [{ ceiling }], method: METHOD };
    const simulation = new Simulation(experiment, options, context);
    simulations.push(simulation);
    return () => {
      if (simulation.tally.paths === 0) return bounds;
      const [{ probability, interval }] = simulation.estimates();
      const [lower, upper] = [Math.max(floor, interval.lower), Math.min(ceiling, interval.upper + omitted)];
      const cut = estimateBetween(Math.max(floor, probability), lower, upper, 'confidence', METHOD);
      return { ...cut, interval: { ...interval, ...cut.interval } };
    };
  });
  runTogether(simulations, context);
  return readers.map((read) => read());
}

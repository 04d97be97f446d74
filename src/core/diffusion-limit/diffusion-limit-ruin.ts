import type { Warning } from '../../../schemas/answer.js';
import type { DiffusionModelSpec, DiffusionRule } from '../../../schemas/diffusion-limit.js';
import type { Options } from '../../../schemas/options.js';
import { checkSimulatedRows, overDistinctPoints, type Point } from '../adapted-premium/points.js';
import type { ChunkTask, Context } from '../context.js';
import {
  certainRuin,
  certainty,
  DETERMINISTIC_TOLERANCE,
  type Estimate,
  estimateBetween,
  SMALLEST_PROBABILITY,
} from '../estimate.js';
import { ModelError } from '../model-error.js';
import { runTogether, Simulation } from '../simulation/engine.js';
import { ruinByHorizon, ruinForEver, ruinForEverWithInterest } from './closed-forms.js';
import { delayedRuin } from './delayed/delayed-ruin.js';
import { inLags } from './delayed/problem.js';
import { delayedTask } from './delayed/scorer.js';
import { InterestHorizonSolver } from './interest-horizon.js';
import { type DiffusionModel, resolveDiffusionModel } from './model.js';
import { PassageSampler, passageTask } from './passage.js';

/** Every task that `diffusionLimitRuin` may pass to `Context.runChunks`. */
export const diffusionLimitChunkTasks: readonly ChunkTask[] = [delayedTask, passageTask];

/** Ruin probabilities for each surplus and, within that, each horizon. Without `horizon` they are for ever. */
export function diffusionLimitRuin(
  spec: DiffusionModelSpec,
  rule: DiffusionRule | undefined,
  surplus: readonly number[],
  horizon: readonly number[] | undefined,
  options: Options,
  context: Context,
): { estimates: Estimate[]; warnings: Warning[] } {
  const model = resolveDiffusionModel(spec, rule);
  if (!horizon && model.drift <= 0 && model.interestForce === 0) {
    const reason = 'the drift is not positive, and there is no interest. Raise the premium, or give a `horizon`.';
    return { estimates: surplus.map(() => certainty(1)), warnings: [certainRuin(reason)] };
  }
  const startsRuined = (point: Point): boolean => point.surplus === 0 && model.rule.type !== 'delayed';
  const estimates = overDistinctPoints(
    surplus,
    horizon,
    (point) => (startsRuined(point) ? certainty(1) : undefined),
    (points) => chooseMethod(model, points, options, context),
  );
  const atOnce = model.rule.type !== 'delayed' && surplus.includes(0);
  return {
    estimates,
    warnings: atOnce ? [certainRuin('from a surplus of 0, a diffusion falls below 0 at once.')] : [],
  };
}

/** `running-mean` has the law of `fixed` (Asmussen 1999, Proposition 3), so the two share their methods. */
function chooseMethod(model: DiffusionModel, points: readonly Point[], options: Options, context: Context): Estimate[] {
  const { rule, interestForce } = model;
  if (rule.type === 'delayed') {
    if (options.method === 'numerical') {
      throw new ModelError(
        '/method',
        'The `delayed` rule is only simulated. Use `auto` or `simulation`.',
        'unsupported-method',
      );
    }
    checkSimulatedRows(points.length);
    const problems = points.map(({ surplus, horizon }) => inLags(model, rule.lag, surplus, horizon));
    return delayedRuin(problems, options, context);
  }
  if (options.method === 'simulation') return simulatePassages(model, points, options, context);
  if (points[0].horizon === Infinity) {
    return points.map(({ surplus }) => (interestForce > 0 ? ruinForEverWithInterest : ruinForEver)(model, surplus));
  }
  if (interestForce === 0) return points.map(({ surplus, horizon }) => ruinByHorizon(model, surplus, horizon));
  return solveWithInterest(model, points, options, context);
}

function solveWithInterest(
  model: DiffusionModel,
  points: readonly Point[],
  options: Options,
  { work }: Context,
): Estimate[] {
  const solver = new InterestHorizonSolver(model, options.tolerance ?? DETERMINISTIC_TOLERANCE);
  work.spend(InterestHorizonSolver.WORK_TO_START);
  return points.map(({ surplus, horizon }) => {
    // Interest only helps a surplus that is not yet ruined.
    const without = ruinByHorizon(model, surplus, horizon);
    if (model.interestForce * horizon < 1e-30) return without;
    if (work.exhausted) {
      const upper = Math.min(without.interval.upper, ruinForEverWithInterest(model, surplus).interval.upper);
      return estimateBetween(upper, 0, upper, 'bound', 'upper-bound');
    }
    work.spend(InterestHorizonSolver.WORK_PER_ROW);
    return solver.ruin(surplus, horizon);
  });
}

function simulatePassages(
  model: DiffusionModel,
  points: readonly Point[],
  options: Options,
  context: Context,
): Estimate[] {
  checkSimulatedRows(points.length);
  const simulations = points.map(({ surplus, horizon }) => {
    const maxScore = Math.exp(new PassageSampler(model, surplus, horizon).logCeiling);
    if (!(maxScore >= SMALLEST_PROBABILITY)) return undefined;
    const rows = [{ maxScore, ceiling: maxScore * (1 + 1e-12) }];
    const experiment = { task: passageTask, setup: { model, surplus, horizon }, rows, method: 'tilted-simulation' };
    return new Simulation(experiment, options, context);
  });
  runTogether(
    simulations.filter((simulation) => simulation !== undefined),
    context,
  );
  return simulations.map(
    (simulation) => simulation?.estimates()[0] ?? estimateBetween(0, 0, 0, 'bound', 'upper-bound'),
  );
}

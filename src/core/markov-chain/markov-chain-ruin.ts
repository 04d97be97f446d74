import type { Warning } from '../../../schemas/answer.js';
import type { MarkovChainModelSpec } from '../../../schemas/markov-chain.js';
import type { Options } from '../../../schemas/options.js';
import type { Context } from '../context.js';
import { certainRuin, DETERMINISTIC_TOLERANCE, type Estimate } from '../estimate.js';
import { sortedDistinct } from '../math/numbers.js';
import { narrower, needsSimulation } from '../simulation/fallback.js';
import { certainRuinCauses } from './certain-ruin.js';
import { checkInitialState, type MarkovChainModel, type Point, resolveMarkovChainModel } from './model.js';
import { monotone } from './monotone.js';
import { numericalRuin } from './numerical.js';
import { fillOpen, settledEstimates } from './settled.js';
import { MAX_SIMULATED_ROWS, simulatedRuin } from './simulation/simulated-ruin.js';

/** Refinement stops when it cannot pay for another pass, so simulation usually gets more than the rest of this. */
const NUMERICAL_SHARE = 0.9;

function certainRuinWarnings(model: MarkovChainModel, points: readonly Point[]): Warning[] {
  const causes = certainRuinCauses(model);
  const ultimate = sortedDistinct(
    points.flatMap(({ periods, initialState }) => (periods === Infinity ? [initialState] : [])),
  );
  return [...new Set(ultimate.flatMap((state) => causes[state] ?? []))].map((cause) => {
    const states = ultimate.filter((state) => causes[state] === cause);
    const which =
      states.length === causes.length ? '' : `from initial state${states.length > 1 ? 's' : ''} ${states.join(', ')}, `;
    return certainRuin(`${which}${cause}`);
  });
}

/** Hien's equations, and simulation for the points that they leave wider than it would. */
function solveOrSimulate(
  spec: MarkovChainModelSpec,
  model: MarkovChainModel,
  points: readonly Point[],
  options: Options,
  context: Context,
): Estimate[] {
  const goal = { tolerance: options.tolerance ?? DETERMINISTIC_TOLERANCE, negligible: 0 };
  const mayFallBack = options.method !== 'numerical' && points.length <= MAX_SIMULATED_ROWS;
  const work = context.work.share(mayFallBack ? NUMERICAL_SHARE : 1);
  const solved = numericalRuin(model, points, goal, work);
  if (!mayFallBack || context.work.exhausted) return solved;
  const kept = solved.map((estimate) => (needsSimulation(estimate, options) ? undefined : estimate));
  const estimates = fillOpen(kept, points, (wide) => simulatedRuin(spec, wide, options, context)) as Estimate[];
  return estimates.map((estimate, row) => narrower(solved[row], estimate));
}

/** The ruin probability at each point, in their order. A point's `periods` is Infinity for ultimate ruin. */
export function markovChainRuin(
  spec: MarkovChainModelSpec,
  points: readonly Point[],
  options: Options,
  context: Context,
): { estimates: Estimate[]; warnings: Warning[] } {
  const model = resolveMarkovChainModel(spec);
  for (const { initialState } of points) checkInitialState(model, initialState);
  const estimates = fillOpen(settledEstimates(model, points), points, (open) =>
    options.method === 'simulation'
      ? simulatedRuin(spec, open, options, context)
      : solveOrSimulate(spec, model, open, options, context),
  );
  return { estimates: monotone(estimates as Estimate[], points), warnings: certainRuinWarnings(model, points) };
}

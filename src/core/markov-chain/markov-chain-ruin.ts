import type { Warning } from '../../../schemas/answer.js';
import type { MarkovChainModelSpec } from '../../../schemas/markov-chain.js';
import type { Options } from '../../../schemas/options.js';
import type { Context } from '../context.js';
import { certainRuin, DETERMINISTIC_TOLERANCE, type Estimate } from '../estimate.js';
import { sortedDistinct } from '../math/numbers.js';
import { certainRuinCauses } from './certain-ruin.js';
import { checkInitialState, type MarkovChainModel, type Point, resolveMarkovChainModel } from './model.js';
import { monotone } from './monotone.js';
import { numericalRuin } from './numerical.js';
import { fillOpen, settledEstimates } from './settled.js';
import { simulatedRuin } from './simulation/simulated-ruin.js';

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

/** The ruin probability at each point, in their order. A point's `periods` is Infinity for ultimate ruin. */
export function markovChainRuin(
  spec: MarkovChainModelSpec,
  points: readonly Point[],
  options: Options,
  context: Context,
): { estimates: Estimate[]; warnings: Warning[] } {
  const model = resolveMarkovChainModel(spec);
  for (const { initialState } of points) checkInitialState(model, initialState);
  const goal = { tolerance: options.tolerance ?? DETERMINISTIC_TOLERANCE, negligible: 0 };
  const estimates = fillOpen(settledEstimates(model, points), points, (open) =>
    options.method === 'simulation'
      ? simulatedRuin(spec, open, options, context)
      : numericalRuin(model, open, goal, context.work),
  );
  return { estimates: monotone(estimates as Estimate[], points), warnings: certainRuinWarnings(model, points) };
}

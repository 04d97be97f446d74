import type { AdaptedPremiumModelSpec } from '../../../schemas/adapted-premium.js';
import type { Warning } from '../../../schemas/answer.js';
import type { Options } from '../../../schemas/options.js';
import type { ChunkTask, Context } from '../context.js';
import { certainRuin, certainty, type Estimate } from '../estimate.js';
import { ModelError } from '../model-error.js';
import { fixedPremiumRuin } from './fixed-premium.js';
import { type AdaptedPremiumModel, resolveAdaptedPremiumModel } from './model.js';
import { overDistinctPoints, type Point } from './points.js';
import { settledRuin, whyRuinIsCertain } from './settled.js';
import { noLoadingTask, simulateWithoutLoading } from './simulation/no-loading.js';
import { adaptedPremiumTask, simulateAdaptedPremium } from './simulation/simulate.js';

interface Outcome {
  estimates: Estimate[];
  warnings: Warning[];
}

/** Every task that `adaptedPremiumRuin` may pass to `Context.runChunks`. */
export const adaptedPremiumChunkTasks: readonly ChunkTask[] = [adaptedPremiumTask, noLoadingTask];

/** Ruin probabilities for each surplus and, within that, each horizon. Without `horizon` they are for ever. */
export function adaptedPremiumRuin(
  spec: AdaptedPremiumModelSpec,
  surplus: readonly number[],
  horizon: readonly number[] | undefined,
  options: Options,
  context: Context,
): Outcome {
  const model = resolveAdaptedPremiumModel(spec);
  const reason = horizon ? undefined : whyRuinIsCertain(model);
  if (reason) return { estimates: surplus.map(() => certainty(1)), warnings: [certainRuin(reason)] };
  const warnings: Warning[] = [];
  const estimates = overDistinctPoints(surplus, horizon, settledRuin(model), (points) => {
    const outcome = chooseMethod(model, points, options, context);
    warnings.push(...outcome.warnings);
    return outcome.estimates;
  });
  if (
    spec.type === 'running-mean' &&
    !horizon &&
    estimates.some(({ interval }) => interval.kind === 'exact' && interval.lower === 1)
  ) {
    warnings.push(
      certainRuin(
        'the running mean collects no premium before the first claim, so a surplus below every claim is lost.',
      ),
    );
  }
  return { estimates, warnings };
}

function chooseMethod(
  model: AdaptedPremiumModel,
  points: readonly Point[],
  options: Options,
  context: Context,
): Outcome {
  const { claims, rule } = model;
  const isForEver = points[0].horizon === Infinity;
  if (rule.type === 'running-mean' && isForEver && claims.min === claims.max && options.method !== 'simulation') {
    // From the first claim on, the premium between claims is that of the fixed rule.
    const afterFirstClaim = points.map(({ surplus }) => Math.max(0, surplus - claims.mean));
    return fixedPremiumRuin(model, afterFirstClaim, undefined, options, context);
  }
  if (options.method === 'numerical') {
    throw new ModelError(
      '/method',
      'A premium that follows the claims is simulated, except under the running mean for ever with constant claims. ' +
        'Use `auto` or `simulation`.',
      'unsupported-method',
    );
  }
  if (isForEver && rule.loading === 0)
    return { estimates: simulateWithoutLoading(model, points, options, context), warnings: [] };
  return simulateAdaptedPremium(model, points, options, context);
}

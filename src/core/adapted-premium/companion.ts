import type { Options } from '../../../schemas/options.js';
import type { Context } from '../context.js';
import { type Estimate, unknownProbability } from '../estimate.js';
import { ModelError } from '../model-error.js';
import { quietShare } from '../shares.js';

type Probability = Omit<Estimate, 'method'>;

/**
 * The probabilities of another model that are shown beside a result, by their best method and on a share of the work.
 * Where that model passes a limit of its own, the result still stands, and its companion is unknown.
 */
export function companions(
  rows: number,
  share: number,
  { tolerance, seed, maxPaths }: Options,
  context: Context,
  solve: (options: Options, context: Context) => { estimates: Estimate[] },
): Probability[] {
  const part = quietShare(context, share);
  const withoutMethod = ({ probability, interval }: Estimate): Probability => ({ probability, interval });
  try {
    return solve({ tolerance, seed, maxPaths }, part).estimates.map(withoutMethod);
  } catch (error) {
    if (!(error instanceof ModelError && error.code === 'limit-exceeded')) throw error;
    return Array.from({ length: rows }, () => withoutMethod(unknownProbability()));
  }
}

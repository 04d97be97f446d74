import type { AdaptedPremiumModelSpec } from '../../../schemas/adapted-premium.js';
import { checkWeights } from '../distributions/checks.js';
import { createDistribution } from '../distributions/create.js';
import type { Distribution } from '../distributions/distribution.js';
import { ModelError } from '../model-error.js';

/** Each period sums over all the weights. */
const MAX_WEIGHTS = 1000;

/** A premium rule, with time counted in expected claims or in periods. */
export type Rule =
  | { readonly type: 'running-mean'; readonly loading: number }
  | { readonly type: 'moving-window'; readonly loading: number; readonly window: number }
  | { readonly type: 'weighted-history'; readonly loading: number; readonly weights: readonly number[] };

export interface AdaptedPremiumModel {
  readonly spec: AdaptedPremiumModelSpec;
  readonly claims: Distribution;
  /** Claims, or periods, in one unit of the request's time. */
  readonly pace: number;
  readonly rule: Rule;
}

const resolved = new WeakMap<AdaptedPremiumModelSpec, AdaptedPremiumModel>();

/** The same object is resolved only once, so do not change it afterwards. */
export function resolveAdaptedPremiumModel(spec: AdaptedPremiumModelSpec): AdaptedPremiumModel {
  const model = resolved.get(spec) ?? resolve(spec);
  resolved.set(spec, model);
  return model;
}

function resolve(spec: AdaptedPremiumModelSpec): AdaptedPremiumModel {
  const claims = createDistribution(spec.claims, '/model/claims');
  if (claims.mean === Infinity) {
    throw new ModelError(
      '/model/claims',
      'The mean claim is infinite, so a premium that follows the claims never settles, and there is no fixed premium ' +
        'to compare it with. Use a tail index above 1, or truncate the claims.',
    );
  }
  const pace = spec.type === 'weighted-history' ? 1 : spec.arrivalRate;
  return { spec, claims, pace, rule: resolveRule(spec) };
}

function resolveRule(spec: AdaptedPremiumModelSpec): Rule {
  const { type, loading } = spec;
  if (type === 'running-mean') return { type, loading };
  if (type === 'weighted-history') return { type, loading, weights: resolveWeights(spec.weights) };
  const window = spec.window * spec.arrivalRate;
  if (!(window > 1e-100 && window < 1e100)) {
    const message = `The window holds ${window} expected claims, and must hold from 1e-100 to 1e100. Check its unit.`;
    throw new ModelError('/model/window', message, 'limit-exceeded');
  }
  return { type, loading, window };
}

function resolveWeights(weights: readonly number[]): number[] {
  if (weights.length > MAX_WEIGHTS) {
    const message = `There are ${weights.length} weights, and the limit is ${MAX_WEIGHTS}. Use longer periods, or \`moving-window\`.`;
    throw new ModelError('/model/weights', message, 'limit-exceeded');
  }
  const total = checkWeights(weights, '/model/weights');
  return weights.slice(0, weights.findLastIndex((weight) => weight > 0) + 1).map((weight) => weight / total);
}

/** A horizon in expected claims, or in whole periods. */
export function horizonInClaims({ rule, pace }: AdaptedPremiumModel, horizon: number): number {
  if (rule.type === 'weighted-history') return Math.floor(horizon);
  return horizon === Infinity ? horizon : Math.min(horizon * pace, 1e300);
}

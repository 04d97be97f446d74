import type { Warning } from '../../../schemas/answer.js';
import type { Options } from '../../../schemas/options.js';
import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import type { Context } from '../context.js';
import { certainty, type Estimate } from '../estimate.js';
import { markovChainRuin } from '../markov-chain/markov-chain-ruin.js';
import { finiteTimeRuin, ultimateRuin } from '../ruin/ruin-probability.js';
import type { AdaptedPremiumModel } from './model.js';
import { overDistinctPoints } from './points.js';

/** The same insurer with a fixed premium. Periods are renewal arrivals with constant waits. */
export function fixedPremiumModel({ spec }: AdaptedPremiumModel): RiskModelSpec {
  return {
    claims: spec.claims,
    arrivals:
      spec.type === 'weighted-history'
        ? { type: 'renewal', waiting: { type: 'constant', value: 1 } }
        : { type: 'poisson', rate: spec.arrivalRate },
    premium: { type: 'loading', loading: spec.loading },
  };
}

export function fixedPremiumRuin(
  model: AdaptedPremiumModel,
  surplus: readonly number[],
  horizon: readonly number[] | undefined,
  options: Options,
  context: Context,
): { estimates: Estimate[]; warnings: Warning[] } {
  const { spec, claims } = model;
  if (spec.type !== 'weighted-history' && horizon)
    return finiteTimeRuin(fixedPremiumModel(model), surplus, horizon, options, context);
  // The methods for renewal arrivals have closed forms, but only those for periods follow a walk through its atoms.
  const hasAtoms = claims.atoms.values.some((value) => value > 0);
  if (spec.type !== 'weighted-history' || !(horizon || hasAtoms))
    return ultimateRuin(fixedPremiumModel(model), surplus, options, context);
  const premium = { type: 'constant' as const, value: (1 + spec.loading) * claims.mean };
  const walk = { claims: spec.claims, premium, rates: [0], transition: [[1]] };
  const estimates = overDistinctPoints(
    surplus,
    horizon?.map((periods) => Math.min(Math.floor(periods), Number.MAX_SAFE_INTEGER)),
    (point) => (point.horizon === 0 ? certainty(0) : undefined),
    (points) => {
      const rows = points.map((point) => ({ surplus: point.surplus, periods: point.horizon, initialState: 0 }));
      return markovChainRuin(walk, rows, options, context).estimates;
    },
  );
  return { estimates, warnings: [] };
}

import type { DistributionSpec } from '../../../schemas/distribution.js';
import { isExponential } from '../distributions/distribution.js';
import type { Estimate } from '../estimate.js';
import { byDenseGalerkin, suitsDenseGalerkin } from '../methods/embedded-chain/method.js';
import { exponentialWithInterest, exponentialWithoutInterest } from '../methods/exact/exponential-claims.js';
import { byAPrioriBounds } from '../methods/exact/horizon-bounds.js';
import { byMatrixExponential } from '../methods/exact/phase-type-claims.js';
import { horizonByArgument, ultimateByArgument } from '../methods/exact/settled.js';
import { byLadderHeights } from '../methods/ladder-heights/ladder-heights.js';
import type { Method } from '../methods/method.js';
import { estimateOf, gridOf } from '../methods/query.js';
import { byLatticeWalk } from '../methods/random-walk/lattice-walk.js';
import { hasJumps } from '../methods/random-walk/ruin-jumps.js';
import { byLossEquation } from '../methods/volterra/method.js';
import { adjustmentCoefficient } from '../model/adjustment-coefficient.js';
import { hasOnly } from '../model/features.js';
import type { RiskModel } from '../model/risk-model.js';
import { CurveSolver } from './horizons/curve-solver.js';
import { averageOverHorizon } from './horizons/horizon-average.js';
import { solveHorizons } from './horizons/many-horizons.js';
import { type RuinMethod, resolveHorizon } from './problem.js';

/** Every deterministic method of the risk model, best first. A model gets those that support all its features. */
export const METHODS: readonly RuinMethod[] = [
  {
    name: 'ultimate-argument',
    horizons: ['ultimate'],
    supports: ['renewal-arrivals', 'premium-steps', 'premium-payments', 'interest'],
    isArgument: true,
    solve: ({ model }, queries) => ultimateByArgument(model, queries),
  },
  {
    name: 'exponential-claims',
    horizons: ['ultimate'],
    supports: ['renewal-arrivals'],
    suits: ({ claims }) => isExponential(claims),
    solve: onCurve(exponentialWithoutInterest),
  },
  {
    name: 'segerdahl',
    horizons: ['ultimate'],
    supports: ['interest'],
    suits: ({ claims, interestForce }) => isExponential(claims) && interestForce > 0,
    solve: onCurve(exponentialWithInterest),
  },
  {
    name: 'matrix-exponential',
    horizons: ['ultimate'],
    supports: ['renewal-arrivals'],
    suits: ({ claims }) => claims.mgfLimit > 0 && !isExponential(claims),
    solve: onCurve(byMatrixExponential),
  },
  {
    name: 'volterra',
    horizons: ['ultimate'],
    supports: ['premium-steps', 'interest'],
    share: 0.95,
    solve: onCurve(byLossEquation),
  },
  {
    name: 'lattice-walk',
    horizons: ['ultimate'],
    supports: ['renewal-arrivals'],
    // Where even ruin from 0 is rare, only the lattice's tilt keeps it clear of rounding.
    suits: (model) => {
      const decay = model.arrivals.isPoisson ? undefined : adjustmentCoefficient(model);
      return decay !== undefined && (hasJumps(model) || model.claims.logMgf(decay) > 12);
    },
    solve: onCurve(byLatticeWalk),
  },
  {
    name: 'ladder-heights',
    horizons: ['ultimate'],
    supports: ['renewal-arrivals'],
    suits: (model) => !model.arrivals.isPoisson && !hasJumps(model),
    solve: onCurve(byLadderHeights),
  },
  {
    name: 'dense-galerkin',
    horizons: ['ultimate'],
    supports: ['renewal-arrivals', 'premium-steps', 'premium-payments', 'interest'],
    suits: suitsDenseGalerkin,
    solve: onCurve(byDenseGalerkin),
  },
  {
    name: 'horizon-argument',
    horizons: ['fixed', 'random'],
    supports: ['premium-steps', 'interest'],
    isArgument: true,
    solve: ({ model, randomHorizon }, queries) =>
      horizonByArgument(model, queries, randomHorizon && resolveHorizon(randomHorizon)),
  },
  {
    name: 'galerkin',
    horizons: ['fixed'],
    supports: ['premium-steps', 'interest'],
    share: 1,
    solve({ model }, queries, { work }) {
      const { levels, times, cellOf } = gridOf(queries);
      const curves = solveHorizons(new CurveSolver(model, levels), times, queries[0].tolerance, work);
      return { estimates: queries.map(cellOf).map(([i, j]) => estimateOf(curves[i], j)) };
    },
  },
  {
    name: 'horizon-average',
    horizons: ['random'],
    supports: ['premium-steps', 'interest'],
    share: 1,
    solve({ model, randomHorizon }, queries, { work }) {
      const solver = new CurveSolver(model, gridOf(queries).levels);
      const horizon = resolveHorizon(randomHorizon as DistributionSpec);
      const curves = averageOverHorizon(solver, horizon, queries[0].tolerance, work);
      return { estimates: curves.map((curve) => estimateOf(curve, 0)) };
    },
  },
  {
    name: 'bounds',
    horizons: ['fixed', 'random'],
    supports: ['premium-steps', 'interest'],
    solve: ({ model, randomHorizon }, queries) =>
      byAPrioriBounds(model, queries, randomHorizon && resolveHorizon(randomHorizon)),
  },
];

/** Whether ψ(u, ·) can be computed at any time, as the time of ruin needs. */
export function hasCurvesInTime(model: RiskModel): boolean {
  return hasOnly(model, ['premium-steps', 'interest']);
}

/** A solver of the whole ultimate curve. A surplus too far to reach must not cost the nearer ones their answers. */
function onCurve(solver: Method): RuinMethod['solve'] {
  return ({ model }, queries, { work }) => {
    const surplus = queries.map((query) => query.surplus);
    let found: Estimate[] | undefined;
    for (let count = surplus.length; count > 0 && !found && !work.exhausted; count >>= 1) {
      found = solver(model, surplus.slice(0, count), queries[0].tolerance, work);
    }
    return { estimates: found?.map((estimate) => (estimate.method === 'none' ? undefined : estimate)) ?? [] };
  };
}

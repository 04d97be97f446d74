import type { WorkBudget } from '../../context.js';
import type { Distribution } from '../../distributions/distribution.js';
import { scaled } from '../../distributions/scaled.js';
import { adjustmentCoefficient } from '../../model/adjustment-coefficient.js';
import type { RiskModel } from '../../model/risk-model.js';
import { shifted, strongest } from '../galerkin/breaks.js';
import { type Curve, solveCurve } from '../galerkin/curve.js';
import type { Basis } from '../galerkin/legendre.js';
import { refine } from '../galerkin/refine.js';
import { TailKernel } from '../galerkin/tail-kernel.js';
import { loadingSensitivity, type Method, surplusRange } from '../method.js';
import { Ladder } from './ladder.js';
import { LadderKernel } from './ladder-kernel.js';
import { findOccupation } from './occupation-mesh.js';

/**
 * Renewal arrivals at a constant premium without interest, for any waits and claims. It finds the law of the ladder
 * heights, which is a Wiener-Hopf factor, and then solves their renewal equation. Verified against exponential and
 * phase-type claims, Erlang waits, and the Poisson solver.
 */
export const byLadderHeights: Method = (model, surplus, tolerance, work) => {
  const range = surplusRange(surplus);
  return refine(
    (basis, panelTolerance, budget) => ladderCurve(model, range, basis, panelTolerance, budget),
    surplus,
    { tolerance, rounding: 2e-14 * loadingSensitivity(model), method: 'ladder-heights' },
    work,
  );
};

/** The premium that comes in during one wait. */
export function incomePerWait({ arrivals, premium }: RiskModel): Distribution {
  return scaled(arrivals.waiting, premium.meanRate);
}

/** Whether ψ jumps, as it does where a claim with an atom exceeds the premium of a wait with an atom. */
export function hasJumps(model: RiskModel): boolean {
  const [claims, waits] = [model.claims.atoms.values, model.arrivals.waiting.atoms.values];
  return claims[claims.length - 1] > model.premium.meanRate * waits[0];
}

function ladderCurve(
  model: RiskModel,
  { smallest, largest }: { smallest: number; largest: number },
  basis: Basis,
  tolerance: number,
  work: WorkBudget,
): Curve | undefined {
  const claims = new TailKernel(model.claims, basis, work);
  const income = new TailKernel(incomePerWait(model), basis, work);
  const decay = adjustmentCoefficient(model);
  const problem = {
    claims,
    income,
    loading: Number.isNaN(model.loading) ? Infinity : model.loading,
    influence: influenceOfHeight(model, income.distribution, largest),
  };
  // An error in the rate of decay grows with every e-fold.
  const eFolds = 1 + (decay ?? 0) * largest;
  const found = findOccupation(problem, Math.max(tolerance / eFolds, 1e-15), work.share(0.6));
  if (!found) return undefined;

  const finest = 1e-7 * Math.min(claims.scale, smallest);
  const breaks = strongest([...claims.breaks, ...shifted(claims.breaks, income.breaks, -1)], 200);
  const kernel = new LadderKernel(
    new Ladder(claims, found.occupation, work),
    { end: largest, tolerance, finest, breaks, decay: decay ?? Infinity },
    work,
  );
  if (work.exhausted) return undefined;
  const equation = { kernel, steps: [{ from: 0, rate: 1 }], slope: 0, firstWidth: claims.scale / 2, finest };
  const curve = solveCurve(equation, largest, tolerance, work);
  if (!curve) return undefined;

  const survival = 1 - curve.at(0);
  const [first] = found.occupation.panels;
  // Whether a tiny claim beats a tiny premium decides ruin from 0, and the first panel cannot tell.
  const ties =
    first.right < 1e-2 * tolerance * claims.scale
      ? Math.abs(first.coefficients[0]) * (model.claims.tail(0) - model.claims.tail(first.right))
      : 0;
  const smoothedJump = hasJumps(model) ? largestJump(model, curve) : (): number => 0;
  return {
    ...curve,
    errorAt: (u) =>
      curve.errorAt(u) +
      survival * kernel.errorAt(u) +
      found.error * curve.at(u) * (1 + (decay ?? 0) * u) +
      (u === 0 ? ties : 0) +
      smoothedJump(u),
  };
}

/** Ruin from a height is at most about this likely, relative to ruin from 0 and from the largest surplus. */
function influenceOfHeight(model: RiskModel, income: Distribution, largest: number): (height: number) => number {
  const { claims, loading } = model;
  const decay = adjustmentCoefficient(model);
  if (decay !== undefined) return (height) => Math.exp(-decay * height);
  if (claims.mean === Infinity) {
    const logRatio = (x: number): number => claims.logTail(x) - income.logTail(x);
    return (height) => Math.min(1, Math.exp(logRatio(height + largest) - logRatio(largest)));
  }
  return (height) => {
    const nearRuin = claims.stopLoss(height) / (claims.mean * Math.min(loading, 1));
    return Math.min(1, Math.max(nearRuin, claims.stopLoss(height + largest) / claims.stopLoss(largest) || 0));
  };
}

/**
 * Polynomials smooth a jump of ψ over, and every mesh alike, so comparing meshes would not show it. A jump at u needs a
 * last ladder height that is an atom, and atoms all the way before it.
 */
function largestJump({ claims, arrivals }: RiskModel, curve: Curve): (surplus: number) => number {
  const largestOf = ({ atoms }: Distribution): number => atoms.probabilities.reduce((a, b) => Math.max(a, b), 0);
  const largestAtom = Math.min(1, 2 * largestOf(claims), 2 * largestOf(arrivals.waiting));
  const reach = claims.atoms.values[claims.atoms.values.length - 1];
  const ruinFromZero = curve.at(0);
  return (u) => {
    const withinReach = (u > reach ? curve.at(u - reach) : 1) - curve.at(u);
    return largestAtom * Math.abs(withinReach) * ruinFromZero ** Math.max(0, u / reach - 1);
  };
}

import type { WorkBudget } from '../../context.js';
import type { Distribution } from '../../distributions/distribution.js';
import { scaled } from '../../distributions/scaled.js';
import { shifted, strongest } from '../../fem/breakpoints.js';
import type { Basis, Panel } from '../../fem/legendre.js';
import { adjustmentCoefficient } from '../../model/adjustment-coefficient.js';
import type { RiskModel } from '../../model/risk-model.js';
import { type Method, roughEFolds, surplusRange } from '../method.js';
import { type Curve, solveCurve } from '../volterra/curve.js';
import { refine } from '../volterra/refine.js';
import { TailKernel } from '../volterra/tail-kernel.js';
import { Ladder } from './ladder.js';
import { LadderKernel } from './ladder-kernel.js';
import { findOccupation, type OccupationProblem } from './occupation-mesh.js';

/**
 * Renewal arrivals at a constant premium without interest, for any waits and claims. It finds the law of the ladder
 * heights, which is a Wiener-Hopf factor, and then solves their renewal equation. Verified against exponential and
 * phase-type claims, Erlang waits, and the Poisson solver.
 */
export const byLadderHeights: Method = (model, surplus, tolerance, work) => {
  return refine(
    (basis, panelTolerance, budget) => ladderCurve(model, surplus, basis, panelTolerance, budget),
    surplus,
    {
      tolerance,
      method: 'ladder-heights',
      // Only in part, since the dense solve for the ladder pays the cube of a higher degree.
      eFolds: roughEFolds(model, surplusRange(surplus).largest) / 8,
      rounding: (curve) => 4e-14 / Math.max(1 - curve.at(0), Number.EPSILON),
    },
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
  wanted: readonly number[],
  basis: Basis,
  tolerance: number,
  work: WorkBudget,
): Curve | undefined {
  const { smallest, largest } = surplusRange(wanted);
  const claims = new TailKernel(model.claims, basis, work);
  const income = new TailKernel(incomePerWait(model), basis, work);
  const decay = adjustmentCoefficient(model);
  const problem = {
    claims,
    income,
    influence: influenceOfHeight(model, income.distribution, largest),
  };
  // An error in the rate of decay grows with every e-fold, but the mesh's own estimate is far too gloomy.
  const eFolds = 1 + (decay ?? 0) * largest;
  const found = findOccupation(problem, Math.max(tolerance / Math.sqrt(eFolds), 1e-15), work.share(0.6));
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
  const curve = solveCurve(equation, wanted, tolerance, work);
  if (!curve) return undefined;

  const survival = 1 - curve.at(0);
  const ties = unresolvedTies(model.claims, found.occupation.panels[0], 0.01 * Math.cbrt(tolerance) * claims.scale);
  const smoothedJump = hasJumps(model) ? largestJump(model, curve) : (): number => 0;
  return {
    ...curve,
    errorAt: (u) =>
      curve.errorAt(u) + survival * kernel.errorAt(u) + found.error * curve.at(u) + ties(u) + smoothedJump(u),
  };
}

/**
 * Waits with a singular density put mass so near 0 that the first panel, once it is `narrow`, stops resolving it. That
 * matters where the claims' tail bends within that panel's width of the surplus.
 */
function unresolvedTies(claims: Distribution, first: Panel, narrow: number): (surplus: number) => number {
  const width = first.right;
  if (width > narrow) return () => 0;
  const bend = (u: number): number => claims.tail(u) - 2 * claims.tail(u + width / 2) + claims.tail(u + width);
  return (u) => Math.abs(2 * first.coefficients[0] * bend(u));
}

/** About how likely ruin is from a height just before a claim, or how much of ruin from afar passes that height. */
function influenceOfHeight(model: RiskModel, income: Distribution, largest: number): OccupationProblem['influence'] {
  const { claims } = model;
  const decay = adjustmentCoefficient(model);
  if (decay !== undefined) {
    const ofNextClaim = claims.logMgf(decay);
    return (height) => Math.min(1, Math.exp(ofNextClaim - decay * height));
  }
  if (claims.mean === Infinity) {
    const logRatio = (x: number): number => claims.logTail(x) - income.logTail(x);
    return (height) => Math.min(1, Math.exp(logRatio(height + largest) - logRatio(largest)));
  }
  // By Markov's inequality. The asymptote would be far too small where the tail is only just heavy.
  return (height, survival) => {
    let meanStopLoss = 0;
    let share = 0.5;
    for (; share * height > claims.mean / 4; share /= 2) meanStopLoss += share * claims.stopLoss(share * height);
    const nearRuin = (meanStopLoss / claims.mean + 2 * share) / survival;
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

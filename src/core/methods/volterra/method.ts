import { estimateWithin } from '../../estimate.js';
import type { RiskModel } from '../../model/risk-model.js';
import { loadingSensitivity, roughEFolds, surplusRange, type UltimateSolver } from '../ultimate-solver.js';
import { ruinIsCertainBelow } from './certain-ruin.js';
import { solveCurve } from './curve.js';
import { tailKernels } from './kernel.js';
import { refine } from './refine.js';

const METHOD = 'galerkin';
/** The relative error of the premium and of the mean claim together, which each e-fold of ψ repeats. */
const ROUNDING = 4e-15;

/**
 * Poisson arrivals with any claims, interest and premium steps. With p(u) for the premium plus interest, g = -ψ′ solves
 *
 *     p(u) g(u) = λ (1 - ψ(0)) F̄(u) + λ ∫₀ᵘ g(y) F̄(u - y) dy   (Harrison and Resnick 1978),
 *
 * which is marched from 0 by the discontinuous Galerkin method. Verified against the closed forms for exponential, phase-type
 * and constant claims, and against Laplace inversion for Lomax and gamma claims.
 */
export const byVolterraEquation: UltimateSolver = (model, surplus, tolerance, work) => {
  const { claims, arrivals, premium } = model;
  const slope = model.interestForce / arrivals.rate;
  const { smallest, largest } = surplusRange(surplus);
  // With no premium the equation is singular at 0. One this small is worth less than a rounding of the surplus.
  const leastRate = slope * 1e-16 * Math.min(smallest, 1e300);
  const perClaim = premium.steps.map(({ from, rate }) => ({ from, rate: rate / arrivals.rate || leastRate }));
  const start = ruinIsCertainBelow(claims, perClaim, slope);
  if (largest < start) return surplus.map(() => estimateWithin(1, Number.EPSILON, 'bound', METHOD));

  const steps = perClaim
    .filter((_, i) => !(perClaim[i + 1]?.from <= start))
    .map(({ from, rate }) => ({ from: Math.max(0, from - start), rate: rate + slope * start }));
  const shifted = surplus.map((u) => Math.max(0, u - start));
  const kernelFor = tailKernels(claims);
  return refine(
    (accuracy, budget) => {
      const kernel = kernelFor(accuracy.modes);
      const firstWidth = Math.min(kernel.scale, steps[0].rate / Math.max(1, slope));
      const equation = { kernel, steps, slope, firstWidth, finest: 1e-9 * Math.min(firstWidth, smallest) };
      return solveCurve(equation, shifted, accuracy, budget);
    },
    shifted,
    {
      tolerance,
      method: METHOD,
      eFolds: roughEFolds(model, largest),
      rounding: () => ROUNDING * sensitivity(model, slope),
    },
    work,
  );
};

/** Interest lifts the income above the expected claims by about √slope within the range that matters. */
function sensitivity(model: RiskModel, slope: number): number {
  if (slope === 0) return loadingSensitivity(model);
  return 1 + 1 / Math.max(model.loading || 0, Math.sqrt(slope));
}

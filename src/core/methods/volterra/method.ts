import { estimateWithin } from '../../estimate.js';
import type { RiskModel } from '../../model/risk-model.js';
import { loadingSensitivity, type Method, roughEFolds, surplusRange } from '../method.js';
import { solveCurve } from './curve.js';
import { hopelessBelow } from './hopeless.js';
import { refine } from './refine.js';
import { TailKernel } from './tail-kernel.js';

const METHOD = 'galerkin';

/**
 * Poisson arrivals with any claims, interest and premium steps, by the loss equation. Verified against the closed forms
 * for exponential, phase-type and constant claims, and against Laplace inversion for Lomax and gamma claims.
 */
export const byLossEquation: Method = (model, surplus, tolerance, work) => {
  const { claims, arrivals, premium } = model;
  const slope = model.interestForce / arrivals.rate;
  const { smallest, largest } = surplusRange(surplus);
  // With no premium the equation is singular at 0. One this small is worth less than a rounding of the surplus.
  const leastRate = slope * 1e-16 * Math.min(smallest, 1e300);
  const perClaim = premium.steps.map(({ from, rate }) => ({ from, rate: rate / arrivals.rate || leastRate }));
  const start = hopelessBelow(claims, perClaim, slope);
  if (largest < start) return surplus.map(() => estimateWithin(1, Number.EPSILON, 'bound', METHOD));

  const steps = perClaim
    .filter((_, i) => !(perClaim[i + 1]?.from <= start))
    .map(({ from, rate }) => ({ from: Math.max(0, from - start), rate: rate + slope * start }));
  const shifted = surplus.map((u) => Math.max(0, u - start));
  return refine(
    (basis, panelTolerance, budget) => {
      const kernel = new TailKernel(claims, basis, budget);
      const firstWidth = Math.min(kernel.scale, steps[0].rate / Math.max(1, slope));
      const equation = { kernel, steps, slope, firstWidth, finest: 1e-9 * Math.min(firstWidth, smallest) };
      return solveCurve(equation, shifted, panelTolerance, budget);
    },
    shifted,
    {
      tolerance,
      method: METHOD,
      eFolds: roughEFolds(model, largest),
      rounding: () => 4e-15 * sensitivity(model, slope),
    },
    work,
  );
};

/** Interest lifts the income above the expected claims by about √slope within the range that matters. */
function sensitivity(model: RiskModel, slope: number): number {
  if (slope === 0) return loadingSensitivity(model);
  return 1 + 1 / Math.max(model.loading || 0, Math.sqrt(slope));
}

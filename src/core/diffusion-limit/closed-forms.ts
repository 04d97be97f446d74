import { type Estimate, estimateWithin } from '../estimate.js';
import { millsRatio, normalDensity, normalTail } from '../math/normal.js';
import type { Diffusion } from './model.js';

/** `sensitivity` is how much the logarithm of the value magnifies a relative error in the inputs. */
function closedForm(value: number, sensitivity: number): Estimate {
  const error = value > 0 ? value * Number.EPSILON * (16 + 4 * (sensitivity - Math.log(value))) : 0;
  return estimateWithin(value, Math.min(1, error), 'exact', 'closed-form');
}

/** The condition of a normal tail at z, where z is the sum of terms of this total size. */
function tailSensitivity(z: number, size: number): number {
  return z < -9 ? 0 : (1 + Math.abs(z)) * size;
}

/** exp(-2 drift surplus / volatility²), for a positive drift and no interest. */
export function ruinForEver({ drift, volatility }: Diffusion, surplus: number): Estimate {
  return closedForm(Math.exp(-2 * (drift / volatility) * (surplus / volatility)), 0);
}

/** The inverse Gaussian law of the time of ruin, without interest. */
export function ruinByHorizon({ drift, volatility }: Diffusion, surplus: number, horizon: number): Estimate {
  const root = Math.sqrt(horizon);
  const [start, gain] = [surplus / volatility / root, (drift / volatility) * root];
  const [direct, mirrored] = [start + gain, start - gain];
  // The reflected term is exp(-2 start gain) Φ̄(mirrored), whose first factor overflows for a negative drift.
  const reflected =
    mirrored > 0
      ? normalDensity(direct) * millsRatio(mirrored)
      : Math.exp(-2 * (drift / volatility) * (surplus / volatility)) * normalTail(mirrored);
  return closedForm(normalTail(direct) + reflected, gain < 0 ? tailSensitivity(direct, mirrored) : 0);
}

/** The surplus and drift / interestForce, in standard deviations of all future claims' present value. */
export function inPresentValue(model: Diffusion, surplus: number): { start: number; income: number } {
  const { drift, volatility, interestForce } = model;
  const root = Math.sqrt(interestForce);
  return { start: Math.SQRT2 * (surplus / volatility) * root, income: (Math.SQRT2 * (drift / volatility)) / root };
}

/** Φ̄(income + start) / Φ̄(income) (Harrison 1977). */
export function ruinForEverWithInterest(model: Diffusion, surplus: number): Estimate {
  const { start, income } = inPresentValue(model, surplus);
  if (income <= 0) {
    return closedForm(normalTail(income + start) / normalTail(income), tailSensitivity(income + start, start - income));
  }
  // Both tails underflow when the interest is small, so their common factor is cancelled first.
  const decay = Math.exp(-start * (income + start / 2));
  return closedForm(decay && decay * (millsRatio(income + start) / millsRatio(income)), 0);
}

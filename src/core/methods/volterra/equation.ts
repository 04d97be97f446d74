import type { PremiumStep } from '../../model/risk-model.js';
import type { VolterraKernel } from './kernel.js';

/**
 * p(u) g(u) = k(u) + ∫₀ᵘ g(y) k(u - y) dy, a Volterra equation of the second kind. With a unit mass at 0 added, g is
 * proportional to the law of the maximal aggregate loss, so ψ(u) is the share of its mass above u. Every term is positive,
 * which keeps small values accurate.
 *
 * For Poisson arrivals k is the claims' tail and p the income per expected claim. For renewal arrivals k is the density
 * of the ladder heights and p is 1.
 */
export interface VolterraEquation {
  readonly kernel: VolterraKernel;
  /** p(u) is the rate of u's step plus `slope` times u. */
  readonly steps: readonly PremiumStep[];
  readonly slope: number;
  /** Width to try for the first element, and the least that any element needs. */
  readonly firstWidth: number;
  readonly finest: number;
}

/** How well one march solves it. */
export interface Accuracy {
  readonly modes: number;
  /** The error allowed to an element, relative to the mass beyond it. */
  readonly tolerance: number;
}

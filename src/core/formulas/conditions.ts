import type { Formula } from '../approximation.js';
import { hasConstantPremium, type RiskModel } from '../model/risk-model.js';

/** A formula for ultimate ruin, as a function of the surplus. */
export type UltimateFormula = Formula<RiskModel, number>;

/** Sparre Andersen's model: a constant premium with a positive, finite loading, and no interest. */
export function isRenewalModel(model: RiskModel): boolean {
  return hasConstantPremium(model) && model.interestForce === 0 && model.loading > 0 && model.loading < Infinity;
}

/** Cramér and Lundberg's model: the same with Poisson arrivals. */
export function isClassicalModel(model: RiskModel): boolean {
  return isRenewalModel(model) && model.arrivals.isPoisson;
}

/** Every heavy tail on offer with a finite mean is in Klüppelberg's class S*, so its integrated tail is subexponential. */
export function hasSubexponentialIntegratedTail({ claims }: RiskModel): boolean {
  return claims.mgfLimit === 0 && claims.mean < Infinity;
}

import { type Estimate, unknownProbability } from '../../estimate.js';
import type { RiskModel } from '../../model/risk-model.js';
import { type Method, surplusRange } from '../method.js';
import { Grain } from './grain.js';
import { HIGHEST_SURPLUS } from './mesh.js';
import { DenseSolver } from './solver.js';
import { Survey, typicalSize } from './survey.js';

/** Surpluses past this fall of ψ get a solver of their own, so that its cost cannot deny the nearer ones an answer. */
const STEEP_E_FOLDS = 45;
const MOST_E_FOLDS = 700;
/** Refinement for a tolerance looser than this would be guided by solutions too rough to be trusted. */
const LOOSEST_TOLERANCE = 1e-3;

export function suitsDenseGalerkin({ claims, arrivals, premium, interestForce }: RiskModel): boolean {
  if (claims.max === 0 || arrivals.rate === 0 || premium.meanRate === Infinity) return false;
  return premium.payments !== undefined || interestForce > 0 || premium.steps.every(({ rate }) => rate > 0);
}

/**
 * Renewal arrivals with interest or premium steps, and random payments, by Galerkin's method on the equation from one
 * claim to the next. Verified against closed forms, the Poisson and ladder solvers, and simulation.
 */
export const byDenseGalerkin: Method = (given, surplus, asked, work) => {
  const tolerance = Math.min(asked, LOOSEST_TOLERANCE);
  const finest = Math.min(typicalSize(given.claims), surplusRange(surplus).smallest);
  const model = withLeastPremium(given, 1e-3 * tolerance * finest);
  const [survey, grain] = [new Survey(model, work), new Grain(model, work)];
  const upTo = (eFolds: number): number => {
    const beyond = surplus.findIndex((u) => !(u < HIGHEST_SURPLUS / 1e3 && survey.eFolds(u) < eFolds));
    return beyond < 0 ? surplus.length : beyond;
  };
  const near = surplus.slice(0, upTo(STEEP_E_FOLDS));
  const estimates: Estimate[] = new DenseSolver(
    survey,
    grain,
    tolerance > 3e-4 ? 9 : tolerance > 2e-6 ? 11 : 14,
    tolerance,
  ).solve(near, finest, work);
  if (estimates.length === near.length) {
    const far = surplus.slice(near.length, upTo(MOST_E_FOLDS));
    estimates.push(...new DenseSolver(survey, grain, 16, tolerance).solve(far, finest, work));
  }
  return surplus.map((_, i) => estimates[i] ?? unknownProbability());
};

/** With no premium, interest alone never lifts a surplus of 0. One this small is worth a surplus of `worth`. */
function withLeastPremium(model: RiskModel, worth: number): RiskModel {
  const { premium, interestForce } = model;
  if (premium.payments) return model;
  const [first, ...others] = premium.steps;
  const steps = [{ from: 0, rate: Math.max(first.rate, interestForce * worth) }, ...others];
  return { ...model, premium: { ...premium, steps } };
}

import { WorkBudget } from '../../context.js';
import { hasConstantPremium, type RiskModel } from '../../model/risk-model.js';
import { basisOf } from '../galerkin/legendre.js';
import { discountedMass } from '../galerkin/remainder.js';
import { TailKernel } from '../galerkin/tail-kernel.js';
import { hasSubexponentialIntegratedTail, type UltimateFormula } from './conditions.js';

/** Tang (2004), Theorem 1. The premium must never be negative, as it can be between payments under a treaty. */
function meetsTangsTheorem({ claims, premium, interestForce }: RiskModel): boolean {
  return interestForce > 0 && claims.tailClass === 'regularly-varying' && premium.steps[0].rate >= 0;
}

export const interestFormulas: readonly UltimateFormula[] = [
  {
    name: 'kluppelberg-stadtmuller',
    forModel(model) {
      const { claims, arrivals, interestForce } = model;
      if (!arrivals.isPoisson || !meetsTangsTheorem(model)) return undefined;
      return (u) => (arrivals.rate / (claims.tailIndex * interestForce)) * claims.tail(u);
    },
  },
  {
    name: 'asmussen-interest',
    forModel(model) {
      const { claims, arrivals, interestForce } = model;
      const classical = arrivals.isPoisson && hasConstantPremium(model);
      if (!classical || interestForce === 0 || !hasSubexponentialIntegratedTail(model)) return undefined;
      const kernel = new TailKernel(claims, basisOf(8), new WorkBudget(Infinity));
      return (u) => (u === 0 ? Infinity : (arrivals.rate / interestForce) * discountedMass(kernel, u, u));
    },
  },
  {
    name: 'tang-renewal',
    forModel(model) {
      if (!meetsTangsTheorem(model)) return undefined;
      const { claims, arrivals, interestForce } = model;
      const constant = 1 / Math.expm1(-arrivals.waiting.logMgf(-interestForce * claims.tailIndex));
      return (u) => constant * claims.tail(u);
    },
  },
];

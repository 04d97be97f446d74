import { WorkBudget } from '../context.js';
import type { Distribution } from '../distributions/distribution.js';
import { basisOf } from '../fem/legendre.js';
import { discountedMass } from '../methods/volterra/remainder.js';
import { TailKernel } from '../methods/volterra/tail-kernel.js';
import { hasConstantPremium, type RiskModel } from '../model/risk-model.js';
import { hasSubexponentialIntegratedTail, type UltimateFormula } from './conditions.js';

/** Tang (2004), Theorem 1. The premium must never be negative, as it can be between payments under a treaty. */
function meetsTangsTheorem({ claims, premium, interestForce }: RiskModel): boolean {
  return interestForce > 0 && claims.tailClass === 'regularly-varying' && premium.steps[0].rate >= 0;
}

/** The integral of the tail at y over y, from u on. Rows share the part past each power of 2. */
function tailOverSize(claims: Distribution): (u: number) => number {
  const kernel = new TailKernel(claims, basisOf(8), new WorkBudget(Infinity));
  const { nodes } = kernel.basis.outer;
  const weights = new Float64Array(nodes.length);
  const past = new Map<number, number>();
  return (u) => {
    const edge = Math.min(2 ** (Math.floor(Math.log2(u)) + 1), Number.MAX_VALUE);
    const far = past.get(edge) ?? discountedMass(kernel, edge, edge);
    past.set(edge, far);
    if (edge === u) return far;
    kernel.weights(u, edge - u, weights);
    return weights.reduce((sum, weight, i) => sum + weight / (u / (edge - u) + nodes[i]), far);
  };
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
      const integral = tailOverSize(claims);
      return (u) => (u === 0 ? Infinity : (arrivals.rate / interestForce) * integral(u));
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

import type { RiskModel } from '../model/risk-model.js';

export function premiumRateAt({ premium }: RiskModel, surplus: number): number {
  return (premium.steps.findLast(({ from }) => from <= surplus) ?? premium.steps[0]).rate;
}

/** The present value of one unit of money per unit of time, paid until `time`. */
export function annuity(interestForce: number, time: number): number {
  return interestForce * time > 1e-17 ? -Math.expm1(-interestForce * time) / interestForce : time;
}

/** The surplus after `time` without a claim: no path gets higher. */
export function surplusWithoutClaims({ premium, interestForce }: RiskModel, surplus: number, time: number): number {
  let [level, left] = [surplus, time];
  for (const [index, { rate }] of premium.steps.entries()) {
    const top = premium.steps[index + 1]?.from ?? Infinity;
    if (level >= top) continue;
    const growth = rate + interestForce * level;
    if (growth === 0) break;
    const reached = level + growth * (interestForce > 0 ? Math.expm1(interestForce * left) / interestForce : left);
    if (reached <= top) return reached;
    const linear = (top - level) / growth;
    left -= interestForce > 0 ? Math.log1p(interestForce * linear) / interestForce : linear;
    level = top;
  }
  return level;
}

import type { RiskModel } from '../model/risk-model.js';

/** The size of an ordinary claim: the median of those above 0, unless nearly all of them are negligible. */
export function typicalClaim({ claims, arrivals, premium }: RiskModel): number {
  const median = claims.tailQuantile(claims.tail(0) / 2);
  const premiumPerClaim = premium.meanRate > 0 ? premium.meanRate / arrivals.rate : Infinity;
  const size = Math.min(claims.mean, premiumPerClaim);
  return Math.min(1e290, Math.max(median, Number.isFinite(size) ? size / 16 : 0, 1e-290));
}

/** Whether the claims put kinks on ψ, which then travel as the horizon grows. */
export function hasKinks({ claims }: RiskModel): boolean {
  return claims.kinks.length > 0 || claims.atoms.values.some((value) => value > 0);
}

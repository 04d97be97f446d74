import type { RiskModel } from '../../model/risk-model.js';

/** Terms of the polynomials. A high degree pays for a steep or very accurate curve, and less between many kinks. */
export function polynomialTerms(
  { claims, premium }: RiskModel,
  tolerance: number,
  { isSteep, hasFront }: { isSteep: boolean; hasFront: boolean } = { isSteep: false, hasFront: false },
): number {
  if (premium.steps.length > 100) return 7;
  if (claims.atoms.values.length > 8) return isSteep || hasFront ? 12 : 8;
  if ((isSteep && claims.atoms.values.length === 0) || hasFront) return 18;
  return tolerance > 2e-6 ? 10 : tolerance > 1e-9 ? 12 : 14;
}

import type { RiskModel } from '../../model/risk-model.js';

/** With more premium steps than this, each an element, the elements are narrow and their number sets the cost. */
const MANY_STEPS = 100;
/** More atoms than this cannot each have their kinks at edges. */
const MANY_ATOMS = 8;

/** Legendre modes on each element. Many pay for a steep or very accurate curve, and few between many kinks. */
export function polynomialModes(
  { claims, premium }: RiskModel,
  tolerance: number,
  { isSteep, hasFront }: { isSteep: boolean; hasFront: boolean } = { isSteep: false, hasFront: false },
): number {
  if (premium.steps.length > MANY_STEPS) return 7;
  if (claims.atoms.values.length > MANY_ATOMS) return isSteep || hasFront ? 12 : 8;
  if ((isSteep && claims.atoms.values.length === 0) || hasFront) return 18;
  return tolerance > 2e-6 ? 10 : tolerance > 1e-9 ? 12 : 14;
}

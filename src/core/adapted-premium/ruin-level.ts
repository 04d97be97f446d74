import { ruinLeeway } from '../simulation/ties.js';
import type { UnitClaims } from './claims/unit-claims.js';

/** In mean claims. A rare and huge atom must not make a real deficit pass for a tie. */
const MAX_TIE_SCALE = 1e3;

/** The loss beyond which a surplus is ruined. Sums of atoms that equal it must not pass it by rounding. */
export function ruinLevel({ law }: UnitClaims, surplus: number): number {
  const largestAtom = (law.atoms.values.at(-1) ?? 0) / law.mean;
  return largestAtom > 0 ? surplus + ruinLeeway(surplus, Math.min(10 * largestAtom, MAX_TIE_SCALE)) : surplus;
}

/** The surplus in money after a loss in mean claims. It is below 0 only if it is ruined. */
export function surplusAfter(claims: UnitClaims, surplus: number, loss: number): number {
  const { mean } = claims.law;
  const left = surplus - loss * mean;
  return loss > ruinLevel(claims, surplus / mean) ? left : Math.max(0, left);
}

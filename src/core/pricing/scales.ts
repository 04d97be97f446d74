import type { Distribution } from '../distributions/distribution.js';
import type { RiskModel } from '../model/risk-model.js';

/** The median of the values above 0, or the mean if that is larger and finite. 1 where there are none. */
export function typicalSize(law: Distribution): number {
  if (law.max === 0) return 1;
  const median = law.tailQuantile(law.tail(0) / 2);
  return Math.min(1e270, Math.max(median, law.mean < Infinity ? law.mean : 0, 1e-290));
}

export function hasAtoms({ atoms }: Distribution): boolean {
  return atoms.values.some((value) => value > 0);
}

/** A claim with atoms meets a surplus that has none, and so leaves no jump, if premium flows for a random time first. */
export function isContinuous({ claims, arrivals, premium }: RiskModel): boolean {
  return !hasAtoms(claims) || (arrivals.waiting.atoms.values.length === 0 && premium.steps[0].rate !== 0);
}

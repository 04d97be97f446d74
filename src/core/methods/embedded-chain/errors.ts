import type { Pass } from './pass.js';
import type { Survey } from './survey.js';

/** An error is taken as this many times the differences between two solutions, which near a kink converge slowly. */
export const SAFETY = 3;

export function meshError(blame: Float64Array): number {
  return SAFETY * blame.reduce((sum, part) => sum + part, 0);
}

/** What ending the mesh does. */
export interface Cut {
  readonly error: number;
  /** Where the mesh should end for an error so many times smaller. */
  topFor(excess: number): number;
}

/**
 * Ending the mesh takes at most ψ(top) off any value. That is told from the value at a quarter of the top, and from how
 * ψ falls far out: as the claims' tail where interest is most of the income, and otherwise as its integral.
 */
export function findCut(survey: Survey, pass: Pass): Cut {
  const { claims } = survey.model;
  const { mesh } = pass.space;
  const top = mesh[mesh.length - 1].to;
  const below = top / 4;
  const byInterest = survey.income(below) > 4 * (survey.income(0) + claims.limitedMean(below));
  const [atBelow, atTop] = [below, top].map((x) => (byInterest ? claims.tail(x) : claims.stopLoss(x)));
  const fall = atTop === 0 ? Infinity : Math.max(1.001, atBelow / atTop || 1);
  const { value, blame } = pass.at(below);
  return {
    // A wait may end far past the top, and the next claim then ruin by itself.
    error: (2 * (Math.abs(value) + meshError(blame) + claims.tail(top - below))) / Math.min(1, fall - 1),
    topFor: (excess) =>
      top * 4 ** Math.min(fall > 1.05 ? 40 : 6, Math.max(1, Math.log(2 * excess) / Math.log(Math.min(fall, 1e3)))),
  };
}

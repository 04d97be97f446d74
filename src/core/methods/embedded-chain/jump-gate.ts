import type { RuinJumps } from '../random-walk/ruin-jumps.js';

/** Polynomials miss a jump by about half of it, and a run of like jumps by a few. A tenth leaves room for both. */
const NEGLIGIBLE_SHARE = 0.1;

/** The least error that may be stated for a surplus: on its element, and on one that is cut down to the surplus. */
export type JumpGate = (
  surplus: number,
  element: { from: number; to: number },
  ruin: (surplus: number) => number,
) => { onElement: number; atSurplus: number };

/**
 * Two polynomial solutions miss a jump of ψ alike, so their difference does not show it. A row therefore meets a tolerance
 * only if a proved bound on the jumps near it is a negligible share of that tolerance.
 */
export function jumpGate(jumps: RuinJumps | undefined): JumpGate {
  return (surplus, element, ruin) => {
    if (!jumps) return { onElement: 0, atSurplus: 0 };
    const [largest, atZero] = [jumps.largestAt(surplus, ruin), Math.max(1 - ruin(0), Number.EPSILON)];
    const between = (from: number, to: number): number =>
      Math.min(largest, atZero * jumps.totalBetween(from, to)) / NEGLIGIBLE_SHARE;
    const atSurplus = between(surplus, surplus);
    return { onElement: Math.max(atSurplus, between(element.from, element.to)), atSurplus };
  };
}

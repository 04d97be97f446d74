import type { RuinJumps } from '../random-walk/ruin-jumps.js';

/** Polynomials miss a jump by about half of it, and a run of like jumps by a few. A tenth leaves room for both. */
const NEGLIGIBLE_SHARE = 0.1;

/** The error that jumps force on a surplus whatever the mesh. What a finer one would avoid is added to `indicators`. */
export type JumpGate = (
  surplus: number,
  mesh: readonly { from: number; to: number }[],
  indicators: Float64Array,
  ruin: (surplus: number) => number,
) => number;

/**
 * Two polynomial solutions miss a jump of ψ alike, so their difference does not show it. A row therefore meets a tolerance
 * only if a proved bound on the jumps near it is a negligible share of that tolerance. A jump inside any element is
 * smeared over it, and passes that on to the jumps that descend from it. So "near" reaches as far as that element is wide.
 */
export function jumpGate(jumps: RuinJumps | undefined): JumpGate {
  return (surplus, mesh, indicators, ruin) => {
    if (!jumps) return 0;
    const [largest, atZero] = [jumps.largestAt(surplus, ruin), Math.max(1 - ruin(0), Number.EPSILON)];
    const between = (from: number, to: number): number =>
      Math.min(largest, atZero * jumps.totalBetween(Math.max(0, from), to)) / NEGLIGIBLE_SHARE;
    const atSurplus = between(surplus, surplus);
    const smeared = mesh.map(({ from, to }) =>
      Math.max(0, Math.min(between(from, to), between(surplus - (to - from), surplus + (to - from))) - atSurplus),
    );
    // The same jumps near the surplus descend from many elements, so only the largest count stands, shared among them.
    const [total, most] = [smeared.reduce((sum, part) => sum + part, 0), Math.max(...smeared)];
    if (total > 0) for (const [k, part] of smeared.entries()) indicators[k] += (part * most) / total;
    return atSurplus;
  };
}

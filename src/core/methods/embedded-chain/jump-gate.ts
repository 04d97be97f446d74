import type { Breakpoint } from '../../fem/breakpoints.js';
import type { Element, Mesh } from '../../fem/mesh.js';
import type { RuinJumps } from '../random-walk/ruin-jumps.js';

/** Polynomials miss a jump by about half of it, and a run of like jumps by a few. A tenth leaves room for both. */
const NEGLIGIBLE_SHARE = 0.1;

/**
 * Two polynomial solutions miss a jump of ψ alike, so their difference does not show it. A row therefore meets a tolerance
 * only if a proved bound on the jumps near it is a negligible share of that tolerance. A jump inside any element,
 * before a claim or after it, is smeared over the element, and passes that on to the jumps that descend from it. So "near"
 * reaches as far as that element is wide.
 */
export class JumpGate {
  /** The elements whose jumps have outweighed their other errors. */
  readonly #smearing = new WeakSet<Element>();

  constructor(private readonly jumps: RuinJumps) {}

  /** The error that jumps force on a surplus whatever the mesh. What a finer one would avoid is added to `indicators`. */
  errorAt(surplus: number, mesh: Mesh, indicators: Float64Array, ruin: (surplus: number) => number): number {
    const { jumps } = this;
    const [largest, atZero] = [jumps.largestAt(surplus, ruin), Math.max(1 - ruin(0), Number.EPSILON)];
    const errorBy = (total: number): number => Math.min(largest, atZero * total) / NEGLIGIBLE_SHARE;
    const within = (reach: number): number => jumps.totalBetween(surplus - reach, surplus + reach);
    const atSurplus = errorBy(within(0));
    const smeared = mesh.map((element) =>
      Math.max(0, errorBy(Math.min(jumps.smearedBy(element), within(element.to - element.from))) - atSurplus),
    );
    // The same jumps near the surplus descend from many elements, so only the largest count stands, shared among them.
    const [total, most] = [smeared.reduce((sum, part) => sum + part, 0), Math.max(...smeared)];
    for (const [k, part] of smeared.entries()) {
      if (part > indicators[k]) this.#smearing.add(mesh[k]);
      if (part > 0) indicators[k] += (part * most) / total;
    }
    return atSurplus;
  }

  /** Where to cut such an element: halving would take dozens of rounds to close in on a jump. */
  breakpointsIn(element: Element): Breakpoint[] {
    const at = this.#smearing.has(element) ? this.jumps.bestEdgeIn(element) : undefined;
    return at === undefined ? [] : [{ at, strength: 1 }];
  }
}

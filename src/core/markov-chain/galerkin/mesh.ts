import { countAtMost, sortedDistinct } from '../../math/numbers.js';
import { LARGEST_AMOUNT, type MarkovChainModel, typicalStep } from '../model.js';
import type { Breakpoint } from './breakpoints.js';

export interface Panel {
  readonly from: number;
  readonly to: number;
}

/**
 * Panels from 0 up. The equation is solved on those below `reach`. The others are only there to be read from, and
 * hold an extrapolation.
 */
export interface Mesh {
  readonly panels: readonly Panel[];
  readonly edges: readonly number[];
  readonly reach: number;
  /** The size of one period's amounts, in money. */
  readonly step: number;
  /** The end of the range that the surpluses asked for get to in one period. */
  readonly base: number;
  /** `reach` is not taken past this. */
  readonly farthest: number;
}

const WIDENING = 2.5;
const CLOSE_WIDENING = 1.8;
const MAX_CROSSING_PERIODS = 1e9;
const SEEDED_BREAKPOINTS = 12;
const MAX_PANELS_AT_ZERO = 50;
/** Past this many times the base, only the extrapolation is used. */
export const FARTHEST = 1e40;

/** Keeps the panels that are unchanged, since their blocks are known. */
function withEdges(mesh: Mesh, edges: readonly number[], reach: number): Mesh {
  const known = new Map(mesh.panels.map((panel) => [panel.from, panel]));
  const panels = edges.slice(1).map((to, i) => {
    const panel = known.get(edges[i]);
    return panel?.to === to ? panel : { from: edges[i], to };
  });
  return { ...mesh, panels, edges, reach };
}

/** The mesh, solved up to about `wanted`, and carried on as far as one period's interest and premium can take that. */
export function extended(mesh: Mesh, wanted: number, largestGrowth: number): Mesh {
  const reach = Math.min(wanted, mesh.farthest);
  const edges = [...mesh.edges];
  const last = (): number => edges[edges.length - 1];
  // Values are read off at points up to the base, and only integrated past it.
  const widened = (): number => last() * (last() < mesh.base ? CLOSE_WIDENING : WIDENING);
  while (last() < reach) edges.push(widened());
  const solvedTo = edges.find((edge) => edge >= reach) as number;
  while (last() < 3 * Math.max(1, largestGrowth) * Math.max(solvedTo, mesh.base)) edges.push(widened());
  return withEdges(mesh, edges, solvedTo);
}

/** The probability that a period's claims, though not zero, and its premium are both at most `amount`. */
export function bothTiny({ claims, premium }: MarkovChainModel, amount: number): number {
  return Math.max(0, claims.cdf(amount) - claims.cdf(0)) * premium.cdf(amount);
}

/** Whether that probability falls so slowly below `amount` that the densities must have poles at zero. */
export function hasPoles(model: MarkovChainModel, amount: number): boolean {
  return bothTiny(model, amount / 6) > bothTiny(model, amount) / 6 ** 1.5;
}

/** Without lasting interest, crossing a range takes periods in proportion to it, and each adds its rounding. */
function randomWalkReach({ claims, premium, chain }: MarkovChainModel, step: number): number {
  const walks = chain.classes.some(({ neutral, stationary }) => neutral && stationary);
  if (!walks || claims.mgfLimit > 0 || !(premium.mean > claims.mean || premium.mean === Infinity)) return Infinity;
  if (premium.mean < Infinity) return Math.max(MAX_CROSSING_PERIODS * (premium.mean - claims.mean), 1e7 * step);
  return Math.max(premium.tailQuantile(1 / MAX_CROSSING_PERIODS), MAX_CROSSING_PERIODS * step);
}

export function initialMesh(
  model: MarkovChainModel,
  breakpoints: readonly Breakpoint[],
  largestSurplus: number,
  forEver: boolean,
  tolerance: number,
): Mesh {
  const { claims, premium, chain } = model;
  const largestGrowth = Math.max(1, ...chain.growth);
  const step = typicalStep(model);
  const base = Math.min((largestSurplus + 2 * step) * largestGrowth, LARGEST_AMOUNT);
  // Rare, huge amounts must be inside the range, or no comparison of two ranges would notice them.
  const largeClaim = claims.tailQuantile(Math.max(1e-2 * tolerance * claims.tail(base), 1e-300));
  const large = Math.min(Math.max(largeClaim, premium.tailQuantile(1e-2 * tolerance)), 1e12 * base);
  const reach = (forEver ? WIDENING ** 2 : 1) * Math.max(6 * base, 2 * large);
  const farthest = Math.min(FARTHEST * base, LARGEST_AMOUNT, forEver ? randomWalkReach(model, step) : Infinity);

  const graded = [step / 2, step, 2 * step, 4 * step];
  // Densities with poles at zero decide ruin at every scale of small amounts.
  for (let edge = step / 8; graded.length < MAX_PANELS_AT_ZERO; edge /= 6) {
    if (bothTiny(model, graded[0]) < 1e-2 * tolerance || !hasPoles(model, edge)) break;
    graded.unshift(edge);
  }
  const plain = extended({ panels: [], edges: [0, ...graded], reach, step, base, farthest }, reach, largestGrowth);
  const seeds = breakpoints
    .filter(({ at, weight }) => weight > 0.01 && at > 1e-9 * step && at < plain.reach / 2)
    .slice(0, SEEDED_BREAKPOINTS)
    .map(({ at }) => at);
  const clear = (edge: number): boolean => seeds.every((seed) => Math.abs(edge - seed) > 0.2 * edge);
  return withEdges(plain, sortedDistinct([...plain.edges.filter(clear), ...seeds]), plain.reach);
}

/** Cuts each panel in two, `cuts[panel]` times over: at its heaviest breakpoint if it has one. */
export function refined(mesh: Mesh, cuts: readonly number[], breakpoints: readonly Breakpoint[]): Mesh {
  const edges = [...mesh.edges];
  const cut = (from: number, to: number, times: number): void => {
    const width = to - from;
    if (times === 0 || width < 1e-10 * to || to < 1e-290) return;
    const margin = Math.max(1e-6 * width, 1e-11 * to);
    const breakpoint = breakpoints.find(({ at }) => at > from + margin && at < to - margin)?.at;
    const middle = from === 0 ? to / 3 : to > 2 * from ? Math.sqrt(from) * Math.sqrt(to) : from + width / 2;
    const at = breakpoint ?? middle;
    edges.push(at);
    // A cut near an end leaves nearly the same panel, so the middle is cut too.
    if (Math.abs(at - middle) > width / 4) {
      edges.push(middle);
      cut(from, Math.min(at, middle), at < middle ? 0 : times - 1);
      cut(Math.max(at, middle), to, at < middle ? times - 1 : 0);
    } else {
      cut(from, at, times - 1);
      cut(at, to, times - 1);
    }
  };
  for (const [panel, { from, to }] of mesh.panels.entries()) cut(from, to, cuts[panel]);
  return withEdges(mesh, sortedDistinct(edges), mesh.reach);
}

/** How many panels end at or below `amount`; so also the index of the panel that holds it. */
export function panelsBelow(mesh: Mesh, amount: number): number {
  return countAtMost(mesh.edges, amount) - 1;
}

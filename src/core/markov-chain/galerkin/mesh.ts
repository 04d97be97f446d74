import type { Breakpoint } from '../../fem/breakpoints.js';
import * as fem from '../../fem/mesh.js';
import { countAtMost, sortedDistinct } from '../../math/numbers.js';
import { MAX_AMOUNT, type MarkovChainModel, typicalStep } from '../model.js';

/**
 * Elements from 0 up. The equation is solved on those below `reach`. The others are only there to be read from, and
 * hold an extrapolation.
 */
export interface Mesh {
  readonly elements: fem.Mesh;
  readonly edges: readonly number[];
  readonly reach: number;
  /** The size of one period's amounts, in money. */
  readonly step: number;
  /** The end of the range that the surpluses asked for get to in one period. */
  readonly base: number;
  /** `reach` is not taken past this. */
  readonly farthest: number;
}

/** Ratios of an element's ends. Values are read off at points up to the base, and only integrated past it. */
const GRADING = { read: 1.8, integrated: 2.5 };
/** More periods would add their rounding up to a millionth. */
const MAX_CROSSING_PERIODS = 1e9;
/** Further breakpoints get their edges where the error shows that they matter. */
const MAX_FIRST_BREAKPOINTS = 12;
/** Each is a sixth of the next, so they cover 39 powers of ten. */
const MAX_ELEMENTS_AT_ZERO = 50;
/** Past this many times the base, only the extrapolation is used. A hundred elements get there. */
export const MAX_REACH = 1e40;

function withElements(mesh: Mesh, elements: fem.Mesh, reach: number = mesh.reach): Mesh {
  return { ...mesh, elements, edges: [0, ...elements.map(({ to }) => to)], reach };
}

/** The mesh, solved up to about `wanted`, and carried on as far as one period's interest and premium can take that. */
export function extended(mesh: Mesh, wanted: number, largestGrowth: number): Mesh {
  const widthAt = (from: number): number => from * ((from < mesh.base ? GRADING.read : GRADING.integrated) - 1);
  const least = Math.min(wanted, mesh.farthest);
  const solved = fem.extended(mesh.elements, least, widthAt);
  const reach = (solved.find(({ to }) => to >= least) as fem.Element).to;
  const top = 3 * Math.max(1, largestGrowth) * Math.max(reach, mesh.base);
  return withElements(mesh, fem.extended(solved, top, widthAt), reach);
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
  const base = Math.min((largestSurplus + 2 * step) * largestGrowth, MAX_AMOUNT);
  // Rare, huge amounts must be inside the range, or no comparison of two ranges would notice them.
  const largeClaim = claims.tailQuantile(Math.max(1e-2 * tolerance * claims.tail(base), 1e-300));
  const large = Math.min(Math.max(largeClaim, premium.tailQuantile(1e-2 * tolerance)), 1e12 * base);
  const reach = (forEver ? GRADING.integrated ** 2 : 1) * Math.max(6 * base, 2 * large);
  const farthest = Math.min(MAX_REACH * base, MAX_AMOUNT, forEver ? randomWalkReach(model, step) : Infinity);

  const graded = [step / 2, step, 2 * step, 4 * step];
  // Densities with poles at zero decide ruin at every scale of small amounts.
  for (let edge = step / 8; graded.length < MAX_ELEMENTS_AT_ZERO; edge /= 6) {
    if (bothTiny(model, graded[0]) < 1e-2 * tolerance || !hasPoles(model, edge)) break;
    graded.unshift(edge);
  }
  const edges = [0, ...graded];
  const plain = extended(
    { elements: fem.elementsBetween(edges), edges, reach, step, base, farthest },
    reach,
    largestGrowth,
  );
  const seeds = breakpoints
    .filter(({ at, strength }) => strength > 0.01 && at > 1e-9 * step && at < plain.reach / 2)
    .slice(0, MAX_FIRST_BREAKPOINTS)
    .map(({ at }) => at);
  const clear = (edge: number): boolean => seeds.every((seed) => Math.abs(edge - seed) > 0.2 * edge);
  return withElements(plain, fem.elementsBetween(sortedDistinct([...plain.edges.filter(clear), ...seeds])));
}

/** Splits each element into about so many pieces. */
export function refined(mesh: Mesh, pieces: readonly number[], breakpoints: readonly Breakpoint[]): Mesh {
  return withElements(
    mesh,
    fem.refined(mesh.elements, breakpoints, (_, k) => (pieces[k] > 1 ? { pieces: pieces[k] } : undefined)),
  );
}

/** How many elements end at or below `amount`; so also the index of the element that holds it. */
export function elementsBelow(mesh: Mesh, amount: number): number {
  return countAtMost(mesh.edges, amount) - 1;
}

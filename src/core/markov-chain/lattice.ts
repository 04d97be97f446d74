// Hien's (2013) equations (2.4) and (2.5) without interest, where the surplus moves by whole spans. With k of them and
// a loss of Z, claims less premium, ψₙ₊₁(k) = P(Z > k) + Σ P(Z = z) ψₙ(k - z) over z ≤ k. For ever that is a banded
// linear system, ended where Lundberg's bound is negligible.
import type { WorkBudget } from '../context.js';
import { type Estimate, estimateBetween, estimateWithin } from '../estimate.js';
import { latticePosition } from '../math/lattice.js';
import { sortedDistinct } from '../math/numbers.js';
import { ProfileLu } from '../math/profile-lu.js';
import { lundbergExponent } from './bounds.js';
import type { MarkovChainModel, Point } from './model.js';

/** Each cell of the system for ever is an object, and with its entries it stays within about 300 MB. */
const MAX_CELLS = 400_000;
const MAX_ENTRIES = 2e7;
/** Pairing more claims with premiums takes over a tenth of a second. */
const MAX_ATOM_PAIRS = 1e6;
/** Lundberg's bound falls by this many powers of e between the largest surplus and the end of the lattice. */
const TRUNCATION_DECAY = 40;
/** A period's sum has only positive terms, so it loses a few roundings times the root of their number. */
const ROUNDING = 8 * Number.EPSILON;

/** A period's claims less its premium, in spans. */
interface Losses {
  readonly sizes: readonly number[];
  readonly chances: readonly number[];
  readonly worst: number;
  /** The largest gain; 0 if there is none. */
  readonly best: number;
}

function losses({ claims: { atoms: claims }, premium: { atoms: premiums } }: MarkovChainModel, span: number): Losses {
  const chances = new Map<number, number>();
  claims.values.forEach((claim, i) => {
    premiums.values.forEach((premium, j) => {
      const size = Math.round((claim - premium) / span);
      chances.set(size, (chances.get(size) ?? 0) + claims.probabilities[i] * premiums.probabilities[j]);
    });
  });
  const sizes = sortedDistinct(chances.keys());
  return {
    sizes,
    chances: sizes.map((size) => chances.get(size) as number),
    worst: sizes[sizes.length - 1],
    best: Math.max(0, -sizes[0]),
  };
}

function withinHorizon(
  { sizes, chances, worst, best }: Losses,
  points: readonly Point[],
  cells: readonly number[],
  work: WorkBudget,
): Estimate[] | undefined {
  const rows = [...points.keys()].sort((a, b) => points[a].periods - points[b].periods);
  const longest = points[rows[rows.length - 1]].periods;
  const top = cells.reduce((most, cell) => Math.max(most, cell), 0);
  // Higher cells are either safe by then or out of reach.
  const width = (periods: number): number => Math.min(periods * worst, top + 1 + (longest - periods) * best);
  const widest = Math.min(longest * worst, (worst * (top + 1 + longest * best)) / (worst + best)) + 1;
  if (widest > 10 * MAX_CELLS || (widest + 50) * longest * (sizes.length + 2) > work.remaining / 2) return undefined;
  let [before, after] = [0, 1].map(() => new Float64Array(Math.ceil(widest) + best + worst));
  const estimates: Estimate[] = [];
  for (let periods = 1, due = 0; periods <= longest; periods++) {
    const count = width(periods);
    after.fill(0, 0, count);
    sizes.forEach((size, i) => {
      const chance = chances[i];
      for (let cell = Math.min(size, count) - 1; cell >= 0; cell--) after[cell] += chance;
      for (let cell = Math.max(0, size); cell < count; cell++) after[cell] += chance * before[cell - size];
    });
    for (let cell = count - 1; cell >= 0 && after[cell] < 1e-306; cell--) after[cell] = 0;
    work.spend(1.5 * (count + 50) * (sizes.length + 2));
    for (; points[rows[due]]?.periods === periods; due++) {
      const value = after[cells[rows[due]]] ?? 0;
      estimates[rows[due]] = estimateWithin(
        value,
        ROUNDING * (periods + 10) * Math.sqrt(sizes.length) * value,
        'exact',
        'lattice',
      );
    }
    [before, after] = [after, before];
  }
  return estimates;
}

function forEver(
  { sizes, chances, worst, best }: Losses,
  decay: number,
  cells: readonly number[],
  work: WorkBudget,
): Estimate[] | undefined {
  const count = cells.reduce((most, cell) => Math.max(most, cell), 0) + worst + Math.ceil(TRUNCATION_DECAY / decay);
  const cost = count * (1.5 * worst * best + 20 * (worst + best) + 600);
  if (!(count <= MAX_CELLS && count * (worst + best) <= MAX_ENTRIES && cost <= work.remaining / 2)) return undefined;
  work.spend(cost);
  const ruin = new Float64Array(count);
  const rows = Array.from({ length: count }, (_, cell) => {
    const first = Math.max(0, cell - worst);
    const values = new Float64Array(Math.min(count, cell + best + 1) - first);
    values[cell - first] = 1;
    sizes.forEach((size, i) => {
      if (size > cell) ruin[cell] += chances[i];
      else if (cell - size < count) values[cell - size - first] -= chances[i];
    });
    return { first, values };
  });
  const factors = new ProfileLu(rows);
  factors.solve(ruin);
  // Each period until ruin adds its rounding.
  const rounding = ruin.map((value) => ROUNDING * Math.sqrt(sizes.length) * value);
  factors.solve(rounding);
  const beyond = Math.exp(-decay * count);
  return cells.map((cell) =>
    estimateBetween(ruin[cell], ruin[cell] - rounding[cell], ruin[cell] + rounding[cell] + beyond, 'bound', 'lattice'),
  );
}

/** Undefined if the lattice is too fine for the work. The points are all of ultimate ruin, or none is. */
export function latticeRuin(
  model: MarkovChainModel,
  span: number,
  points: readonly Point[],
  work: WorkBudget,
): Estimate[] | undefined {
  const pairs = model.claims.atoms.values.length * model.premium.atoms.values.length;
  if (pairs > MAX_ATOM_PAIRS) return undefined;
  work.spend(100 * pairs);
  const steps = losses(model, span);
  const cells = points.map(({ surplus }) => Math.floor(latticePosition(surplus, span)));
  return points[0].periods === Infinity
    ? forEver(steps, (lundbergExponent(model) ?? 0) * span, cells, work)
    : withinHorizon(steps, points, cells, work);
}

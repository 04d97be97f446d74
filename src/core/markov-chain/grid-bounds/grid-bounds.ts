// Proved bounds on ψ where it jumps, as it does when both the claims and the premium have atoms. Hien's (2013)
// recursion (2.4), ψₙ₊₁(u, i) = Σⱼ Pᵢⱼ E ψₙ((u + X)(1 + Iⱼ) - Y, j) with ψ = 1 below 0, is monotone in ψₙ, so it
// takes a bound to a bound. The law of the surplus is carried forward for as long as that is worth its work, and meets
// bounds that a grid has carried backward. Grids get finer and shorter until the bounds meet the tolerance.
import type { WorkBudget } from '../../context.js';
import { type Estimate, meetsTolerance, relativeHalfWidth, unknownProbability } from '../../estimate.js';
import { commonSpan } from '../../math/lattice.js';
import { ultimateRuinCeiling } from '../bounds.js';
import { certainRuinCauses } from '../certain-ruin.js';
import { MAX_AMOUNT, type MarkovChainModel, type Point, typicalStep } from '../model.js';
import { safeForEver } from '../safe-surplus.js';
import { atomTail } from './expectation.js';
import type { Grid, Problem } from './grid.js';
import { enumerate, narrow, type Row, widthOf } from './narrowing.js';
import { coarsestGrid, costOf, FORWARD_SHARE, finerGrid, largest, longerRange, MIN_CELLS } from './next-grid.js';

/** In the largest surplus and two periods' amounts. A first, short grid finds the size of the probability. */
const FIRST_RANGE = 4;
/** In the same unit. Getting there takes a thousand periods even at 3%, so a longer grid would not settle. */
const MAX_RANGE = 1e12;
/** Work for following every path before any grid is tried: a few milliseconds. */
const ENUMERATION_WORK = 4e6;
/** Refinement ends after this many grids in a row that gain nothing, since one may do so by chance. */
const MAX_IDLE_GRIDS = 2;
/** A row whose size a grid of this much work has not found would keep the range too long for the others. */
const UNRESOLVED = { work: 3e7, halfWidth: 0.9 };
/** The final grids have more cells than this to the largest amount, so they can divide such a span. */
const MAX_SPANS = 1000;

function problemOf(model: MarkovChainModel, forEver: boolean): Problem {
  const [claims, premiums] = [model.claims.atoms.values, model.premium.atoms.values];
  return {
    model,
    certain: certainRuinCauses(model).map((cause) => forEver && Boolean(cause)),
    safe: safeForEver(model),
    span: commonSpan([...claims, ...premiums], MAX_SPANS) ?? commonSpan(claims, MAX_SPANS) ?? 0,
    atomTail: atomTail(model.claims),
    ceiling: forEver ? ultimateRuinCeiling(model) : undefined,
  };
}

/** The rows that are still too wide, with the widths that they are allowed brought up to date. */
function stillOpen(rows: readonly Row[], tolerance: number): Row[] {
  return rows.filter((row) => {
    const { kind, lower, upper } = row.estimate.interval;
    // While the lower bound is 0, the truth is taken to be far down, since a range that is cut cannot grow again.
    row.allowed = 2 * tolerance * Math.max(lower, 1e-10 * upper);
    return kind !== 'exact' && !meetsTolerance(row.estimate, tolerance);
  });
}

/** Narrows the rows with one series of grids. Gives those that it put aside for a series of their own. */
function refine(problem: Problem, rows: readonly Row[], tolerance: number, work: WorkBudget): Row[] {
  const step = typicalStep(problem.model);
  const base = largest(rows, ({ surplus }) => surplus) + 2 * step;
  const limit = Math.min(MAX_RANGE * base, MAX_AMOUNT);
  const aside: Row[] = [];
  let grid: Grid | undefined = coarsestGrid(problem, FIRST_RANGE * base, work);
  let last: Grid | undefined;
  for (let open = rows, idle = 0, mayLengthen = true; grid; ) {
    const longest = largest(open, ({ periods }) => periods);
    const cost = costOf(grid, longest);
    if (cost > work.remaining) break;
    const before = open.map(widthOf);
    const forwardWork = Math.min(Math.max(ENUMERATION_WORK, FORWARD_SHARE * cost), (work.remaining - cost) / 2);
    narrow(problem, open, grid, grid.coarser && last, forwardWork, work);
    last = grid;
    // Cells nearly as wide as a period's amounts are not expected to gain, but there should be few of them.
    const isCoarse = grid.spacing > step / 10 && grid.cells < 64 * MIN_CELLS;
    idle = isCoarse || open.some((row, i) => widthOf(row) < 0.8 * before[i]) ? 0 : idle + 1;
    // Paths that tie with a jump keep a row wide on any grid, until they are followed.
    const stalled = isCoarse ? [] : open.filter((row, i) => widthOf(row) > 0.5 * before[i]);
    for (const row of open) row.forwardWork = 0;
    for (const row of stalled) row.forwardWork = Math.min(ENUMERATION_WORK, work.remaining / 20 / stalled.length);
    open = stillOpen(open, tolerance);
    if (open.length === 0 || idle >= MAX_IDLE_GRIDS) break;

    const isResolved = ({ estimate }: Row): boolean => relativeHalfWidth(estimate) < UNRESOLVED.halfWidth;
    if (cost > UNRESOLVED.work && open.some(isResolved)) {
      for (const row of open) if (!isResolved(row)) aside.push(row);
      open = open.filter(isResolved);
    }
    const range: number | undefined = mayLengthen ? longerRange(problem, grid, open, limit) : undefined;
    // For ever, most paths leave any grid. Within a horizon a short one may still serve, though ruin is likely past it.
    if (range === Infinity && longest === Infinity) break;
    mayLengthen &&= range !== Infinity;
    grid = range
      ? coarsestGrid(problem, mayLengthen ? range : FIRST_RANGE ** 2 * base, work)
      : finerGrid(problem, grid, open, idle === 0, work);
  }
  return aside;
}

/** The points are all of ultimate ruin, or none is. */
export function gridBounds(
  model: MarkovChainModel,
  points: readonly Point[],
  tolerance: number,
  work: WorkBudget,
): Estimate[] {
  const problem = problemOf(model, points[0].periods === Infinity);
  const [estimate, gaps] = [unknownProbability(), new Float64Array()];
  const rows: Row[] = points.map((point) => ({ ...point, estimate, allowed: 0, forwardWork: 0, gaps, history: [] }));
  enumerate(problem, rows, Math.min(ENUMERATION_WORK, work.remaining / 10), work);
  let open = stillOpen(rows, tolerance);
  while (open.length > 0 && !work.exhausted) open = refine(problem, open, tolerance, work);
  return rows.map((row) => row.estimate);
}

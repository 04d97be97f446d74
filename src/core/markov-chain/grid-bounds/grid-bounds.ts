// Proved bounds on ψ where it jumps, as it does when both the claims and the premium have atoms. Hien's (2013)
// recursion (2.4), ψₙ₊₁(u, i) = Σⱼ Pᵢⱼ E ψₙ((u + X)(1 + Iⱼ) - Y, j) with ψ = 1 below 0, is monotone in ψₙ, so it
// takes a bound to a bound. The law of the surplus is carried forward for as long as that is worth its work, and meets
// bounds that a grid has carried backward. Grids get finer and shorter until the bounds meet the tolerance.
import type { WorkBudget } from '../../context.js';
import { type Estimate, meetsTolerance, unknownProbability } from '../../estimate.js';
import { commonSpan } from '../../math/lattice.js';
import { ultimateRuinCeiling } from '../bounds.js';
import { certainRuinCauses } from '../certain-ruin.js';
import { beforeClaims, LARGEST_AMOUNT, type MarkovChainModel, type Point, typicalStep } from '../model.js';
import { safeForEver } from '../safe-surplus.js';
import { atomTail } from './expectation.js';
import { Grid, type Problem } from './grid.js';
import { enumerate, narrow, type Row, widthOf } from './narrowing.js';

/** Fewer cells would save no time beside a period's fixed work. */
const MIN_CELLS = 128;
/** Over all states. With their scratch space they take about 200 MB. */
const MAX_NODES = 2e6;
/** Each grid is this much finer than the last, so that all the coarser ones cost a fraction of it. */
const REFINEMENT = 8;
/** Where jumps crowd, the width falls a little slower than the spacing. A grid this much finer mostly saves another. */
const MARGIN = { factor: 1.15, power: 1.2 };
/** In the largest surplus and two periods' amounts. A first, short grid finds the size of the probability. */
const FIRST_RANGE = 4;
/** In the same unit. Getting there takes a thousand periods even at 3%, so a longer grid would not settle. */
const MAX_RANGE = 1e12;
/** A grid leaves to the one before it what adds this share of the width allowed. Three or four grids add theirs. */
const COARSE_SHARE = 0.07;
/** Work for following every path before any grid is tried: a few milliseconds. */
const ENUMERATION_WORK = 4e6;
/** Work of the forward laws, in that of the grid. On random models, from 0.1 to 0.5 did about equally well. */
const FORWARD_SHARE = 0.2;
/** Refinement ends after this many grids in a row that gain nothing. */
const MAX_IDLE_GRIDS = 2;

function largest(rows: readonly Row[], of: (row: Row) => number): number {
  return rows.reduce((most, row) => Math.max(most, of(row)), 0);
}

/** For ever: the surplus past which ruin is provably `negligible`, or Infinity if there is none below `limit`. */
function ultimateRange({ model, certain, ceiling }: Problem, from: number, limit: number, negligible: number): number {
  const final = model.chain.classes.flatMap(({ stationary, states }) => (stationary ? states : []));
  let range = from;
  while (range < limit && !final.every((state) => certain[state] || (ceiling?.(state, range) ?? 1) <= negligible))
    range *= 1.5;
  return range < limit ? range : Infinity;
}

/** The largest surplus that the rows' paths can have, if that is below `limit`. */
function reach({ model }: Problem, rows: readonly Row[], limit: number): number {
  const growth = Math.max(1, ...model.chain.growth);
  let surplus = largest(rows, (row) => row.surplus);
  for (let left = largest(rows, ({ periods }) => periods); left > 0 && surplus < limit; left--) {
    surplus = beforeClaims(model, surplus, model.premium.max, growth);
  }
  return Math.min(surplus, limit);
}

/**
 * The range of a grid to replace the coarsest one, if the rows' paths pass its end and may be ruined after that.
 * Infinity if even `limit` is too short.
 */
function longerRange(problem: Problem, grid: Grid, rows: readonly Row[], limit: number): number | undefined {
  const negligible = COARSE_SHARE / largest(rows, ({ allowed }) => 1 / allowed);
  if (grid.coarser || rows.every(({ gaps }) => gaps[gaps.length - 1] <= negligible)) return undefined;
  if (grid.range >= limit) return Infinity;
  const range = problem.ceiling
    ? ultimateRange(problem, grid.range, limit, negligible)
    : reach(problem, rows, REFINEMENT * grid.range);
  // The bounds spread a few cells further than the paths do.
  return range > 0.9 * grid.range && range !== grid.range ? 1.2 * range : undefined;
}

/** The surplus past which the grid is already good enough for the row. */
function rangeNeeded({ surplus, allowed, gaps }: Row, grid: Grid): number {
  const inherited = Math.min(gaps[gaps.length - 1], 3 * COARSE_SHARE * allowed);
  const last = gaps.findLastIndex((gap) => gap > inherited + COARSE_SHARE * allowed);
  return Math.max(surplus, Math.min(1, (last + 1) / (gaps.length - 1)) * grid.range);
}

/** The periods after which so little ruin comes that the last grid is already good enough for the row. */
function periodsNeeded(row: Row): number {
  const { history, allowed, periods, estimate } = row;
  const last = history[history.length - 1].upper;
  if (!(last < 1.5 * estimate.interval.lower)) return periods;
  const enough = last * (1 - (COARSE_SHARE * allowed) / widthOf(row));
  return history.find(({ upper }) => upper >= enough)?.periods ?? periods;
}

/** The work of taking a grid through the rows' periods. For ever, it needs about as many as the one before it. */
function costOf(grid: Grid, longest: number): number {
  if (longest === Infinity) return grid.cost * (grid.coarser?.periods ?? 0);
  return grid.cost * Math.max(0, longest - grid.skipped) + (grid.coarser ? costOf(grid.coarser, longest) : 0);
}

/** The next grid, if the work and the memory allow one. `span` is to stay a multiple of the spacing, or become one. */
function finerGrid(
  problem: Problem,
  grid: Grid,
  rows: readonly Row[],
  { span, maySkip }: { span: number; maySkip: boolean },
  work: WorkBudget,
): Grid | undefined {
  const longest = largest(rows, ({ periods }) => periods);
  const needed = MARGIN.factor * largest(rows, (row) => widthOf(row) / row.allowed) ** MARGIN.power;
  // Within a horizon each grid runs those before it again, so one that is only a little finer replaces the last.
  const base = longest < Infinity && needed < REFINEMENT / 2 && maySkip ? (grid.coarser ?? grid) : grid;
  const range = base === grid ? largest(rows, (row) => rangeNeeded(row, grid)) : grid.range;
  const cells = Math.min(grid.cells, Math.max(MIN_CELLS / 2, range / grid.spacing));
  const skippable = (row: Row): number => (maySkip && longest < Infinity ? row.periods - periodsNeeded(row) : 0);
  const leastSkippable = rows.reduce((least, row) => Math.min(least, skippable(row)), Infinity);
  const skipped = base === grid ? leastSkippable : Math.min(leastSkippable, grid.skipped);

  const [periods, rerun] = longest < Infinity ? [longest - skipped, costOf(base, longest)] : [grid.periods, 0];
  const spare = work.remaining / (1 + FORWARD_SHARE) - rerun;
  const growth = Math.min(spare / (periods * grid.cost + grid.setupCost), MAX_NODES / (grid.nodes * grid.states));
  const affordable = (growth * grid.cells) / cells;
  const target = Math.min(needed, affordable);
  const wanted = target <= 2 * REFINEMENT ? target : Math.min(REFINEMENT, target / REFINEMENT);
  const replaced = Math.round(base.spacing / grid.spacing);
  let factor = Math.min(Math.ceil(replaced * wanted), Math.floor(replaced * affordable));
  if (span > 0 && base.spacing > 1.5 * span) factor = 2 ** Math.floor(Math.log2(1.4 * factor));
  // The cost of transforms rises in steps, so it is only known once the grid is made.
  for (; factor > replaced; factor = span > 0 && base.spacing > 1.5 * span ? factor / 2 : Math.floor(0.7 * factor)) {
    const finer = new Grid(problem, base.spacing / factor, Math.ceil((cells * factor) / replaced), base, skipped);
    work.spend(finer.setupCost);
    if (costOf(finer, longest) <= work.remaining) return finer;
  }
  return undefined;
}

/** The points are all of ultimate ruin, or none is. */
export function gridBounds(
  model: MarkovChainModel,
  points: readonly Point[],
  tolerance: number,
  work: WorkBudget,
): Estimate[] {
  const forEver = points[0].periods === Infinity;
  const problem: Problem = {
    model,
    certain: certainRuinCauses(model).map((cause) => forEver && Boolean(cause)),
    safe: safeForEver(model),
    atomTail: atomTail(model.claims),
    ceiling: forEver ? ultimateRuinCeiling(model) : undefined,
  };
  const [estimate, gaps] = [unknownProbability(), new Float64Array()];
  const rows: Row[] = points.map((point) => ({ ...point, estimate, allowed: 0, gaps, history: [] }));
  const stillOpen = (row: Row): boolean => {
    const { kind, lower, upper } = row.estimate.interval;
    // While the lower bound is 0, the truth is taken to be far down, since a range that is cut cannot grow again.
    row.allowed = 2 * tolerance * Math.max(lower, 1e-10 * upper);
    return kind !== 'exact' && !meetsTolerance(row.estimate, tolerance);
  };
  enumerate(problem, rows, Math.min(ENUMERATION_WORK, work.remaining / 10), work);
  let open = rows.filter(stillOpen);
  if (open.length === 0) return rows.map((row) => row.estimate);

  // Atoms that lie on nodes cost a third as much, and lose nothing.
  const amounts = [[...model.claims.atoms.values, ...model.premium.atoms.values], model.claims.atoms.values];
  const span = amounts.map((values) => commonSpan(values, REFINEMENT * MIN_CELLS)).find(Boolean) ?? 0;
  const step = typicalStep(model);
  const base = largest(open, ({ surplus }) => surplus) + 2 * step;
  const limit = Math.min(MAX_RANGE * base, LARGEST_AMOUNT);
  const coarsest = (range: number): Grid => {
    const spacing = (span || step) * 2 ** Math.floor(Math.log2(range / MIN_CELLS / (span || step)));
    const grid = new Grid(problem, spacing, Math.ceil(range / spacing));
    work.spend(grid.setupCost);
    return grid;
  };

  let grid: Grid | undefined = coarsest(FIRST_RANGE * base);
  for (let idle = 0, mayLengthen = true; grid && idle < MAX_IDLE_GRIDS; ) {
    const cost = costOf(
      grid,
      largest(open, ({ periods }) => periods),
    );
    if (cost > work.remaining) break;
    const before = open.map(widthOf);
    const forwardWork = Math.min(Math.max(ENUMERATION_WORK, FORWARD_SHARE * cost), (work.remaining - cost) / 2);
    narrow(problem, open, grid, forwardWork, work);
    // Cells nearly as wide as a period's amounts are not expected to gain, but there should be few of them.
    const isCoarse = grid.spacing > step / 10 && grid.cells < REFINEMENT ** 2 * MIN_CELLS;
    const gained = isCoarse || open.some((row, i) => widthOf(row) < 0.8 * before[i]);
    idle = gained ? 0 : idle + 1;
    open = open.filter(stillOpen);
    if (open.length === 0) break;
    const range: number | undefined = mayLengthen ? longerRange(problem, grid, open, limit) : undefined;
    // For ever, most paths leave any grid. Within a horizon a short one may still serve, though ruin is likely past it.
    if (range === Infinity && forEver) break;
    mayLengthen &&= range !== Infinity;
    grid = range
      ? coarsest(mayLengthen ? range : FIRST_RANGE ** 2 * base)
      : finerGrid(problem, grid, open, { span, maySkip: idle === 0 }, work);
  }
  return rows.map((row) => row.estimate);
}

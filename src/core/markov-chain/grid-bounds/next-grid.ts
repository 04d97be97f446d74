import type { WorkBudget } from '../../context.js';
import { beforeClaims, typicalStep } from '../model.js';
import { Grid, type Problem } from './grid.js';
import { type Row, widthOf } from './narrowing.js';

/** Fewer cells would save no time beside a period's fixed work. */
export const MIN_CELLS = 128;
/** Over all states. With their scratch space they take about 200 MB. */
const MAX_NODES = 2e6;
/** Each grid is this much finer than the last, so that all the coarser ones cost a fraction of it. */
const REFINEMENT = 8;
/** Where jumps crowd, the width falls a little slower than the spacing. A grid this much finer mostly saves another. */
const MARGIN = { factor: 1.15, power: 1.2 };
/** A grid leaves to the one before it what adds this share of the width allowed. Three or four grids add theirs. */
const COARSE_SHARE = 0.07;
/** Work of the forward laws, in that of the grid. On random models, from 0.05 to 0.6 did about equally well. */
export const FORWARD_SHARE = 0.2;

export function largest(rows: readonly Row[], of: (row: Row) => number): number {
  return rows.reduce((most, row) => Math.max(most, of(row)), 0);
}

/** A grid with none coarser than it. */
export function coarsestGrid(problem: Problem, range: number, work: WorkBudget): Grid {
  const unit = problem.span || typicalStep(problem.model);
  const spacing = unit * 2 ** Math.floor(Math.log2(range / MIN_CELLS / unit));
  const grid = new Grid(problem, spacing, Math.ceil(range / spacing));
  work.spend(grid.setupCost);
  return grid;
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
export function longerRange(problem: Problem, grid: Grid, rows: readonly Row[], limit: number): number | undefined {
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
export function costOf(grid: Grid, longest: number): number {
  if (longest === Infinity) return grid.cost * (grid.coarser?.periods ?? 0);
  return grid.cost * Math.max(0, longest - grid.skipped) + (grid.coarser ? costOf(grid.coarser, longest) : 0);
}

/** The next grid, if the work and the memory allow one. */
export function finerGrid(
  problem: Problem,
  grid: Grid,
  rows: readonly Row[],
  maySkip: boolean,
  work: WorkBudget,
): Grid | undefined {
  const { span } = problem;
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
  // A spacing above the span is a power of two times it, and must come to divide it.
  const isAboveSpan = span > 0 && base.spacing > 1.5 * span;
  if (isAboveSpan) factor = 2 ** Math.floor(Math.log2(1.4 * factor));
  // The cost of transforms rises in steps, so it is only known once the grid is made.
  for (; factor > replaced; factor = isAboveSpan ? factor / 2 : Math.floor(0.7 * factor)) {
    const finer = new Grid(problem, base.spacing / factor, Math.ceil((cells * factor) / replaced), base, skipped);
    work.spend(finer.setupCost);
    if (costOf(finer, longest) <= work.remaining) return finer;
  }
  return undefined;
}

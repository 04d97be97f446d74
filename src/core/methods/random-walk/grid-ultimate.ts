import type { WorkBudget } from '../../context.js';
import { type Estimate, meetsTolerance, SMALLEST_PROBABILITY, unknownProbability } from '../../estimate.js';
import { surplusRange, type UltimateSolver } from '../ultimate-solver.js';
import { afterFirstSteps, type ListedSteps } from './first-steps.js';
import { FIRST_CELLS, GRID_METHOD, Grids, MAX_ENTRIES, SPARE_WORK } from './grid.js';
import type { GridRecursion, GridSteps } from './grid-recursion.js';
import { type Bounds, estimateFrom, nearestFirst, nextSize, TIE } from './rounding.js';

/** The bounds are compared after each so many claims, which makes the comparison cheap beside them. */
const ROUND = 16;
/** A round that takes less than this share off the gap leaves it to the rounding, which only a finer grid shrinks. */
const MIN_GAIN = 0.01;
/** What lies past the grid may take this many powers of e less than the tolerance. */
const SPARE_E_FOLDS = 5;
/** ψ is then below the smallest probability that is stated. */
const MAX_E_FOLDS = 690;
/** A guess at the rounds of the first grid, which must be paid for before any is known. */
const FIRST_ROUNDS = 4;

/** One side's bound at each cell. */
interface Iterate {
  readonly grid: GridRecursion;
  readonly values: Float64Array;
}

/**
 * Ultimate ruin where claims and waits have only atoms, under any interest and premium steps. The equation from one claim
 * to the next keeps a true bound true, so it is iterated from 0 and from 1, and then from a coarser grid's bounds.
 * Verified against the lattice walk, enumeration and simulation.
 */
export const byRoundedWalks: UltimateSolver = (model, surplus, tolerance, work) => {
  const grids = new Grids(model);
  const range = grids.topFor(0, SPARE_E_FOLDS - Math.log(tolerance)).surplus;
  return nearestFirst(
    surplus,
    (u) => u + range,
    (group, share) => refine(grids, group, tolerance, share),
    work,
  );
};

function refine(grids: Grids, surplus: readonly number[], tolerance: number, work: WorkBudget): Estimate[] {
  const { waits } = grids.steps;
  const steps = listedSteps(grids.steps);
  let estimates: Estimate[] = surplus.map(() => unknownProbability());
  let pair: Iterate[] | undefined;
  const { largest } = surplusRange(surplus);
  // The lower bound stays 0 until enough claims for ruin have been taken.
  const minRounds = FIRST_ROUNDS + (2 * largest) / (ROUND * steps.scale);
  let [rounds, eFolds] = [FIRST_ROUNDS, 0];
  while (eFolds < MAX_E_FOLDS && grids.topFor(0, eFolds).surplus < largest) eFolds = 2 * eFolds + 1;
  const affordable = (): number =>
    Math.min(MAX_ENTRIES / (8 + waits.length), work.remaining / (rounds * ROUND * grids.cost.step + grids.cost.setUp));
  for (let cells = affordable() >= FIRST_CELLS ? FIRST_CELLS : undefined; cells !== undefined; ) {
    const top = grids.topFor(0, Math.min(eFolds, MAX_E_FOLDS) + SPARE_E_FOLDS - Math.log(tolerance));
    if (!(top.surplus < Infinity)) break;
    const coarser: Iterate[] | undefined = pair;
    const iterates = grids.pair(top, cells).map((grid, i): Iterate => {
      const start = (cell: number): number => coarser?.[i].grid.at(coarser[i].values, cell * grid.span) ?? i;
      return { grid, values: new Float64Array(grid.cells).map((_, cell) => start(cell)) };
    });
    pair = iterates;
    const [favoured, burdened] = iterates;
    const boundsAt = (u: number): Bounds => ({
      lower: favoured.grid.at(favoured.values, u) * (1 - TIE),
      upper: burdened.grid.at(burdened.values, u) * (1 + TIE),
    });
    const gap = (): number =>
      surplus
        .map(boundsAt)
        .reduce(
          (sum, { lower, upper }) => sum + Math.log((upper + SMALLEST_PROBABILITY) / (lower + SMALLEST_PROBABILITY)),
          0,
        );
    work.spend(cells * grids.cost.setUp);
    const roundWork = ROUND * cells * grids.cost.step + 200 * surplus.length;
    let count = 0;
    for (let before = Infinity, now = gap(); roundWork < work.remaining; count++) {
      for (const iterate of iterates) takeRound(iterate, waits.length);
      work.spend(roundWork);
      [before, now] = [now, gap()];
      if (now >= (1 - MIN_GAIN) * before && (coarser || count >= minRounds)) break;
    }
    rounds = Math.max(FIRST_ROUNDS, count);
    const paths = (4 * cells) / surplus.length;
    estimates = surplus.map((u) =>
      estimateFrom(afterFirstSteps(u, steps, boundsAt, { tolerance, paths }, work), GRID_METHOD),
    );
    const wide = estimates.filter((estimate) => !meetsTolerance(estimate, tolerance));
    eFolds = wide.reduce((most, { probability }) => Math.max(most, -Math.log(probability)), eFolds);
    cells = nextSize(cells, wide, { tolerance, affordable: affordable(), spare: SPARE_WORK });
  }
  return estimates;
}

function takeRound({ grid, values }: Iterate, waits: number): void {
  const beforeLoss = new Float64Array(grid.length);
  for (let claim = 0; claim < ROUND; claim++) {
    grid.beforeLoss(values, beforeLoss);
    values.fill(0);
    for (let wait = 0; wait < waits; wait++) grid.addWait(wait, beforeLoss, values);
  }
}

function listedSteps({ flow, waits, losses }: GridSteps): ListedSteps {
  return {
    count: waits.length * losses.length,
    scale: losses[losses.length - 1].at,
    from: (surplus) =>
      waits.flatMap((wait) => {
        const grown = flow.advance(surplus, wait.at);
        return losses.map(({ at, mass }) => ({ at: grown - at, mass: wait.mass * mass }));
      }),
  };
}

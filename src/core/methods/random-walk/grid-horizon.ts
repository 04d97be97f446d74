import type { WorkBudget } from '../../context.js';
import { certainty, type Estimate } from '../../estimate.js';
import { logFactorial } from '../../math/gamma.js';
import { commonSpan, latticePosition } from '../../math/lattice.js';
import type { RiskModel } from '../../model/risk-model.js';
import type { Query } from '../query.js';
import { FIRST_CELLS, GRID_METHOD, Grids, MAX_ENTRIES, SPARE_WORK, type Top } from './grid.js';
import type { GridRecursion } from './grid-recursion.js';
import { estimateFrom, nextSize, SIDES, TIE } from './rounding.js';
import { hasDiscreteSteps } from './walk.js';

/** The longest wait, in common spans of the waits. The recursion keeps an array for each. */
const MAX_TICKS = 1000;
/** The grid ends where ultimate ruin is this many powers of e rarer than from the largest surplus: below rounding. */
const E_FOLDS = 40;
/** A Poisson count with mean m exceeds m + 15 √m + 80 with a chance below exp(-112), by Bernstein's inequality. */
const COUNT = { deviations: 15, extra: 80, rest: Math.exp(-112) };
/** One Poisson weight and one reading. */
const WORK_PER_READING = 100;

/** The steps of the recursion that make up a horizon. */
interface Clock {
  /** The steps that each wait takes. */
  readonly ticks: readonly number[];
  last(horizon: number): number;
  /** The chance that the horizon holds exactly so many steps. Left out where it always holds the last. */
  chance?(horizon: number, steps: number): number;
}

/** Whether amounts have only atoms, and time passes in whole steps: listed waits, or the events of one Poisson stream. */
export function suitsGridHorizon(model: RiskModel): boolean {
  const { claims, arrivals, premium, interestForce } = model;
  if (claims.max === 0 || !hasDiscreteSteps(model)) return false;
  if (premium.payments) return arrivals.isPoisson && interestForce === 0 && premium.steps[0].rate === 0;
  return arrivals.waiting.min > 0 && commonSpan(arrivals.waiting.atoms.values, MAX_TICKS) !== undefined;
}

/**
 * Ruin by a horizon, from ψ(u, t) = Σ_{w ≤ t} P(wait = w) E ψ(u grown for w, less a claim, t - w). Poisson claims and
 * payments take one step for each event, and the steps are mixed over their Poisson count (uniformisation; Jensen 1953).
 * Exact where all amounts share a span, and otherwise between proved bounds. Verified against recursions in fractions.
 */
export function byGridHorizon(
  model: RiskModel,
  queries: readonly Query[],
  amounts: 'exact' | 'rounded',
  work: WorkBudget,
): (Estimate | undefined)[] {
  const [grids, clock] = [new Grids(model), clockOf(model)];
  if (amounts === 'exact' && !grids.exactSpan) return [];
  const cellWork = (steps: number): number => steps * grids.cost.step + grids.cost.setUp;
  const rowWork = (steps: number): number => (clock.chance ? 2 * WORK_PER_READING * steps * queries.length : 0);
  const affordable = (steps: number): number =>
    Math.min(MAX_ENTRIES / (4 + 3 * Math.max(...clock.ticks)), (work.remaining - rowWork(steps)) / cellWork(steps));
  // A horizon too long to reach must not cost the shorter ones their answers.
  const reached = queries.filter(({ horizon }) => affordable(clock.last(horizon)) >= FIRST_CELLS);
  if (reached.length === 0) return [];
  const horizon = reached.reduce((longest, query) => Math.max(longest, query.horizon), 0);
  const steps = clock.last(horizon);
  const top = topOf(model, grids, reached[reached.length - 1].surplus, horizon, steps / Math.min(...clock.ticks));

  const { waits, losses } = grids.steps;
  const rounding = Number.EPSILON * (steps + 10) * (losses.length + waits.length + 30);
  const logRarest = [waits, losses].reduce(
    (sum, list) => sum + Math.log(list.reduce((least, { mass }) => Math.min(least, mass), 1)),
    0,
  );
  const solve = (pair: readonly GridRecursion[], cells: number, exactSpan?: number): Estimate[] => {
    work.spend(cells * cellWork(steps) + rowWork(steps));
    const onCell = (u: number, span: number): number => span * Math.floor((u * (1 + TIE)) / span);
    const points = reached.map((query) =>
      exactSpan ? { ...query, surplus: onCell(query.surplus, exactSpan) } : query,
    );
    const [lower, upper] = pair.map((grid) => march(grid, clock, points, steps));
    return points.map(({ horizon }, i) => {
      // No path can have underflowed, so none leads to ruin.
      if (upper[i] === 0 && (horizon === 0 || (!clock.chance && clock.last(horizon) * logRarest > -690)))
        return certainty(0);
      const bounds = {
        lower: lower[i] * (1 - rounding),
        upper: upper[i] * (1 + rounding) + (clock.chance ? COUNT.rest : 0),
      };
      return estimateFrom(bounds, exactSpan ? 'lattice' : GRID_METHOD, exactSpan !== undefined);
    });
  };

  const span = grids.exactSpan ?? 0;
  const exactCells = grids.extent(top) / span;
  let found: Estimate[] = [];
  if (amounts === 'exact') {
    if (exactCells > affordable(steps)) return [];
    found = solve(
      SIDES.map((side) => grids.on(span, side, top)),
      exactCells,
      span,
    );
  } else {
    for (let cells: number | undefined = FIRST_CELLS; cells !== undefined; ) {
      found = solve(grids.pair(top, cells), cells);
      cells = nextSize(cells, found, {
        tolerance: queries[0].tolerance,
        affordable: affordable(steps),
        spare: SPARE_WORK,
      });
    }
  }
  const byQuery = new Map(reached.map((query, i) => [query, found[i]]));
  return queries.map((query) => byQuery.get(query));
}

function clockOf({ arrivals, premium }: RiskModel): Clock {
  if (premium.payments) {
    const rate = arrivals.rate + premium.payments.rate;
    return {
      ticks: [1],
      last: (horizon) => Math.ceil(rate * horizon + COUNT.deviations * Math.sqrt(rate * horizon) + COUNT.extra),
      chance: (horizon, steps) => Math.exp(steps * Math.log(rate * horizon) - rate * horizon - logFactorial(steps)),
    };
  }
  const tick = commonSpan(arrivals.waiting.atoms.values, MAX_TICKS) as number;
  return {
    ticks: Array.from(arrivals.waiting.atoms.values, (wait) => Math.round(wait / tick)),
    last: (horizon) => Math.floor(latticePosition(horizon, tick)),
  };
}

/** Higher surpluses are out of reach by the horizon, or safe until then, or as good as safe for ever. */
function topOf(
  { claims, premium }: RiskModel,
  grids: Grids,
  surplus: number,
  horizon: number,
  claimCount: number,
): Top {
  const reachable = grids.steps.flow.advance(surplus, horizon) + claimCount * (premium.payments?.size.max ?? 0);
  const limit = Math.min(reachable, claimCount * claims.max) || claims.max;
  const far = grids.topFor(surplus, E_FOLDS);
  return far.surplus < limit ? far : { surplus: limit, ruin: 1 };
}

/** One side's bound for each query. */
function march(grid: GridRecursion, clock: Clock, queries: readonly Query[], steps: number): Float64Array {
  const found = new Float64Array(queries.length);
  const lasts = queries.map(({ horizon }) => clock.last(horizon));
  const order = [...queries.keys()].sort((a, b) => lasts[a] - lasts[b]);
  const values = new Float64Array(grid.cells);
  const history = Array.from({ length: Math.max(...clock.ticks) }, () => new Float64Array(grid.length));
  for (let step = 1, due = 0; step <= steps; step++) {
    grid.beforeLoss(values, history[(step - 1) % history.length]);
    values.fill(0);
    clock.ticks.forEach((ticks, wait) => {
      if (ticks <= step) grid.addWait(wait, history[(step - ticks) % history.length], values);
    });
    while (lasts[order[due]] < step) due++;
    for (let i = due; i < order.length && (clock.chance || lasts[order[i]] === step); i++) {
      const { surplus, horizon } = queries[order[i]];
      found[order[i]] += (clock.chance?.(horizon, step) ?? 1) * grid.at(values, surplus);
    }
  }
  return found;
}

import type { WorkBudget } from '../../context.js';
import { isDiscrete } from '../../distributions/distribution.js';
import { type Estimate, estimateBetween, relativeHalfWidth } from '../../estimate.js';
import { Flow } from '../../model/flow.js';
import type { RiskModel } from '../../model/risk-model.js';
import { classesBy, type Query, turnAmong } from '../query.js';
import { CharacteristicGrid, type DiscreteModel, MIN_CLAIM_NODES } from './grid.js';
import { Supersolution } from './supersolution.js';

// Ruin by a horizon for Poisson claims of a few sizes, with interest and premium steps, between proved bounds. The
// kinks of ψ travel along the characteristics of ∂ψ/∂t = (c(u) + δu) ∂ψ/∂u + λ (E ψ(u - X) - ψ), and so does the grid.
// Verified against Seal's formula on lattices, and against a plain march with Richardson's extrapolation.

const METHOD = 'characteristics';
/** The first grid only has to show how wide the bounds are. It has at least so many steps, each with few claims. */
const FIRST_GRID = { steps: 24, claimsPerStep: 0.05 };
/** The width is not quite proportional to the square of the step, so a grid aims this much below the tolerance. */
const MARGIN = 1.2;
/** A finer grid that does not even halve the width is not worth its work. */
const MIN_REFINEMENT = 1.4;
/** The step that the work pays for is found to this ratio, which leaves at most a tenth of the work unused. */
const STEP_SEARCH = 1.05;
/** Each refinement is sized to be the last, so a third is rare. */
const MAX_GRIDS = 4;
/** Keeps the tables of one grid below about 100 MB. */
const MAX_ENTRIES = 1e7;
/** The arrays of a node take as much room as this many landings. */
const ENTRIES_PER_NODE = 45;
/** Measured: for both bounds, a node and a size in each step; a node and a size in the tables; a size in each row. */
const WORK = { node: 50, size: 5, tableNode: 400, tableSize: 90, rowSize: 500 };
/** After about so many claims the kinks are faint, and the generator usually converges with about this work. */
const RIVAL = { claims: 6, work: 2.5e8 };
/** Nodes past the characteristics of the rows, which their corrections need. */
const SPARE_NODES = 6;
/** Each step rounds a few times, and all its terms have one sign. */
const ROUNDING_PER_STEP = 8 * Number.EPSILON;

export function hasCharacteristicGrid({ claims, premium }: RiskModel): boolean {
  return isDiscrete(claims) && claims.max > 0 && premium.steps.every(({ rate }) => rate > 0);
}

/** @param effort `quickly` leaves the rows that the work does not bring within their tolerance on the first grid. */
export function byEnclosure(
  { claims, arrivals, premium, interestForce }: RiskModel,
  queries: readonly Query[],
  work: WorkBudget,
  effort: 'quickly' | 'thoroughly',
): (Estimate | undefined)[] {
  const settlesForLess = effort !== 'quickly';
  const [first, above] = [claims.atoms.values[0] === 0 ? 1 : 0, claims.tail(0)];
  const model = {
    flow: new Flow(premium.steps, interestForce),
    claimRate: arrivals.rate * above,
    sizes: claims.atoms.values.subarray(first),
    probabilities: claims.atoms.probabilities.subarray(first).map((probability) => probability / above),
  };
  const found = new Map<Query, Estimate>();
  const extent = ({ surplus, horizon }: Query): number => model.flow.timeToReach(surplus) + horizon;
  const classes = classesBy(queries, ({ horizon }) => horizon, 2.5).flatMap((shared) => classesBy(shared, extent));
  classes.forEach((shared, index) => {
    const turn = turnAmong(work, index, classes.length);
    const hasRival = !settlesForLess && model.claimRate * largest(shared, ({ horizon }) => horizon) > RIVAL.claims;
    refine(model, shared, turn.share(hasRival ? Math.min(1, RIVAL.work / turn.remaining) : 1), settlesForLess, found);
  });
  return queries.map((query) => found.get(query));
}

function refine(
  model: DiscreteModel,
  queries: readonly Query[],
  work: WorkBudget,
  settlesForLess: boolean,
  found: Map<Query, Estimate>,
): void {
  let [open, step] = [queries, firstStep(model, queries)];
  for (let count = 0; count < MAX_GRIDS && workOf(model, open, step) <= work.remaining; count++) {
    work.spend(workOf(model, open, step));
    const estimates = enclose(model, open, step);
    if (!estimates) return;
    const needs = open.flatMap((query, i) => {
      found.set(query, estimates[i]);
      const excess = relativeHalfWidth(estimates[i]) / query.tolerance;
      return excess > 1 ? [{ query, step: step / Math.sqrt(MARGIN * excess) }] : [];
    });
    const next = nextGrid(model, needs, step, work, settlesForLess);
    if (!next) return;
    [open, step] = next;
  }
}

/** The queries for the next grid and its step: the finest that some need and that the work pays for. */
function nextGrid(
  model: DiscreteModel,
  needs: readonly { query: Query; step: number }[],
  lastStep: number,
  work: WorkBudget,
  settlesForLess: boolean,
): [queries: Query[], step: number] | undefined {
  const finestFirst = needs.toSorted((a, b) => a.step - b.step);
  const queries = finestFirst.map(({ query }) => query);
  if (queries.length === 0) return undefined;
  if (settlesForLess) {
    let { step } = finestFirst[0];
    while (step < lastStep && workOf(model, queries, step) > work.remaining) step *= STEP_SEARCH;
    return step === finestFirst[0].step || step * MIN_REFINEMENT < lastStep ? [queries, step] : undefined;
  }
  for (let from = 0; from < queries.length; from = 2 * from + 1) {
    const { step } = finestFirst[from];
    if (workOf(model, queries.slice(from), step) <= work.remaining) return [queries.slice(from), step];
  }
  return undefined;
}

function largest(queries: readonly Query[], of: (query: Query) => number): number {
  return queries.reduce((most, query) => Math.max(most, of(query)), 0);
}

function firstStep({ flow, claimRate, sizes }: DiscreteModel, queries: readonly Query[]): number {
  const longest = largest(queries, ({ horizon }) => horizon);
  // The grid ends a few nodes past the highest surplus that can be reached.
  const top = flow.advance(
    largest(queries, ({ surplus }) => surplus),
    2 * longest,
  );
  const forClaims = sizes[0] / flow.speedRange(0, top)[1] / MIN_CLAIM_NODES;
  return Math.min(forClaims, longest / FIRST_GRID.steps, FIRST_GRID.claimsPerStep / claimRate);
}

function dimensions(
  { flow }: DiscreteModel,
  queries: readonly Query[],
  step: number,
): { steps: number; nodes: number } {
  return {
    steps: Math.ceil(largest(queries, ({ horizon }) => horizon) / step),
    nodes:
      Math.ceil(largest(queries, ({ surplus, horizon }) => flow.timeToReach(surplus) + horizon) / step) + SPARE_NODES,
  };
}

function workOf(model: DiscreteModel, queries: readonly Query[], step: number): number {
  const { steps, nodes } = dimensions(model, queries, step);
  const { length } = model.sizes;
  if (!(nodes * (length + ENTRIES_PER_NODE) <= MAX_ENTRIES)) return Infinity;
  const march = steps * (nodes - steps / 2) * (WORK.node + WORK.size * length);
  return march + nodes * (WORK.tableNode + WORK.tableSize * length) + queries.length * WORK.rowSize * length;
}

function enclose(model: DiscreteModel, queries: readonly Query[], step: number): Estimate[] | undefined {
  const { steps, nodes } = dimensions(model, queries, step);
  const grid = new CharacteristicGrid(model, step, nodes + 1);
  if (grid.inflation === Infinity) return undefined;
  const [above, below] = [new Supersolution(grid, 1), new Supersolution(grid, -1)];
  const estimates = new Array<Estimate>(queries.length);
  const rows = [...queries.keys()].sort((a, b) => queries[a].horizon - queries[b].horizon);
  for (let done = 1, due = 0; done <= steps; done++) {
    above.advance(nodes + 1 - done);
    below.advance(nodes + 1 - done);
    for (; due < rows.length && queries[rows[due]].horizon / step <= done; due++) {
      const { surplus, horizon } = queries[rows[due]];
      const [position, time] = [grid.position(surplus), horizon / step];
      const [lower, upper] = [Math.max(0, -below.at(position, time)), Math.min(1, above.at(position, time))];
      const rounding = ROUNDING_PER_STEP * (done + nodes) * upper;
      estimates[rows[due]] = estimateBetween((lower + upper) / 2, lower - rounding, upper + rounding, 'bound', METHOD);
    }
  }
  return estimates;
}

import type { WorkBudget } from '../../context.js';
import { type Estimate, SMALLEST_PROBABILITY } from '../../estimate.js';
import { TailMoments } from '../../fem/tail-moments.js';
import { typicalClaim } from '../../fem/typical-size.js';
import type { RiskModel } from '../../model/risk-model.js';
import { classesBy, estimateOf, type Found, type Query } from '../query.js';
import { LATTICE_MARGIN, type LatticeRuin, sealFormula } from './formula.js';
import { exactSpan, exactTails, latticePosition, matchedTails } from './lattice-claims.js';

/** Keeps one lattice below about 200 MB. */
const MOST_POINTS = 340_000;
const FEWEST_POINTS = 300;

/**
 * Ruin with a constant premium and no interest, by Seal's formula. Claims that lie on a lattice are taken as they are;
 * others are moved to finer and finer lattices. Verified against closed forms and the Galerkin solver.
 */
export class SealSolver {
  readonly #claimSize: number;
  readonly #premiumRate: number;
  readonly #moments: TailMoments;
  readonly #span: number | undefined;

  constructor(private readonly model: RiskModel) {
    this.#claimSize = typicalClaim(model);
    this.#premiumRate = model.premium.meanRate;
    this.#moments = new TailMoments(model.claims, 2, this.#claimSize);
    this.#span = exactSpan(model.claims, this.#claimSize / MOST_POINTS);
  }

  /** Only where the claims lie on a lattice. Gives nothing for a query that the budget does not reach. */
  exactly<Q extends Query>(queries: readonly Q[], tolerance: number, work: WorkBudget): Map<Q, Found> {
    const found = new Map<Q, Found>();
    const span = this.#span;
    if (span === undefined) return found;
    const inRange = queries.filter((query) => this.#reach(query) < MOST_POINTS * span);
    for (const shared of classesBy(inRange, (query) => this.#reach(query))) {
      const tails = exactTails(this.model.claims, span, this.#size(shared, span));
      // More accuracy costs little here.
      this.#onLattice(tails, span, shared, Math.max(1e-12, tolerance / 100), work)?.forEach((result, i) => {
        found.set(shared[i], result);
      });
    }
    return found;
  }

  /** For any claims. Gives nothing for a query that the budget does not reach. */
  byRefinement<Q extends Query>(queries: readonly Q[], tolerance: number, work: WorkBudget): Map<Q, Found> {
    const found = new Map<Q, Found>();
    const classes = classesBy(queries, (query) => this.#reach(query));
    classes.forEach((shared, index) => {
      this.#refine(shared, tolerance, work.share(Math.min(1, 2 / (classes.length - index + 1))), found);
    });
    return found;
  }

  #refine(queries: readonly Query[], tolerance: number, work: WorkBudget, found: Map<Query, Found>): void {
    const { values, probabilities } = this.model.claims.atoms;
    let heaviest = values.findLastIndex((value) => value > 0);
    for (let i = 0; i < values.length; i++)
      if (values[i] > 0 && probabilities[i] > probabilities[heaviest]) heaviest = i;
    const atomCount = values.filter((value) => value > 0).length;
    const history = new Map<Query, number[]>(queries.map((query) => [query, []]));
    let open = queries;
    let span = Math.min(this.#claimSize / 2, this.#reach(queries[0]) / FEWEST_POINTS);
    while (open.length > 0 && span > 0) {
      if (values[heaviest] > span) span = values[heaviest] / Math.ceil(values[heaviest] / span);
      const size = this.#size(open, span);
      if (size > MOST_POINTS || 1000 * size > work.remaining) return;
      const before = this.#moments.work;
      const tails = matchedTails(this.model.claims, this.#moments, span, size);
      work.spend(this.#moments.work - before + 100 * size);
      const results = this.#onLattice(tails, span, open, tolerance, work);
      if (!results) return;
      open = open.filter((query, i) => {
        const { error, curvature, toLine } = results[i];
        // An atom on the lattice shows in the curvature. One between its points could pass for a slope.
        const isLine = toLine !== undefined && (atomCount === 0 || (atomCount === 1 && values[heaviest] >= span));
        const [value, step] = isLine ? [results[i].value + toLine, 0] : [results[i].value, results[i].step];
        const earlier = history.get(query) ?? [];
        earlier.push(value);
        if (earlier.length < 3) return true;
        const [oldest, older] = earlier.slice(-3);
        const moved = Math.max(2 * Math.abs(value - older), Math.abs(value - oldest) / 2) + (curvature + step) / 2;
        found.set(query, { value, error: error + moved });
        const canImprove = moved > error && Math.abs(value) + moved + error > SMALLEST_PROBABILITY;
        return canImprove && error + moved > query.tolerance * value;
      });
      // Not a half: on nested lattices an atom can keep the same error, which no difference would show.
      span /= 1.93;
    }
  }

  #onLattice(
    tails: Float64Array,
    span: number,
    queries: readonly Query[],
    tolerance: number,
    work: WorkBudget,
  ): LatticeRuin[] | undefined {
    const { rate } = this.model.arrivals;
    const points = queries.map(({ surplus, horizon }) => ({
      surplus: latticePosition(surplus, span),
      horizon: rate * horizon,
    }));
    return sealFormula(tails, this.#premiumRate / rate / span, points, tolerance, work);
  }

  #reach({ surplus, horizon }: Query): number {
    return Math.max(surplus + this.#premiumRate * horizon, this.#claimSize);
  }

  #size(queries: readonly Query[], span: number): number {
    return Math.floor(queries.reduce((most, query) => Math.max(most, this.#reach(query)), 0) / span) + LATTICE_MARGIN;
  }
}

const asEstimates = (queries: readonly Query[], found: Map<Query, Found>): (Estimate | undefined)[] =>
  queries.map((query) => {
    const f = found.get(query);
    return (
      f &&
      estimateOf({ values: Float64Array.of(f.value), errors: Float64Array.of(f.error), methods: ['seal-lattice'] }, 0)
    );
  });
const tightest = (queries: readonly Query[]): number =>
  queries.reduce((least, { tolerance }) => Math.min(least, tolerance), 1);
export function bySealsFormula(
  model: RiskModel,
  queries: readonly Query[],
  work: WorkBudget,
): (Estimate | undefined)[] {
  return asEstimates(queries, new SealSolver(model).exactly(queries, tightest(queries), work));
}
export function bySealsFormulaOnGrids(
  model: RiskModel,
  queries: readonly Query[],
  work: WorkBudget,
): (Estimate | undefined)[] {
  return asEstimates(queries, new SealSolver(model).byRefinement(queries, tightest(queries), work));
}

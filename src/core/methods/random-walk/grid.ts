import { commonSpan } from '../../math/lattice.js';
import { adjustmentCoefficient } from '../../model/adjustment-coefficient.js';
import { Flow } from '../../model/flow.js';
import type { RiskModel } from '../../model/risk-model.js';
import { GridRecursion, type GridSteps } from './grid-recursion.js';
import { type Point, pointsOf } from './points.js';
import { type Amounts, bestSpan, likeliest, SIDES, type Side } from './rounding.js';
import { lossesAtEvents } from './walk.js';

/** The name in answers, as for the Markov chain's bounds of the same kind. */
export const GRID_METHOD = 'rounded-walks';
/** A first grid takes a few milliseconds and tells how fine the next must be. */
export const FIRST_CELLS = 2000;
/** In all the arrays of both sides: about 200 MB. */
export const MAX_ENTRIES = 2.5e7;
/** Rows that stay wide are mostly simulated next, so they get little of the work. */
export const SPARE_WORK = 1 / 16;
/** Lundberg's bound is tried from levels that rise by this factor, so many times. */
const LEVELS = { factor: 1.5, count: 24 };

/** Where a grid ends, and at least ψ from there on. */
export interface Top {
  readonly surplus: number;
  readonly ruin: number;
}

/** The steps of a model whose claims and income have only atoms, and the grids that fit them. */
export class Grids {
  readonly steps: GridSteps;
  /** The span on which the recursion is exact, if there is one. */
  readonly exactSpan?: number;
  /** The work of one step and of setting up, for one cell on both sides. */
  readonly cost: { step: number; setUp: number };
  readonly #amounts: Amounts;

  constructor(private readonly model: RiskModel) {
    const { claims, arrivals, premium, interestForce } = model;
    const waits = premium.payments ? [{ at: 0, mass: 1 }] : pointsOf(arrivals.waiting.atoms);
    const losses = premium.payments ? lossesAtEvents(model) : pointsOf(claims.atoms);
    this.steps = { flow: new Flow(premium.steps, interestForce), waits, losses };
    this.cost = { step: 3 * losses.length + 4 * waits.length + 3, setUp: 150 * waits.length + 50 };
    const rates = interestForce > 0 ? [] : [premium.steps[0].rate, premium.steps[premium.steps.length - 1].rate];
    const incomes = rates.flatMap((rate) => waits.map(({ at, mass }) => ({ at: -rate * at, mass: mass / 2 })));
    const spanOf = (points: readonly Point[]): number[] => {
      const span = commonSpan(points.map(({ at }) => Math.abs(at)));
      return span ? [span] : [];
    };
    const shared = spanOf([...losses, ...incomes]);
    const isShift = interestForce === 0 && premium.steps.length === 1;
    this.exactSpan = isShift ? shared[0] : undefined;
    this.#amounts = {
      losses: [...losses, ...incomes],
      spread: isShift ? 0 : 1,
      anchors: [...shared, ...spanOf(losses), ...likeliest(losses), ...likeliest(incomes)],
    };
  }

  /** The surpluses that a grid holds, with those just before a claim. */
  extent({ surplus }: Top): number {
    const { flow, waits } = this.steps;
    return Math.min(flow.advance(surplus, waits[waits.length - 1].at), surplus + this.model.claims.max);
  }

  /** Both sides, each with at most about so many cells. */
  pair(top: Top, cells: number): GridRecursion[] {
    const trials = cells / this.#amounts.losses.length;
    return SIDES.map((side) => this.on(bestSpan(this.#amounts, side, this.extent(top) / cells, trials), side, top));
  }

  on(span: number, side: Side, top: Top): GridRecursion {
    return new GridRecursion(this.steps, side, span, Math.ceil(top.surplus / span) + 2, top.ruin);
  }

  /**
   * A surplus from which ruin is so many powers of e rarer than Lundberg's inequality allows it to be from `from`. Ruin
   * must first take the surplus below any level, and above it the income is at least the least there.
   */
  topFor(from: number, eFolds: number): Top {
    const { claims, premium, arrivals, interestForce } = this.model;
    let best: Top = { surplus: Infinity, ruin: 1 };
    const isPlain = interestForce === 0 && premium.steps.length === 1;
    const levels = Array.from({ length: LEVELS.count }, (_, i) => from + claims.max * (LEVELS.factor ** i - 1));
    const lastStep = Math.max(from, premium.steps[premium.steps.length - 1].from);
    for (const level of isPlain ? [from] : [lastStep, ...levels]) {
      if (level >= best.surplus) continue;
      const rates = premium.steps.filter((_, i) => !(premium.steps[i + 1]?.from <= level)).map(({ rate }) => rate);
      const rate = Math.min(...rates) + interestForce * level;
      if (!premium.payments && claims.max <= rate * arrivals.waiting.min) {
        best = { surplus: Math.max(level, claims.max), ruin: 0 };
        continue;
      }
      const loading = rate / arrivals.rate / claims.mean - 1;
      const steady = { ...this.model, premium: { steps: [{ from: 0, rate }], meanRate: rate }, loading };
      const surplus = level + eFolds / (adjustmentCoefficient(isPlain ? this.model : steady) ?? 0);
      if (surplus < best.surplus) best = { surplus, ruin: Math.exp(-eFolds) };
    }
    return best;
  }
}

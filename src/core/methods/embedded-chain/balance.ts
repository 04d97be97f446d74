import type { WorkBudget } from '../../context.js';
import { scaled } from '../../distributions/scaled.js';
import { alternating } from '../../fem/jump-blocks.js';
import { addMultiple } from '../../math/matrix.js';
import type { RiskModel } from '../../model/risk-model.js';
import { addDrainedRuin, addDrift } from './drift.js';
import { Jumps } from './jumps.js';
import { RandomTime } from './random-time.js';
import { Semigroup } from './semigroup.js';
import type { Space } from './space.js';
import { SteadyWait } from './steady-wait.js';

/**
 * The two sides of ψ's equation. For Poisson arrivals and payments they are rates, and rise ψ + fall ψ + ruin + drained = 0.
 * Otherwise they are the moves of a wait and a claim, and ψ = (I + rise)(ψ + fall ψ + ruin) + drained.
 */
export interface Balance {
  readonly rise: Float64Array;
  readonly fall: Float64Array;
  readonly ruin: Float64Array;
  /** Ruin between claims, by a treaty's steady cost. */
  readonly drained: Float64Array;
}

/** Discretises one model on any mesh, and keeps the blocks that later meshes share. */
export class BalanceBuilder {
  readonly #claims: Jumps;
  readonly #income: SteadyWait | Jumps;
  /** The wait, in mean waits, where renewal arrivals meet random payments. */
  readonly #wait?: RandomTime;

  constructor(
    readonly model: RiskModel,
    mostTerms: number,
    finest: number,
    tolerance: number,
    private readonly work: WorkBudget,
  ) {
    const { claims, arrivals, premium } = model;
    this.#claims = new Jumps(claims, mostTerms, finest, work);
    this.#income = premium.payments
      ? new Jumps(premium.payments.size, mostTerms, finest, work)
      : new SteadyWait(model, mostTerms, finest, work);
    if (premium.payments && !arrivals.isPoisson) {
      this.#wait = new RandomTime(scaled(arrivals.waiting, arrivals.rate), 1e-7 * tolerance, work);
    }
  }

  claimTail(space: Space): Float64Array {
    return this.#claims.tail(space);
  }

  /** Undefined if the budget runs out. */
  build(space: Space): Balance | undefined {
    const { arrivals, premium, interestForce } = this.model;
    const [fall, ruin] = [this.#claims.down(space), this.claimTail(space)];
    const drained = new Float64Array(space.size);
    if (this.#income instanceof SteadyWait) return { rise: this.#income.operator(space), fall, ruin, drained };

    // Rates are counted per mean wait.
    const rise = addMultiple(space.zero(), (premium.payments?.rate ?? 0) / arrivals.rate, this.#income.up(space));
    const steadyRate = premium.steps[0].rate / arrivals.rate;
    addDrift(space, steadyRate, interestForce / arrivals.rate, { rise, fall: arrivals.isPoisson ? fall : rise });
    addDrainedRuin(space, -steadyRate, drained);
    if (!this.#wait) return { rise, fall, ruin, drained };
    const semigroup = new Semigroup(rise, drained, this.work);
    const leavingTime = (64 * space.mesh[space.mesh.length - 1].to * arrivals.rate) / premium.meanRate;
    const move = this.#wait.meanMove(semigroup, space.terms, premium.meanRate > 0 ? leavingTime : Infinity);
    const overWait = move && semigroup.apart(move);
    return overWait && { rise: overWait.operator, fall, ruin, drained: overWait.source };
  }
}

/**
 * Between elements far wider than a claim, premium and claims are two opposite flows. Taken upwind one by one, they
 * would pass an error on to ever higher surpluses and swamp a small ψ there. This takes their common part off the jump
 * at each edge, but for what keeps their diffusion stable. The true ψ has no jump for it to act on.
 */
export function offsetFlows(space: Space, { rise, fall }: Balance, mostTerms: number, matrix: Float64Array): void {
  const { mesh, terms } = space;
  for (let k = 1; k < mesh.length; k++) {
    const [below, above] = [mesh[k - 1], mesh[k]].map(({ from, to }) => to - from);
    // The mean and the slope of the chance to cross the edge, on the element from which it is crossed.
    const [up, upTilt] = [0, 1].map((a) => -rise[space.at(k - 1, a, k - 1, 0)]);
    const [down, downTilt] = [0, 1].map((a) => -fall[space.at(k, a, k, 0)]);
    const common = Math.min(up * below, down * above);
    const spread = Math.abs(up - upTilt / 3) * below * below + Math.abs(down + downTilt / 3) * above * above;
    const offset = common - mostTerms ** 2 * Math.max(spread / Math.min(below, above), 1e-16 * common);
    for (let a = 0; offset > 0 && a < terms; a++) {
      const [onBelow, onAbove] = [((2 * a + 1) * offset) / below, (alternating(a) * (2 * a + 1) * offset) / above];
      for (let b = 0; b < terms; b++) {
        matrix[space.at(k - 1, a, k - 1, b)] += onBelow;
        matrix[space.at(k - 1, a, k, b)] -= onBelow * alternating(b);
        matrix[space.at(k, a, k, b)] += onAbove * alternating(b);
        matrix[space.at(k, a, k - 1, b)] -= onAbove;
      }
    }
  }
}

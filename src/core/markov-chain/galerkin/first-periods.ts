import type { WorkBudget } from '../../context.js';
import { addLegendre } from '../../math/legendre.js';
import { Bundles } from '../bundles.js';
import { roundingSlack } from '../model.js';
import type { Exit } from './exits.js';
import { MODES } from './legendre.js';
import type { SplitLaw } from './measure.js';
import { elementsBelow, type Mesh } from './mesh.js';
import { stageOrder } from './period.js';
import type { Problem } from './problem.js';
import type { Solution } from './solution.js';

/** A surplus, and the state whose rate its first period earns. */
export interface Start {
  readonly surplus: number;
  readonly state: number;
}

export interface Effort {
  /** Work that a bundle with all of the start's ruin probability is worth. */
  readonly worth: number;
  /** Most work for the start. */
  readonly limit: number;
  /** An earlier solution, and the probability that errors are measured against, to tell which bundles matter. */
  readonly guide?: { readonly solution: Solution; readonly probability: number };
}

export interface Followed {
  /** Probability of the ruin that was seen by the end of each period. */
  readonly ruinedBy: number[];
  /** Up to this horizon no path was handed over, so `ruinedBy` is exact. */
  readonly exactUntil: number;
}

/** The work of one bundle of paths, of a state's arrays, of a density's moments on one element, and of one exit. */
const BUNDLE_WORK = 180;
const STATE_WORK = 3000;
const ELEMENT_WORK = 3000;
const EXIT_WORK = 1000;

/**
 * Follows the paths from one start through the large atoms of the laws, exactly, for as long as they are worth it.
 * A polynomial blurs the jumps of the ruin probability, and this keeps the blur away from where it would matter.
 */
export class FirstPeriods {
  #period = 0;
  #spent = 0;
  #ruined = 0;
  #exactUntil = Infinity;
  /** This period's exits, by field and cell. */
  readonly #open = new Map<number, Exit>();
  readonly #moments = new Float64Array(MODES);

  constructor(
    private readonly problem: Problem,
    private readonly mesh: Mesh,
    private readonly horizon: number,
    private readonly effort: Effort,
    private readonly start: Start,
    /** The number that the start's exits carry. */
    private readonly index: number,
  ) {}

  /** Adds the start's exits to the lists by period. */
  follow(exits: (Exit[] | undefined)[], work: WorkBudget): Followed {
    const { model } = this.problem;
    const order = stageOrder(model);
    const ruinedBy: number[] = [];
    const first = new Bundles();
    first.add(this.start.surplus, 1);
    let byState = new Map([[this.start.state, first]]);
    for (; byState.size > 0 && this.#period < this.horizon; this.#period++) {
      const next = new Map<number, Bundles>();
      for (let [state, bundles] of byState) {
        this.#spent += STATE_WORK;
        for (let field = 3; field > 0; field--) {
          if (order[field - 1] === 'interest')
            for (let i = 0; i < bundles.count; i++) bundles.surpluses[i] *= model.chain.growth[state];
          else if (order[field - 1] === 'premium') bundles = this.#receivePremium(bundles, state, field);
          else bundles = this.#payClaims(bundles, state);
        }
        this.#moveOn(bundles, state, next);
      }
      // For ever, the fields are the same in every period, and one list serves them all.
      if (this.horizon < Infinity || next.size === 0) this.#close(exits, this.horizon < Infinity ? this.#period : 0);
      ruinedBy.push(this.#ruined);
      byState = next;
    }
    work.spend(this.#spent);
    return { ruinedBy, exactUntil: this.#exactUntil };
  }

  #close(exits: (Exit[] | undefined)[], period: number): void {
    for (const exit of this.#open.values()) {
      exits[period] ??= [];
      exits[period].push(exit);
    }
    this.#open.clear();
  }

  #slack(amount: number): number {
    return roundingSlack(Math.max(amount, this.start.surplus) + this.#period * this.mesh.step, this.#period + 1);
  }

  /** Whether the bundle is worth this much work, which is then counted. */
  #affords(surplus: number, probability: number, state: number, field: number, work: number): boolean {
    const { worth, limit, guide } = this.effort;
    if (this.#spent + work > limit) return false;
    let share = probability;
    if (guide) {
      const { mesh, modes, fields } = guide.solution;
      const at =
        (state * mesh.elements.length + Math.min(elementsBelow(mesh, surplus), mesh.elements.length - 1)) * modes;
      const coefficients = fields[field];
      share *= (Math.abs(coefficients[at]) + Math.abs(coefficients[at + 1])) / guide.probability;
    }
    if (share * worth < work) return false;
    this.#spent += work;
    return true;
  }

  /** The moments of an exit, which some paths are about to be added to. */
  #exit(state: number, field: number, element: number): Float64Array {
    // At the end of a period that period is already accounted for.
    this.#exactUntil = Math.min(this.#exactUntil, this.#period + (field === 0 ? 1 : 0));
    const cell = state * this.mesh.elements.length + element;
    let exit = this.#open.get(4 * cell + field);
    if (!exit) {
      exit = { start: this.index, field, cell, moments: new Float64Array(MODES) };
      this.#open.set(4 * cell + field, exit);
      this.#spent += EXIT_WORK;
    }
    return exit.moments;
  }

  #handOver(surplus: number, probability: number, state: number, field: number): void {
    const { elements } = this.mesh;
    const element = elementsBelow(this.mesh, surplus + this.#slack(surplus));
    if (element >= elements.length) {
      this.#exit(state, field, elements.length - 1)[0] += probability;
      return;
    }
    const { from, to } = elements[element];
    addLegendre(Math.max(0, surplus - from) / (to - from), probability, MODES, this.#exit(state, field, element), 0);
  }

  /** Hands over the bundle after it has moved up (`direction` 1) or down (-1) by the diffuse part of a law. */
  #spread(
    { diffuse }: SplitLaw,
    surplus: number,
    probability: number,
    direction: 1 | -1,
    state: number,
    field: number,
  ): void {
    if (!diffuse) return;
    const moments = this.#moments;
    const origin = surplus + this.#slack(surplus);
    for (const [element, { from, to }] of this.mesh.elements.entries()) {
      const [low, high] = direction > 0 ? [from - origin, to - origin] : [origin - to, origin - from];
      if (!diffuse.addMoments(low, high, MODES, moments.fill(0))) continue;
      const exit = this.#exit(state, field, element);
      for (let a = 0; a < MODES; a++) exit[a] += probability * moments[a] * (a % 2 === 1 ? direction : 1);
    }
  }

  #branchingWork({ largeAtoms, diffuse }: SplitLaw): number {
    return largeAtoms.values.length * BUNDLE_WORK + (diffuse ? this.mesh.elements.length * ELEMENT_WORK : 0);
  }

  /** The finest split of the law that the bundle is worth, if any. */
  #splitFor(law: SplitLaw, surplus: number, probability: number, state: number, field: number): SplitLaw | undefined {
    if (law.atomByAtom && this.#affords(surplus, probability, state, field, this.#branchingWork(law.atomByAtom)))
      return law.atomByAtom;
    const work = this.#branchingWork(law);
    return work <= BUNDLE_WORK || this.#affords(surplus, probability, state, field, work) ? law : undefined;
  }

  #receivePremium({ surpluses, probabilities, count }: Bundles, state: number, field: number): Bundles {
    const result = new Bundles(count);
    for (let i = 0; i < count; i++) {
      const premium = this.#splitFor(this.problem.premium, surpluses[i], probabilities[i], state, field);
      if (!premium) {
        this.#handOver(surpluses[i], probabilities[i], state, field);
        continue;
      }
      this.#spread(premium, surpluses[i], probabilities[i], 1, state, field - 1);
      const { values, probabilities: chances } = premium.largeAtoms;
      for (let atom = 0; atom < values.length; atom++)
        result.add(surpluses[i] + values[atom], probabilities[i] * chances[atom]);
    }
    return result;
  }

  #payClaims({ surpluses, probabilities, count }: Bundles, state: number): Bundles {
    const { model, claims: law } = this.problem;
    const isLast = this.#period + 1 >= this.horizon;
    const [coarse, fine] = [new Bundles(count), new Bundles()];
    for (let i = 0; i < count; i++) {
      const surplus = surpluses[i];
      const claims = isLast ? undefined : this.#splitFor(law, surplus, probabilities[i], state, 1);
      if (!isLast && !claims) {
        this.#handOver(surplus, probabilities[i], state, 1);
        continue;
      }
      // The slack is for atoms; a density with a pole at zero would feel it.
      const payable = model.claims.atoms.values.length > 0 ? surplus + this.#slack(surplus) : surplus;
      this.#ruined += probabilities[i] * model.claims.tail(payable);
      this.#spent += model.claims.cost;
      if (!claims) continue;
      this.#spread(claims, surplus, probabilities[i], -1, state, 0);
      (claims === law ? coarse : fine).add(surplus, probabilities[i]);
    }
    const result = new Bundles(coarse.count * law.largeAtoms.values.length + fine.count * law.law.atoms.values.length);
    this.#addSurvivors(coarse, law, state, result);
    if (law.atomByAtom) this.#addSurvivors(fine, law.atomByAtom, state, result);
    return result.merged(this.#slack(0) / 4);
  }

  /** Atom by atom, and from the largest, which keeps long rising runs. */
  #addSurvivors({ surpluses, probabilities, count }: Bundles, claims: SplitLaw, state: number, result: Bundles): void {
    const { values, probabilities: chances } = claims.largeAtoms;
    const safe = this.problem.safe[state];
    for (let atom = values.length - 1; atom >= 0 && count > 0; atom--) {
      for (let i = 0; i < count; i++) {
        const left = surpluses[i] + this.#slack(surpluses[i]) - values[atom];
        if (left >= 0 && left < safe)
          result.add(Math.max(0, surpluses[i] - values[atom]), probabilities[i] * chances[atom]);
      }
    }
  }

  #moveOn({ surpluses, probabilities, count }: Bundles, state: number, next: Map<number, Bundles>): void {
    const { model, certain } = this.problem;
    const following = model.chain.next[state];
    const kept = new Bundles(count);
    for (let i = 0; i < count; i++) {
      if (this.#affords(surpluses[i], probabilities[i], state, 0, following.length * BUNDLE_WORK))
        kept.add(surpluses[i], probabilities[i]);
      else this.#handOver(surpluses[i], probabilities[i], state, 0);
    }
    for (const to of kept.count > 0 ? following : []) {
      const chance = model.chain.transition[state][to];
      if (certain[to]) {
        for (let i = 0; i < kept.count; i++) this.#ruined += kept.probabilities[i] * chance;
        continue;
      }
      const moved = next.get(to) ?? new Bundles(kept.count);
      next.set(to, moved);
      for (let i = 0; i < kept.count; i++) moved.add(kept.surpluses[i], kept.probabilities[i] * chance);
    }
  }
}

import type { WorkBudget } from '../../context.js';
import { type MarkovChainModel, roundingSlack } from '../model.js';
import type { Exit } from './exits.js';
import { addLegendre, MODES } from './legendre.js';
import type { SplitLaw } from './measure.js';
import { type Mesh, panelsBelow } from './mesh.js';
import { type Fields, stageOrder } from './period.js';

/** A surplus, and the state whose rate its first period earns. */
export interface Start {
  readonly surplus: number;
  readonly state: number;
}

/** The paths that have arrived at one surplus. */
interface Bundle {
  surplus: number;
  probability: number;
}

export interface Setting {
  readonly model: MarkovChainModel;
  readonly claims: SplitLaw;
  readonly premium: SplitLaw;
  /** By state, a surplus from which ruin is impossible. */
  readonly safe: readonly number[];
  /** By state, whether ruin counts as having happened on getting there. */
  readonly certain: readonly boolean[];
}

export interface Effort {
  /** Work that a bundle with all of the start's ruin probability is worth. */
  readonly worth: number;
  /** Most work for the start. */
  readonly limit: number;
  /** An earlier solution, and the probability that errors are measured against, to tell which bundles matter. */
  readonly guide?: { readonly mesh: Mesh; readonly fields: Fields; readonly probability: number };
}

export interface Followed {
  /** Probability of the ruin that was seen by the end of each period. */
  readonly ruinedBy: number[];
  /** Up to this horizon no path was handed over, so `ruinedBy` is exact. */
  readonly exactUntil: number;
}

const BUNDLE_WORK = 250;
const PANEL_WORK = 3000;
const EXIT_WORK = 1000;

function merged(bundles: Bundle[], slack: number): Bundle[] {
  const result: Bundle[] = [];
  let last: Bundle | undefined;
  for (const bundle of bundles.sort((a, b) => a.surplus - b.surplus)) {
    if (last && bundle.surplus - last.surplus <= slack) last.probability += bundle.probability;
    else {
      result.push(bundle);
      last = bundle;
    }
  }
  return result;
}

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
  readonly #open = new Map<number, Float64Array>();

  constructor(
    private readonly setting: Setting,
    private readonly mesh: Mesh,
    private readonly horizon: number,
    private readonly effort: Effort,
    private readonly start: Start,
  ) {}

  /** Adds the start's exits, under the number `index`, to the lists by period. */
  follow(index: number, exits: (Exit[] | undefined)[], work: WorkBudget): Followed {
    const { model } = this.setting;
    const order = stageOrder(model);
    const ruinedBy: number[] = [];
    let byState = new Map([[this.start.state, [{ surplus: this.start.surplus, probability: 1 }]]]);
    for (; byState.size > 0 && this.#period < this.horizon; this.#period++) {
      const next = new Map<number, Bundle[]>();
      for (let [state, bundles] of byState) {
        this.#spent += 4 * BUNDLE_WORK;
        for (let field = 3; field > 0; field--) {
          if (order[field - 1] === 'interest')
            for (const bundle of bundles) bundle.surplus *= model.chain.growth[state];
          else if (order[field - 1] === 'premium') bundles = this.#receivePremium(bundles, state, field);
          else bundles = this.#payClaims(bundles, state);
        }
        this.#moveOn(bundles, state, next);
      }
      for (const [key, moments] of this.#open) {
        exits[this.#period] ??= [];
        exits[this.#period]?.push({ start: index, field: key % 4, cell: Math.floor(key / 4), moments });
      }
      this.#open.clear();
      ruinedBy.push(this.#ruined);
      byState = next;
    }
    work.spend(this.#spent);
    return { ruinedBy, exactUntil: this.#exactUntil };
  }

  #slack(amount: number): number {
    return roundingSlack(Math.max(amount, this.start.surplus) + this.#period * this.mesh.step, this.#period + 1);
  }

  /** Whether the bundle is worth this much work, which is then counted. */
  #affords({ surplus, probability }: Bundle, state: number, field: number, work: number): boolean {
    const { worth, limit, guide } = this.effort;
    if (this.#spent + work > limit) return false;
    let share = probability;
    if (guide) {
      const panels = guide.mesh.panels.length;
      const at = (state * panels + Math.min(panelsBelow(guide.mesh, surplus), panels - 1)) * MODES;
      const coefficients = guide.fields[field];
      share *= (Math.abs(coefficients[at]) + Math.abs(coefficients[at + 1])) / guide.probability;
    }
    if (share * worth < work) return false;
    this.#spent += work;
    return true;
  }

  #exit(state: number, field: number, panel: number): Float64Array {
    // At the end of a period that period is already accounted for.
    this.#exactUntil = Math.min(this.#exactUntil, this.#period + (field === 0 ? 1 : 0));
    const key = 4 * (state * this.mesh.panels.length + panel) + field;
    let moments = this.#open.get(key);
    if (!moments) {
      moments = new Float64Array(MODES);
      this.#open.set(key, moments);
      this.#spent += EXIT_WORK;
    }
    return moments;
  }

  #handOver({ surplus, probability }: Bundle, state: number, field: number): void {
    const { panels } = this.mesh;
    const panel = panelsBelow(this.mesh, surplus + this.#slack(surplus));
    if (panel >= panels.length) {
      this.#exit(state, field, panels.length - 1)[0] += probability;
      return;
    }
    const { from, to } = panels[panel];
    addLegendre(Math.max(0, surplus - from) / (to - from), probability, MODES, this.#exit(state, field, panel), 0);
  }

  /** Hands over the bundle after it has moved up (`direction` 1) or down (-1) by the diffuse part of a law. */
  #spread(
    { diffuse }: SplitLaw,
    { surplus, probability }: Bundle,
    direction: 1 | -1,
    state: number,
    field: number,
  ): void {
    if (!diffuse) return;
    const moments = new Float64Array(MODES);
    const origin = surplus + this.#slack(surplus);
    for (const [panel, { from, to }] of this.mesh.panels.entries()) {
      const [low, high] = direction > 0 ? [from - origin, to - origin] : [origin - to, origin - from];
      if (!diffuse.addMoments(low, high, MODES, moments.fill(0))) continue;
      const exit = this.#exit(state, field, panel);
      for (let a = 0; a < MODES; a++) exit[a] += probability * moments[a] * (a % 2 === 1 ? direction : 1);
    }
  }

  #branchingWork({ largeAtoms, diffuse }: SplitLaw): number {
    return largeAtoms.values.length * BUNDLE_WORK + (diffuse ? this.mesh.panels.length * PANEL_WORK : 0);
  }

  #receivePremium(bundles: readonly Bundle[], state: number, field: number): Bundle[] {
    const { premium } = this.setting;
    const { values, probabilities } = premium.largeAtoms;
    const work = this.#branchingWork(premium);
    const result: Bundle[] = [];
    for (const bundle of bundles) {
      if (work > BUNDLE_WORK && !this.#affords(bundle, state, field, work)) {
        this.#handOver(bundle, state, field);
        continue;
      }
      this.#spread(premium, bundle, 1, state, field - 1);
      for (let atom = 0; atom < values.length; atom++) {
        result.push({ surplus: bundle.surplus + values[atom], probability: bundle.probability * probabilities[atom] });
      }
    }
    return result;
  }

  #payClaims(bundles: readonly Bundle[], state: number): Bundle[] {
    const { claims, safe } = this.setting;
    const { values, probabilities } = claims.largeAtoms;
    const work = this.#branchingWork(claims);
    const isLast = this.#period + 1 >= this.horizon;
    const result: Bundle[] = [];
    for (const bundle of bundles) {
      if (!isLast && !this.#affords(bundle, state, 1, work)) {
        this.#handOver(bundle, state, 1);
        continue;
      }
      const payable = bundle.surplus + this.#slack(bundle.surplus);
      // The slack is for atoms; a density with a pole at zero would feel it.
      this.#ruined +=
        bundle.probability * claims.law.tail(claims.law.atoms.values.length > 0 ? payable : bundle.surplus);
      if (isLast) continue;
      this.#spread(claims, bundle, -1, state, 0);
      for (let atom = 0; atom < values.length && values[atom] <= payable; atom++) {
        if (payable - values[atom] >= safe[state]) continue;
        const surplus = Math.max(0, bundle.surplus - values[atom]);
        result.push({ surplus, probability: bundle.probability * probabilities[atom] });
      }
    }
    return merged(result, this.#slack(0) / 4);
  }

  #moveOn(bundles: readonly Bundle[], state: number, next: Map<number, Bundle[]>): void {
    const { model, certain } = this.setting;
    const following = model.chain.next[state];
    for (const bundle of bundles) {
      if (!this.#affords(bundle, state, 0, following.length * BUNDLE_WORK)) {
        this.#handOver(bundle, state, 0);
        continue;
      }
      for (const to of following) {
        const probability = bundle.probability * model.chain.transition[state][to];
        if (certain[to]) this.#ruined += probability;
        else if (next.has(to)) next.get(to)?.push({ surplus: bundle.surplus, probability });
        else next.set(to, [{ surplus: bundle.surplus, probability }]);
      }
    }
  }
}

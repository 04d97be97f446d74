import type { WorkBudget } from '../../context.js';
import { isDiscrete } from '../../distributions/distribution.js';
import type { Element } from '../../fem/mesh.js';
import { logSumExp } from '../../math/logarithms.js';
import { countAtMost } from '../../math/numbers.js';
import { findPositiveRoot } from '../../math/roots.js';
import { Flow } from '../../model/flow.js';
import type { RiskModel } from '../../model/risk-model.js';
import { largestMass, merged, type Point, pointsOf, SAME_PLACE, totalMass, WORK_PER_POINT } from './points.js';
import { hasDiscreteSteps } from './walk.js';

/** Atoms this small make jumps that are negligible at the default tolerance, unless ψ falls steeply. */
const TINY_ATOM = 1e-5;
/** Jumps are listed until a generation would take more than this many sums in all: about 5 ms. */
const MAX_SUMS = 20_000;
/** One atom of any likely size has died out by then, beside the least ψ that the solvers reach. */
const MAX_GENERATIONS = 200;
/** A jump this near an edge, relative to its place, is on it. That covers an edge at a surplus that `pastJump` has moved. */
const ON_EDGE = 100 * SAME_PLACE;
/** Shares of the atoms' own adjustment coefficient at which the unlisted jumps are bounded: for near and far surpluses. */
const EXPONENT_SHARES = [0, 0.5, 0.9, 0.99];

/**
 * Whether ψ jumps: where an atom of the claims exceeds an atom of the income between two claims. Random payments always
 * have one, since none may come. Interest or a reinsurer's premium then smear the jumps, but so little that they count.
 */
export function hasJumps({ claims, arrivals, premium }: RiskModel): boolean {
  const leastIncome = premium.payments ? 0 : leastRate(premium) * arrivals.waiting.atoms.values[0];
  return claims.atoms.values[claims.atoms.values.length - 1] > leastIncome;
}

/** Whether ψ jumps, or might but for atoms of the claims that are too small: a wait then still reads their jumps in F̄. */
export function hasAtomsOnBothSides({ claims, arrivals, premium }: RiskModel): boolean {
  const hasAtomicIncome = premium.payments !== undefined || arrivals.waiting.atoms.values.length > 0;
  return hasAtomicIncome && claims.atoms.values[claims.atoms.values.length - 1] > 0;
}

/** Whether ψ is all jumps, and these are too large for polynomials at a usual tolerance. */
export function hasLargeJumps(model: RiskModel): boolean {
  return (
    hasJumps(model) && hasDiscreteSteps(model) && model.claims.atoms.probabilities.some((chance) => chance > TINY_ATOM)
  );
}

function leastRate({ steps }: RiskModel['premium']): number {
  return Math.min(...steps.map(({ rate }) => rate));
}

/**
 * Proved bounds on the jumps J(u) = ψ(u-) - ψ(u), for a model that `hasAtomsOnBothSides`. From one claim to the next,
 *
 *     J(u) = Σ P(wait = w) P(claim = x) J(u grown for w, less x)  for u > 0,   J(0) = 1 - ψ(0),
 *
 * so every jump descends from the one at 0 through atoms alone. The first generations are listed, and Chernoff's
 * inequality bounds all later ones together.
 */
export class RuinJumps {
  readonly #flow: Flow;
  readonly #claims: Point[];
  /** The atoms of the wait in which no payment comes. */
  readonly #waits: Point[];
  /** The listed jumps in units of J(0): of ψ, and of the chance of ruin just before a claim, by what they pass on to ψ. */
  readonly #listed: MassBetween;
  readonly #beforeClaim: MassBetween;
  /** Both kinds together, the largest first. */
  readonly #largestFirst: Point[];
  /** The unlisted jumps from u on add up to at most `exp(logSize - exponent u)` of each. */
  readonly #unlisted: { exponent: number; logSize: number }[];
  readonly #hasListedIncome: boolean;
  readonly #largestAtom: number;

  constructor(
    private readonly model: RiskModel,
    work: WorkBudget,
  ) {
    const { claims, arrivals, premium, interestForce } = model;
    const { payments } = premium;
    const { waiting } = arrivals;
    this.#flow = new Flow(premium.steps, interestForce);
    this.#claims = pointsOf(claims.atoms);
    this.#hasListedIncome = !payments || payments.size.atoms.values.length === 0;
    this.#waits = Array.from(waiting.atoms.values, (at, i) => ({
      at,
      mass: waiting.atoms.probabilities[i] * Math.exp(-(payments?.rate ?? 0) * at),
    }));
    if (payments) {
      const smeared = this.#waits.reduce((rest, { mass }) => rest - mass, Math.exp(waiting.logMgf(-payments.rate)));
      if (!isDiscrete(waiting)) this.#waits.unshift({ at: 0, mass: Math.max(0, smeared) });
    }
    const ofIncome = Math.exp(this.#logIncomeTransform(0));
    this.#largestAtom = Math.min(
      largestMass(this.#claims) * ofIncome,
      payments ? 1 : largestMass(this.#waits) * totalMass(this.#claims),
    );

    const { listed, beforeClaim, last } = this.#list(work);
    [this.#listed, this.#beforeClaim] = [massBetween(listed), massBetween(beforeClaim)];
    this.#largestFirst = [...listed, ...beforeClaim].sort((a, b) => b.mass - a.mass);
    this.#unlisted = this.#boundDescendants(last, work);
  }

  /** A surplus just clear of a jump that it sits on but for rounding. ψ is continuous from the right. */
  pastJump(surplus: number): number {
    const [from, to] = [surplus * (1 - 10 * SAME_PLACE), surplus * (1 + 10 * SAME_PLACE)];
    return this.#listed(from, to) > 0 ? surplus * (1 + 20 * SAME_PLACE) : surplus;
  }

  /** A bound on all jumps together that lie strictly between two surpluses, in units of 1 - ψ(0). */
  totalBetween(from: number, to: number): number {
    return this.#listed(from * (1 + SAME_PLACE), to * (1 - SAME_PLACE)) + this.#unlistedFrom(from);
  }

  /** The same for the jumps that an element smears: those of ψ, and those of the chance of ruin just before a claim. */
  smearedBy({ from, to }: Element): number {
    const inside = [from * (1 + ON_EDGE), to * (1 - ON_EDGE)] as const;
    const lowest = Math.min(from, this.#beforeWait(from, this.#waits[this.#waits.length - 1].at));
    return Math.max(this.#listed(...inside), this.#beforeClaim(...inside)) + this.#unlistedFrom(Math.max(0, lowest));
  }

  /** Where the largest of the listed ones among them lies. */
  bestEdgeIn({ from, to }: Element): number | undefined {
    return this.#largestFirst.find(({ at }) => at > from * (1 + ON_EDGE) && at < to * (1 - ON_EDGE))?.at;
  }

  /** A bound on any one jump at a surplus above 0: the largest atom's share of all the jumps within one claim's reach. */
  largestAt(surplus: number, ruin: (surplus: number) => number): number {
    const { values } = this.model.claims.atoms;
    const longest = this.#waits[this.#waits.length - 1].at;
    const grown = this.#flow.advance(surplus, longest);
    const lowest = Math.min(surplus, grown) - values[values.length - 1];
    const beyond = this.#hasListedIncome ? ruin(Math.max(surplus, grown)) : 0;
    const byJumps =
      Math.abs(1 - ruin(0)) *
      (lowest > 0 ? this.totalBetween(lowest / 2, Infinity) : 1 + this.totalBetween(0, Infinity));
    return this.#largestAtom * Math.min(Math.abs((lowest > 0 ? ruin(lowest) : 1) - beyond), byJumps || Infinity);
  }

  #unlistedFrom(surplus: number): number {
    return Math.min(...this.#unlisted.map(({ exponent, logSize }) => Math.exp(logSize - exponent * surplus)));
  }

  #beforeWait(surplus: number, wait: number): number {
    return this.#flow.drains ? this.#flow.advance(surplus, -wait) : this.#flow.retreat(surplus, wait);
  }

  #list(work: WorkBudget): { listed: Point[]; beforeClaim: Point[]; last: Point[] } {
    const { values, probabilities } = this.model.claims.atoms;
    const generations: Point[][] = [];
    const beforeClaim: Point[] = [];
    // Those that fall on 0 or below have no descendants, but are smeared onto the surpluses near 0 like any other.
    const atZero = { at: 0, mass: 0 };
    let last = [{ at: 0, mass: 1 }];
    for (let sums = 0; this.#hasListedIncome && generations.length < MAX_GENERATIONS; ) {
      const count = last.length * values.length * this.#waits.length;
      sums += count;
      if (count === 0 || sums > MAX_SUMS) break;
      work.spend(WORK_PER_POINT * count);
      const next: Point[] = [];
      for (const jump of last) {
        values.forEach((claim, i) => {
          const parent = { at: jump.at + claim, mass: 0 };
          for (const wait of this.#waits) {
            const [at, mass] = [this.#beforeWait(parent.at, wait.at), jump.mass * wait.mass * probabilities[i]];
            parent.mass += mass;
            if (at > SAME_PLACE * claim) next.push({ at, mass });
            else atZero.mass += mass;
          }
          beforeClaim.push(parent);
        });
      }
      last = merged(next);
      generations.push(last);
    }
    return { listed: merged([atZero, ...generations.flat()]), beforeClaim: merged(beforeClaim), last };
  }

  /** Weighted by exp(θ place), each generation is at most m(θ) = E[exp(θ (claim - income)); both are atoms] of the last. */
  #boundDescendants(last: readonly Point[], work: WorkBudget): { exponent: number; logSize: number }[] {
    const claims = this.#claims;
    const logGrowth = (exponent: number): number => {
      work.spend(30 * (claims.length + this.#waits.length));
      return logTransform(claims, exponent) + this.#logIncomeTransform(exponent);
    };
    const root = findPositiveRoot(logGrowth, 1 / claims[claims.length - 1].at) ?? 0;
    return EXPONENT_SHARES.map((share) => {
      const [exponent, growth] = [share * root, logGrowth(share * root)];
      const logSize = growth < 0 ? logTransform(last, exponent) - Math.log(Math.expm1(-growth)) : Infinity;
      return { exponent, logSize };
    });
  }

  /** At least log E[exp(-θ income); it is an atom]. */
  #logIncomeTransform(exponent: number): number {
    const { premium, arrivals } = this.model;
    const { payments } = premium;
    if (!payments || this.#hasListedIncome) return logTransform(this.#waits, -exponent * leastRate(premium));
    const { values, probabilities } = payments.size.atoms;
    const ofPayment = values.reduce((sum, value, i) => sum + probabilities[i] * Math.exp(-exponent * value), 0);
    const drained = -leastRate(premium) * this.#waits[this.#waits.length - 1].at;
    return arrivals.waiting.logMgf(payments.rate * Math.min(0, ofPayment - 1)) + exponent * drained;
  }
}

/** log Σ mass exp(exponent place). */
function logTransform(points: readonly Point[], exponent: number): number {
  return logSumExp(points.map(({ at, mass }) => Math.log(mass) + exponent * at));
}

type MassBetween = (from: number, to: number) => number;

function massBetween(rising: readonly Point[]): MassBetween {
  const places = rising.map(({ at }) => at);
  const sums = new Float64Array(rising.length + 1);
  for (let i = rising.length - 1; i >= 0; i--) sums[i] = sums[i + 1] + rising[i].mass;
  return (from, to) => Math.max(0, sums[countAtMost(places, from)] - sums[countAtMost(places, to)]);
}

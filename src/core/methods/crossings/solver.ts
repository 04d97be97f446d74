import type { WorkBudget } from '../../context.js';
import { DETERMINISTIC_TOLERANCE } from '../../estimate.js';
import { typicalClaim } from '../../fem/typical-size.js';
import type { RiskModel } from '../../model/risk-model.js';
import { kinkFloor } from '../generator/curve.js';
import type { Ripple } from '../generator/lattice-oscillation.js';
import { surplusWithoutClaims } from '../growth.js';
import type { Found, Query } from '../query.js';
import { exactSpan, isDiscrete } from '../seal/lattice-claims.js';
import { type SmoothedRuin, smoothedRuin } from './first-passage.js';
import { FreeSurplus } from './free-surplus.js';

/** More sizes cost more, and have weaker kinks that the other methods cope with. */
const MOST_SIZES = 64;
/** More interest over the horizon than this blurs the kinks anyway. */
const MOST_INTEREST = 0.5;
/** The time steps follow the premium, so the interest on a claim must be less than this share of it. */
const MOST_INTEREST_SHARE = 0.5;
/** The first cutoff, over the fastest of the rates at which ψ changes. */
const FIRST_DETAIL = 10;
const REFINEMENT = 1.6;
/** There is no error before the third run, so the first two must leave enough for it. */
const RUN_SHARES = [0.15, 0.35];
/** After this many queries that miss their tolerance, the work is left to other methods. */
const MOST_FAILURES = 3;
/**
 * The error is the largest of these multiples of how far the value moves: with shares of the cutoff, and from the two
 * runs before. At any distance from a kink that is a quarter more than the kink's true error.
 */
const LOWER_CUTOFFS = [
  { share: 0.8, safety: 4 },
  { share: 0.63, safety: 3 },
  { share: 0.5, safety: 2 },
];
const [OLDER_SAFETY, OLDEST_SAFETY] = [2, 1.2];
const [LEAST_DEPTH, FIRST_DEPTH, MOST_DEPTH] = [16, 26, 45];
/** Of the tolerance. */
const LEFT_OUT_SHARE = 0.05;
/** A wave far shorter than a claim is made of parabolas, which rise a sixth as high as the staircase of `Ripple`. */
const SHORT_WAVE_SHARE = 0.25;

/**
 * Ruin with interest for claims of a few sizes, from the rates at which the surplus crosses 0: Seal's argument, with
 * Fourier series for the discounted claims. Verified against exact lattices, the other solvers and simulation.
 */
export class CrossingSolver {
  readonly #free: FreeSurplus;
  readonly #claimSize: number;
  /** The period of the claims' lattice, or 0. */
  readonly #span: number;

  static suits({ claims, premium, interestForce }: RiskModel): boolean {
    const hasPremium = interestForce * claims.max < MOST_INTEREST_SHARE * premium.steps[0].rate;
    return claims.atoms.values.length <= MOST_SIZES && isDiscrete(claims) && hasPremium;
  }

  constructor(
    private readonly model: RiskModel,
    private readonly ripple: Ripple,
  ) {
    const { claims, arrivals, premium, interestForce } = model;
    const first = claims.atoms.values[0] === 0 ? 1 : 0;
    const rates = claims.atoms.probabilities.subarray(first).map((probability) => arrivals.rate * probability);
    this.#free = new FreeSurplus(claims.atoms.values.subarray(first), rates, premium.steps[0].rate, interestForce);
    this.#claimSize = typicalClaim(model);
    this.#span = exactSpan(claims, 1e-6 * this.#claimSize) ?? 0;
  }

  /** Gives nothing for a query that can reach a step of the premium, or that the budget does not reach. */
  solve<Q extends Query>(queries: readonly Q[], work: WorkBudget): Map<Q, Found> {
    const { model } = this;
    const nextStep = model.premium.steps[1]?.from ?? Infinity;
    const suitable = queries.filter(
      ({ surplus, horizon }) =>
        model.interestForce * horizon <= MOST_INTEREST && surplusWithoutClaims(model, surplus, horizon) <= nextStep,
    );
    const found = new Map<Q, Found>();
    let failures = 0;
    for (const [i, query] of suitable.entries()) {
      const result = this.#refine(query, work.share(Math.min(1, 3 / (suitable.length - i + 2))));
      if (result) found.set(query, result);
      if (!(result && result.error <= query.tolerance * result.value) && ++failures === MOST_FAILURES) break;
    }
    return found;
  }

  #refine(query: Query, work: WorkBudget): Found | undefined {
    const free = this.#free;
    const { surplus, horizon, tolerance } = query;
    if (free.tiltWork > work.remaining) return undefined;
    work.spend(free.tiltWork);
    const tilt = free.bestTilt(surplus, horizon);
    const tiltedClaimRate = free.claimRate + free.tiltedRates(tilt, 0).growth;
    let cutoff = FIRST_DETAIL * Math.max(free.premium / this.#claimSize, tiltedClaimRate / 2, 3 / horizon);
    const earlier: number[] = [];
    let found: Found | undefined;
    let depth = FIRST_DEPTH;
    for (let cost = 0; cost * REFINEMENT ** 2 <= work.remaining; cutoff *= REFINEMENT) {
      const { remaining } = work;
      const ruin = smoothedRuin(free, query, { tilt, cutoff, depth }, work.share(RUN_SHARES[earlier.length] ?? 1));
      if (!ruin) break;
      cost = remaining - work.remaining;
      // Interest shrinks the claims' present values, and with them the detail that the series holds.
      const detail = cutoff * free.discount(horizon);
      const value = ruin.at(horizon, detail);
      const [older = Number.NaN, oldest = Number.NaN] = earlier;
      earlier.unshift(value);
      if (!(value > 0)) continue;
      const moved = Math.max(
        OLDER_SAFETY * Math.abs(value - older),
        OLDEST_SAFETY * Math.abs(value - oldest),
        ...LOWER_CUTOFFS.map(({ share, safety }) => safety * Math.abs(value - ruin.at(horizon, share * detail))),
      );
      const smoothing = moved + this.#unseenWaves(query, ruin, tilt, detail);
      if (smoothing < Infinity) {
        const error = Math.max(smoothing + ruin.leftOut + ruin.rounding, kinkFloor(tolerance) * value);
        found = { value, error };
        if (error <= tolerance * value || smoothing + ruin.leftOut < ruin.rounding) break;
      }
      const wanted = LEFT_OUT_SHARE * Math.min(tolerance, DETERMINISTIC_TOLERANCE) * value;
      depth = Math.min(MOST_DEPTH, Math.max(LEAST_DEPTH, depth + Math.log(ruin.leftOut / wanted)));
    }
    return found;
  }

  /** The height of the waves that are too short for the cutoff, and which no lower cutoff therefore shows. */
  #unseenWaves({ surplus, horizon }: Query, ruin: SmoothedRuin, tilt: number, cutoff: number): number {
    const { premium, sizes } = this.#free;
    const shortestSeen = (2 * Math.PI * premium) / (0.7 * cutoff);
    // Past the frequency of the claims' lattice the spectrum only repeats itself.
    if (this.#span >= shortestSeen) return 0;
    const moreClaims = Math.exp(tilt * sizes[0] * this.#free.discount(horizon));
    const waves = this.ripple.atHorizon(surplus, horizon, shortestSeen, moreClaims);
    if (!waves) return 0;
    const lapse = Math.min(horizon / 2, this.#claimSize / premium);
    const [value, before] = [ruin.at(horizon, cutoff), ruin.at(horizon - lapse, cutoff)];
    const slope = Math.abs(value * Math.log(value / Math.max(before, 1e-30 * value))) / (lapse * premium);
    return waves.size * slope * SHORT_WAVE_SHARE * (1 + tilt * this.#claimSize);
  }
}

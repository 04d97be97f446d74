import type { WorkBudget } from '../../context.js';
import type { Distribution } from '../../distributions/distribution.js';
import { countAtMost } from '../../math/numbers.js';
import type { RiskModel } from '../../model/risk-model.js';

const SAMPLES = 256;
/** Waves are looked for from this many turns per mean upwards. */
const SLOWEST_WAVE = 0.7;

interface Atomic {
  /** The chance of all atoms, and of the largest. */
  readonly total: number;
  readonly largest: number;
}

/**
 * The fine structure of ψ that polynomials on a wide element would all miss alike, so that no comparison shows it.
 * Claims and incomes of nearly fixed sizes send waves out from 0 and from each premium step; atoms in both make jumps.
 */
export class Grain {
  /** The surplus over which a wave is damped by one claim and one wait. */
  readonly stride: number;
  readonly #damping: number;
  readonly #ofClaims: Atomic;
  readonly #ofIncome: Atomic;
  /** For each atom of the claims, the largest probability from it on. */
  readonly #largestFrom: Float64Array;
  /** 0 where no atom of the claims can bring the surplus down. */
  readonly #largestClaimAtom: number;

  constructor(
    private readonly model: RiskModel,
    work: WorkBudget,
  ) {
    const { claims, arrivals, premium } = model;
    const { payments } = premium;
    work.spend(SAMPLES * (4000 + claims.cost + (payments?.size ?? arrivals.waiting).cost));
    this.stride = claims.limitedMean(claims.tailQuantile(0.01 * claims.tail(0))) / claims.tail(0);
    const overWait = (share: number): number => Math.exp(arrivals.waiting.logMgf((payments?.rate ?? 0) * (share - 1)));
    const ofIncome = payments ? overWait(persistence(payments.size)) : persistence(arrivals.waiting);
    // Claims of 0 damp no wave, and move none.
    const ofClaims = 1 - (1 - persistence(claims)) / claims.tail(0);
    this.#damping = Math.max(1e-3, ofClaims) * ofIncome;
    this.#ofClaims = atomic(claims);
    const { probabilities } = claims.atoms;
    const largestFrom = new Float64Array(probabilities.length + 1);
    for (let i = probabilities.length - 1; i >= 0; i--) largestFrom[i] = Math.max(largestFrom[i + 1], probabilities[i]);
    this.#largestFrom = largestFrom;
    const largestAtom = claims.atoms.values[claims.atoms.values.length - 1] ?? 0;
    const leastIncome = payments
      ? 0
      : Math.min(...premium.steps.map(({ rate }) => rate)) * arrivals.waiting.atoms.values[0];
    this.#largestClaimAtom = largestAtom <= leastIncome ? 0 : largestAtom;
    const paid = payments && overWait(atomic(payments.size).total);
    this.#ofIncome = paid === undefined ? atomic(arrivals.waiting) : { total: paid, largest: paid };
  }

  /** How high waves may be at a surplus, relative to ψ. */
  waves(surplus: number): number {
    const distance = Math.min(...this.model.premium.steps.map(({ from }) => Math.abs(surplus - from)));
    return this.#damping ** (distance / this.stride);
  }

  /**
   * Whether ψ is known not to jump strictly between two surpluses. Where payments have no atoms, it jumps only at sums
   * of the claims' atoms.
   */
  isClear(from: number, to: number): boolean {
    const { claims, premium } = this.model;
    if (!premium.payments || premium.payments.size.atoms.values.some((value) => value > 0)) return false;
    const [smallest, second] = claims.atoms.values.subarray(0, 3).filter((value) => value > 0);
    const next = (Math.floor(from / smallest + 1e-12) + 1) * smallest;
    return to <= next * (1 + 1e-12) && (second === undefined || from < smallest);
  }

  /** How large a jump of ψ may be at a surplus. A jump needs atoms all the way to a surplus of exactly 0. */
  jumps(surplus: number, ruin: (surplus: number) => number): number {
    const reach = this.#largestClaimAtom;
    const [claims, income] = [this.#ofClaims, this.#ofIncome];
    if (reach === 0 || income.total === 0) return 0;
    const withinReach = Math.abs((surplus > reach ? ruin(surplus - reach) : 1) - ruin(surplus));
    const [largest, again] = [
      Math.min(1, 2 * claims.largest * income.total, 2 * income.largest * claims.total),
      claims.total * income.total,
    ];
    // All jumps are copies of the one at 0, and those made by one claim need an atom about as large as the surplus.
    const byOneClaim = 2 * income.total * this.#largestFrom[countAtMost(this.model.claims.atoms.values, surplus / 2)];
    const copies = Math.abs(1 - ruin(0)) * (byOneClaim + (largest * again) / (1 - again));
    return Math.min(again < 1 ? copies : 1, largest * withinReach * again ** Math.max(0, surplus / reach - 1));
  }
}

function atomic({ atoms: { probabilities } }: Distribution): Atomic {
  return {
    total: Math.min(
      1,
      probabilities.reduce((sum, p) => sum + p, 0),
    ),
    largest: probabilities.reduce((most, p) => Math.max(most, p), 0),
  };
}

/** About the most that is left of a fast wave after a move by this law: the peak of its characteristic function. */
function persistence(law: Distribution): number {
  const top = law.tailQuantile(0.01 * law.tail(0));
  const size = law.limitedMean(top) / law.tail(0);
  const cdf = Array.from({ length: SAMPLES + 1 }, (_, i) => law.cdf((top * i) / SAMPLES));
  let peak = atomic(law).total;
  for (let turns = SLOWEST_WAVE; turns < 8 && turns * top < (SAMPLES * size) / 4; turns *= 1.05) {
    let [real, imaginary] = [cdf[0], 0];
    for (let i = 1; i <= SAMPLES; i++) {
      const angle = (2 * Math.PI * turns * top * (i - 0.5)) / (SAMPLES * size);
      real += (cdf[i] - cdf[i - 1]) * Math.cos(angle);
      imaginary += (cdf[i] - cdf[i - 1]) * Math.sin(angle);
    }
    peak = Math.max(peak, Math.hypot(real, imaginary));
  }
  return Math.min(1, Math.max(peak, cdf[1]));
}

import type { Distribution } from '../distributions/distribution.js';
import type { Feature } from './features.js';

export interface Arrivals {
  /** True also for renewal arrivals whose waits are exponential. */
  readonly isPoisson: boolean;
  /** Claims per unit of time in the long run: 0 where the mean wait is infinite. */
  readonly rate: number;
  readonly waiting: Distribution;
}

export interface PremiumStep {
  readonly from: number;
  readonly rate: number;
}

/** The surplus grows at the rate of its step (plus interest), and jumps by each random payment. */
export interface Premium {
  /**
   * Rising from 0, each with another rate than the one before. A constant premium is one step. No rate is negative,
   * except beside `payments`.
   */
  readonly steps: readonly PremiumStep[];
  /** Compound Poisson payments. With them there is one step, at rate 0 or at minus the reinsurer's premium. */
  readonly payments?: { readonly rate: number; readonly size: Distribution };
  /** Money per unit of time at a large surplus, payments included and interest not. */
  readonly meanRate: number;
  /** The reinsurer's premium per unit of time, already taken off the rates above. Only under a treaty. */
  readonly cededRate?: number;
}

/** A risk model as every method takes it: net of reinsurance, with its premium rate known. */
export interface RiskModel {
  readonly features: ReadonlySet<Feature>;
  readonly claims: Distribution;
  readonly arrivals: Arrivals;
  readonly premium: Premium;
  readonly interestForce: number;
  /** `premium.meanRate` over the expected claims, less 1; exactly the request's where it gave one. NaN for ∞/∞ and 0/0. */
  readonly loading: number;
}

/** Whether premium flows at one rate whatever the surplus. */
export function hasConstantPremium({ premium }: RiskModel): boolean {
  return premium.steps.length === 1 && !premium.payments;
}

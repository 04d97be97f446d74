import type { LoadingModelSpec } from '../../../../schemas/loading.js';
import type { RiskModelSpec } from '../../../../schemas/risk-model.js';
import { meanRise } from '../../distributions/transformed.js';
import { keptShare } from '../../model/premium.js';
import { coverOf, NO_COVER } from '../../model/reinsurance.js';
import { resolveRiskModel } from '../../model/resolve.js';
import type { RiskModel } from '../../model/risk-model.js';
import { ModelError } from '../../model-error.js';
import { isContinuousInTerms, mustBreakEven, searchScale } from '../scales.js';
import type { Unknown } from '../search/unknown.js';

/** Both leave room below the largest double for the solvers' products. */
const MAX_LOADING = 1e100;
const MAX_RATE = 1e290;
/** A loading may pass through 0, where a tolerance relative to it would ask for the impossible. */
const MIN_SIZE = { deterministic: 1e-3, simulated: 0.1 };

/** The premiums worth trying, as x times `unit` above the least of them. */
export class Premiums {
  /** Gross claims per unit of time. A loading means something only where they are finite and above 0. */
  readonly expectedClaims: number;
  readonly hasLoading: boolean;
  /** Whether the reinsurer's premium depends on the insurer's, as under a commission. */
  readonly cedesShare: boolean;
  /** The model at the least premium. */
  readonly cheapest: RiskModel;
  readonly #unit: number;
  readonly #gross: RiskModel;
  /** The least premium over `unit`, less 1: a loading, where there is one. */
  readonly #floor: number;

  constructor(
    private readonly spec: LoadingModelSpec,
    isForEver: boolean,
  ) {
    const { reinsurance, ...unprotected } = spec;
    this.#gross = resolveRiskModel({ ...unprotected, premium: { type: 'constant', rate: 0 } });
    const { claims, arrivals } = this.#gross;
    this.expectedClaims = arrivals.rate * claims.mean;
    this.hasLoading = arrivals.rate > 0 && claims.mean > 0 && claims.mean < Infinity;
    this.#unit = this.hasLoading ? this.expectedClaims : searchScale(claims) / searchScale(arrivals.waiting);
    if (!(this.#unit > 1e-280 && this.#unit < 1e280)) {
      throw new ModelError(
        '/model',
        'The claims per unit of time are beyond the range of numbers. Use other units of money or time.',
      );
    }
    const cover = reinsurance ? coverOf(reinsurance, claims, arrivals.rate, '/model/reinsurance') : NO_COVER;
    const kept = keptShare(cover, spec.expenseRatio);
    if (kept <= 0) {
      const message = 'Expenses and the quota share take all of any premium. Retain more, or raise the `commission`.';
      throw new ModelError('/model/reinsurance', message);
    }
    this.cedesShare = cover.share > 0;
    // A premium that only pays for the treaty and the net claims may be ruined for certain in the end.
    const netClaims =
      isForEver && this.hasLoading && mustBreakEven(this.#gross) ? arrivals.rate * meanRise(claims, cover.retained) : 0;
    let floor = (cover.price + netClaims) / kept / this.#unit - 1;
    while (kept * this.#rate(floor) < cover.price) floor += Number.EPSILON * Math.max(1, Math.abs(floor));
    this.#floor = floor;
    this.cheapest = resolveRiskModel(this.modelAt(0));
  }

  loadingAt(x: number): number {
    return this.#floor + x;
  }

  rateAt(x: number): number {
    // Going through the loading would round a tiny premium away.
    return this.hasLoading ? this.#rate(this.loadingAt(x)) : this.#rate(this.#floor) + x * this.#unit;
  }

  /** Premium per unit of x, in money per unit of time. */
  get unit(): number {
    return this.#unit;
  }

  modelAt(x: number): RiskModelSpec {
    const premium: RiskModelSpec['premium'] = this.hasLoading
      ? { type: 'loading', loading: this.loadingAt(x) }
      : { type: 'constant', rate: this.rateAt(x) };
    return { ...this.spec, premium };
  }

  /** `near` is the answer to a like question, if there is one. */
  unknown(near: number | undefined): Unknown {
    return {
      start: near || Math.max(0, -this.#floor) + 0.2,
      max: Math.min(MAX_LOADING, MAX_RATE / this.#unit),
      size: (x, { mayBeZero, simulated }) => {
        const least = simulated ? MIN_SIZE.simulated : MIN_SIZE.deterministic;
        const size = this.hasLoading ? Math.abs(this.loadingAt(x)) : x;
        return mayBeZero || (this.hasLoading && this.#floor < 0) ? Math.max(size, least) : size;
      },
      comesAsCurve: false,
      continuousFrom: isContinuousInTerms(this.cheapest) ? 0 : Infinity,
    };
  }

  /** Multiplies in the order that a `loading` premium is resolved in, so that the two round alike. */
  #rate(loading: number): number {
    const { claims, arrivals } = this.#gross;
    return this.hasLoading ? (1 + loading) * arrivals.rate * claims.mean : (1 + loading) * this.#unit;
  }
}

import { annuity } from '../growth.js';

const TILT_TIMES = 16;
const TILT_ROUNDS = 40;
/** Over the total's standard deviation. Without any tilt, the rate of falling at frequency 0 would be 0 / 0. */
const LEAST_TILT = 1e-3;
const MOST_EXPONENT = 600;

/** For each unit of time: E exp(θX) - 1, E X exp(θX) and E X² exp(θX), times the rate of claims. */
export interface TiltedRates {
  readonly growth: number;
  readonly mean: number;
  readonly variance: number;
}

/**
 * A surplus that carries on below 0, under a constant premium and claims of a few sizes. It is below 0 at a time when
 * the present value of the claims so far exceeds the `barrier`.
 */
export class FreeSurplus {
  readonly claimRate: number;
  readonly largest: number;

  /** @param sizes Rising and above 0. Claims of each arrive at its own one of `rates`. */
  constructor(
    readonly sizes: Float64Array,
    readonly rates: Float64Array,
    readonly premium: number,
    readonly interestForce: number,
  ) {
    this.claimRate = rates.reduce((sum, rate) => sum + rate, 0);
    this.largest = sizes[sizes.length - 1];
  }

  barrier(surplus: number, time: number): number {
    return surplus + this.premium * annuity(this.interestForce, time);
  }

  discount(time: number): number {
    return Math.exp(-this.interestForce * time);
  }

  /** The time that a surplus without claims takes to rise to a level. */
  timeToRise(from: number, to: number): number {
    const linear = (to - from) / (this.premium + this.interestForce * from);
    return this.interestForce * linear > 1e-17 ? Math.log1p(this.interestForce * linear) / this.interestForce : linear;
  }

  /** Of the present values of the claims that arrive at this time. */
  tiltedRates(tilt: number, time: number): TiltedRates {
    const discount = this.discount(time);
    let [growth, mean, variance] = [0, 0, 0];
    for (let j = 0; j < this.sizes.length; j++) {
      const size = this.sizes[j] * discount;
      const lessOne = Math.expm1(tilt * size);
      growth += this.rates[j] * lessOne;
      mean += this.rates[j] * (1 + lessOne) * size;
      variance += this.rates[j] * (1 + lessOne) * size * size;
    }
    return { growth, mean, variance };
  }

  /** The tilt with the least Chernoff bound on being below 0, at the worst time up to the horizon. */
  bestTilt(surplus: number, horizon: number): number {
    const step = horizon / TILT_TIMES;
    const logBound = (logTilt: number): number => {
      const tilt = Math.exp(logTilt);
      let [growth, most] = [0, -tilt * surplus];
      for (let i = 1; i <= TILT_TIMES; i++) {
        growth += step * this.tiltedRates(tilt, (i - 0.5) * step).growth;
        most = Math.max(most, growth - tilt * this.barrier(surplus, i * step));
      }
      return most;
    };
    let low = Math.log(this.leastTilt(horizon));
    let high = Math.log(MOST_EXPONENT / this.largest);
    for (let round = 0; round < TILT_ROUNDS; round++) {
      const third = (high - low) / 3;
      if (logBound(high - third) < logBound(low + third)) low += third;
      else high -= third;
    }
    return Math.exp(low);
  }

  /** The work of `bestTilt`. */
  get tiltWork(): number {
    return 2 * TILT_ROUNDS * TILT_TIMES * (100 + 25 * this.sizes.length);
  }

  leastTilt(horizon: number): number {
    return LEAST_TILT / (this.largest + Math.sqrt(horizon * this.tiltedRates(0, 0).variance));
  }
}

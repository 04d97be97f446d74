import type { Distribution } from '../../distributions/distribution.js';
import { fftOfSize } from '../../math/fft.js';
import type { RiskModel } from '../../model/risk-model.js';
import { exactSpan, matchedTails } from '../lattice.js';
import { TailMoments } from '../tail-moments.js';

/** A period of which most claims are nearly whole multiples. */
interface Beat {
  readonly period: number;
  /** 1 - E cos(2π X / period), or a little less. */
  readonly blur: number;
}

/** A wave on ψ, as a length: times the slope of ψ, it is at least the wave's height. */
export interface Wave {
  readonly period: number;
  readonly size: number;
}

const POINTS_PER_CLAIM = 128;
const POINTS = 4096;
const TRANSFORM_SIZE = 4 * POINTS;
const MOST_BLUR = 0.5;
const NO_WAVE: Wave = { period: Infinity, size: 0 };

function isClustered(claims: Distribution): boolean {
  const above = claims.tail(0);
  const { values, probabilities } = claims.atoms;
  if (probabilities.reduce((sum, p, i) => (values[i] > 0 ? sum + p : sum), 0) > above / 4) return true;
  const quantiles = [7, 6, 5, 4, 3, 2, 1].map((eighths) => claims.tailQuantile((above * eighths) / 8));
  return quantiles.some((quantile, i) => i > 0 && quantile < 1.1 * quantiles[i - 1]);
}

function findBeats(claims: Distribution, claimSize: number): Beat[] {
  if (!isClustered(claims)) return [];
  const exact = exactSpan(claims, 1e-6 * claimSize);
  const beats = exact ? [{ period: exact, blur: 0 }] : [];
  const span = claimSize / POINTS_PER_CLAIM;
  const tails = matchedTails(claims, new TailMoments(claims, 2, claimSize), span, POINTS);
  const masses = new Float64Array(TRANSFORM_SIZE);
  for (let j = 1; j < POINTS; j++) masses[j] = tails[j - 1] - tails[j];
  const spectrum = new Float64Array(2 * TRANSFORM_SIZE);
  fftOfSize(TRANSFORM_SIZE).realTransform(spectrum, masses);
  // Claims past the lattice are taken to keep the beat. Periods below a dozen spans are lost in it.
  for (let k = 1; k < TRANSFORM_SIZE / 12; k++) {
    const [before, here, after] = [k - 1, k, k + 1].map((index) => spectrum[0] - spectrum[2 * index]);
    if (!(here < before && here <= after)) continue;
    const blur = here - (after - before) ** 2 / (8 * (before - 2 * here + after));
    const period = (span * TRANSFORM_SIZE) / k;
    if (blur < MOST_BLUR * spectrum[0]) beats.push({ period, blur: Math.max(0, 0.8 * blur - 1e-3 * spectrum[0]) });
  }
  return beats;
}

/**
 * Claims that are nearly multiples of one amount put a wave on ψ that lasts for any number of claims. Elements and
 * steps longer than its period smooth it away at every degree, so no comparison of solutions shows it. Its size is
 * therefore worked out beforehand, from how fast the claims and the interest blur its phase.
 */
export class Ripple {
  readonly #beats: Beat[];

  constructor(
    private readonly model: RiskModel,
    claimSize: number,
  ) {
    this.#beats = findBeats(model.claims, claimSize);
  }

  get exists(): boolean {
    return this.#beats.length > 0;
  }

  /** The largest wave at a horizon. It moves with the premium. */
  atHorizon(horizon: number): Wave {
    const { claims, arrivals, interestForce } = this.model;
    return this.#largest(({ period, blur }) => {
      // Discounting puts a claim of this size fully out of phase.
      const size = (Math.sqrt(24) * period) / (2 * Math.PI * interestForce * horizon);
      const discounted = size > 0 && size < Infinity ? 0.7 * (claims.limitedMean(size) / size) ** 2 : 0;
      return arrivals.rate * horizon * Math.max(blur, size === 0 ? MOST_BLUR : discounted);
    });
  }

  /** The largest wave left at a surplus after averaging over time. The premium between two claims blurs it too. */
  atSurplus(surplus: number): Wave {
    const { claims, arrivals, premium, interestForce } = this.model;
    const growth = Math.min(...premium.steps.map(({ rate }) => rate)) + (interestForce * surplus) / 2;
    return this.#largest(({ period, blur }) => {
      const phase = (2 * Math.PI * growth) / (period * arrivals.rate);
      return surplus > 0 ? (surplus / claims.limitedMean(surplus)) * (blur + Math.log1p(phase ** 2) / 2) : 0;
    });
  }

  #largest(decay: (beat: Beat) => number): Wave {
    return this.#beats
      .map((beat) => ({ period: beat.period, size: beat.period * Math.exp(-decay(beat)) }))
      .reduce((largest, wave) => (wave.size > largest.size ? wave : largest), NO_WAVE);
  }
}

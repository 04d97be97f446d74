import type { Atoms, Distribution } from '../../distributions/distribution.js';
import { TailMoments } from '../../fem/tail-moments.js';
import { fftOfSize } from '../../math/fft.js';
import { countAtMost } from '../../math/numbers.js';
import type { RiskModel } from '../../model/risk-model.js';
import { outliers } from '../claim-scale.js';
import { exactSpan, isDiscrete, matchedTails } from '../seal/lattice-claims.js';

/** A period of which most claims are nearly whole multiples. */
interface Beat {
  readonly period: number;
  /** 1 - E cos(2π X / period), or a little less. */
  readonly blur: number;
}

/** The waves on ψ whose periods are below some length. */
export interface Waves {
  /** Their joint height over the slope of ψ, in money. */
  readonly size: number;
  /** The period of the highest. */
  readonly period: number;
}

const POINTS_PER_CLAIM = 512;
const POINTS = 8192;
const TRANSFORM_SIZE = 4 * POINTS;
/** Shorter periods are lost in the lattice. */
const FEWEST_SPANS = 12;
const MOST_BLUR = 0.6;
/** The share of a blur that is relied on. */
const TRUSTED = 0.8;
/** The lattice itself may add this much blur. Over very many claims that matters, so a few sizes are summed exactly. */
const LATTICE_BLUR = 1e-3;
const MOST_SIZES = 64;
const NEWTON_ROUNDS = 5;
/** A wave's height over the rise of ψ in one period is at most that of a staircase. */
const HEIGHT = 0.5;
/** A height that no tolerance sees. */
const FAINTEST_WAVE = 1e-9;
const SAMPLES_PER_PERIOD = 2;
const MOST_COUNTED_CLAIMS = 64;

function isClustered(claims: Distribution): boolean {
  const above = claims.tail(0);
  const { values, probabilities } = claims.atoms;
  if (probabilities.reduce((sum, p, i) => (values[i] > 0 ? sum + p : sum), 0) > above / 4) return true;
  const quantiles = [7, 6, 5, 4, 3, 2, 1].map((eighths) => claims.tailQuantile((above * eighths) / 8));
  return quantiles.some((quantile, i) => i > 0 && quantile < 1.1 * quantiles[i - 1]);
}

/** The least 1 - E cos(2π X / period) near a period at which that is small, by Newton's method. */
function leastBlur({ values, probabilities }: Atoms, period: number): number {
  const mean = (of: (value: number) => number): number =>
    values.reduce((sum, value, i) => sum + probabilities[i] * of(value), 0);
  let frequency = (2 * Math.PI) / period;
  for (let round = 0; round < NEWTON_ROUNDS; round++) {
    const bend = mean((value) => value * value * Math.cos(frequency * value));
    if (!(bend > 0)) return 0;
    frequency -= mean((value) => value * Math.sin(frequency * value)) / bend;
  }
  const hasStayed = Math.abs(frequency - (2 * Math.PI) / period) * values[values.length - 1] < 1;
  return hasStayed ? mean((value) => 2 * Math.sin((frequency * value) / 2) ** 2) : 0;
}

/** The dips of 1 - E cos(2π X / period) for claims moved to a lattice, with periods of at least so many spans. */
function dipsOn(claims: Distribution, span: number, fewestSpans: number): Beat[] {
  const tails = matchedTails(claims, new TailMoments(claims, 2, POINTS_PER_CLAIM * span), span, POINTS);
  const masses = new Float64Array(TRANSFORM_SIZE);
  for (let j = 1; j < POINTS; j++) masses[j] = tails[j - 1] - tails[j];
  const spectrum = new Float64Array(2 * TRANSFORM_SIZE);
  fftOfSize(TRANSFORM_SIZE).realTransform(spectrum, masses);
  const dips: Beat[] = [];
  // Claims past the lattice are taken to keep the beat.
  for (let k = 1; k < TRANSFORM_SIZE / fewestSpans; k++) {
    const [before, here, after] = [k - 1, k, k + 1].map((index) => spectrum[0] - spectrum[2 * index]);
    if (!(here < before && here <= after)) continue;
    const blur = here - (after - before) ** 2 / (8 * (before - 2 * here + after));
    if (blur < MOST_BLUR * spectrum[0]) dips.push({ period: (span * TRANSFORM_SIZE) / k, blur });
  }
  return dips;
}

function ordinaryBeats(claims: Distribution, claimSize: number): Beat[] {
  if (!isClustered(claims)) return [];
  const span = claimSize / POINTS_PER_CLAIM;
  const above = claims.tail(0);
  const hasFewSizes = isDiscrete(claims) && claims.atoms.values.length <= MOST_SIZES && claims.max < span * POINTS;
  const beats = dipsOn(claims, span, FEWEST_SPANS).map(({ period, blur }) => {
    const isFaint = hasFewSizes && blur < 10 * LATTICE_BLUR * above;
    const share = isFaint
      ? (TRUSTED * leastBlur(claims.atoms, period)) / above
      : (TRUSTED * blur) / above - LATTICE_BLUR;
    return { period, blur: Math.max(0, share) };
  });
  const exact = exactSpan(claims, 1e-6 * claimSize);
  return exact && exact < FEWEST_SPANS * span ? [{ period: exact, blur: 0 }, ...beats] : beats;
}

/** A few atoms far above the ordinary claims keep a beat of their own, which the small claims hardly blur. */
function outlierBeats(claims: Distribution, claimSize: number): Beat[] {
  const { values } = outliers(claims, claimSize);
  if (values.length === 0) return [];
  const span = (4 * values[values.length - 1]) / POINTS;
  return dipsOn(claims, span, Math.max(8 * FEWEST_SPANS, (2 * claimSize) / span)).map(({ period, blur }) => ({
    period,
    blur: Math.max(0, (TRUSTED * blur) / claims.tail(0)),
  }));
}

/**
 * Claims that are nearly multiples of one amount put a wave on ψ that lasts for any number of claims. Elements and
 * steps longer than its period smooth it away at every degree, so no comparison of solutions shows it. Its size is
 * therefore worked out beforehand, from how fast the claims and the interest blur its phase.
 */
export class Ripple {
  readonly #beats: Beat[];
  readonly #periods: number[];
  readonly #known = new Map<string, Waves[]>();

  constructor(
    private readonly model: RiskModel,
    private readonly claimSize: number,
  ) {
    this.#beats = [...ordinaryBeats(model.claims, claimSize), ...outlierBeats(model.claims, claimSize)].sort(
      (a, b) => a.period - b.period,
    );
    this.#periods = this.#beats.map(({ period }) => period);
  }

  get exists(): boolean {
    return this.#beats.length > 0;
  }

  /**
   * The waves at a horizon with periods up to `longest`. They move with the premium.
   *
   * @param moreClaims On the way to ruin, claims of every size come at least this many times as often as usual.
   */
  atHorizon(surplus: number, horizon: number, longest: number, moreClaims: number = 1): Waves | undefined {
    const { claims, arrivals, interestForce } = this.model;
    const expected = moreClaims * arrivals.rate * horizon * claims.tail(0);
    const fewestClaims = Math.min(MOST_COUNTED_CLAIMS, Math.max(1, Math.floor(surplus / claims.max)));
    return this.#upTo(longest, `${fewestClaims} of ${expected} by ${horizon}`, ({ period, blur }) => {
      // Discounting spreads a claim's phase over twice this angle, which leaves at most sin(angle) / angle.
      const angle = (0.8 * Math.PI * interestForce * horizon * this.claimSize) / period;
      const discounted = angle < 1.6 ? 1 - angle ** 2 / 7 : 1 / angle;
      const kept = (1 - blur) * discounted;
      return Math.min(discounted ** fewestClaims, Math.exp(expected * (kept - 1)) * -Math.expm1(-expected * kept));
    });
  }

  /** Whether any wave is left at a horizon. */
  lastsUntil(surplus: number, horizon: number): boolean {
    const waves = this.atHorizon(surplus, horizon, Infinity);
    return waves !== undefined && waves.size > FAINTEST_WAVE * waves.period;
  }

  /**
   * The waves that samples of ψ(u, ·) this far apart cannot follow, and may even mistake for a smooth curve: their
   * height over the rise of ψ between two samples.
   */
  betweenSamples(surplus: number, from: number, spacing: number): number {
    if (!this.exists) return 0;
    const { claims, arrivals, premium, interestForce } = this.model;
    const speed = premium.steps[0].rate + interestForce * surplus;
    const waves = this.atHorizon(surplus, Math.max(from, 2 * spacing), SAMPLES_PER_PERIOD * speed * spacing);
    return waves ? waves.size / Math.max(speed, (arrivals.rate * claims.tail(0) * this.claimSize) / 2) / spacing : 0;
  }

  /** The waves left at a surplus after averaging over time. The premium between two claims blurs them too. */
  atSurplus(surplus: number, longest: number): Waves | undefined {
    const { claims, arrivals, premium, interestForce } = this.model;
    const claimRate = arrivals.rate * claims.tail(0);
    // Rounded down to a power of two, so that many surpluses share the work.
    const level = 2 ** Math.floor(Math.log2(surplus));
    const growth = Math.min(...premium.steps.map(({ rate }) => rate)) + (interestForce * level) / 2;
    return this.#upTo(longest, `at ${level}`, ({ period, blur }) => {
      const count = level > 0 ? (level * claims.tail(0)) / claims.limitedMean(level) : 1;
      return ((1 - blur) / Math.hypot(1, (2 * Math.PI * growth) / (period * claimRate))) ** count;
    });
  }

  /** @param share How much of a beat's wave is left after blurring. */
  #upTo(longest: number, key: string, share: (beat: Beat) => number): Waves | undefined {
    let waves = this.#known.get(key);
    if (!waves) {
      let [size, highest, period] = [0, -1, 0];
      waves = this.#beats.map((beat) => {
        // A claim's own size smooths the waves that are shorter than it.
        const height = HEIGHT * beat.period * Math.min(1, beat.period / this.claimSize) * share(beat);
        size = Math.hypot(size, height);
        if (height > highest) [highest, period] = [height, beat.period];
        return { size, period };
      });
      if (this.#known.size > 1000) this.#known.clear();
      this.#known.set(key, waves);
    }
    return waves[countAtMost(this.#periods, longest) - 1];
  }
}

import type { Atoms, Distribution } from '../../distributions/distribution.js';
import { isDiscrete } from '../../distributions/distribution.js';
import { TailMoments } from '../../fem/tail-moments.js';
import { fftOfSize } from '../../math/fft.js';
import { commonSpan } from '../../math/lattice.js';
import { countAtMost } from '../../math/numbers.js';
import { matchedTails } from '../seal/lattice-claims.js';

/** A period of which the claims of some size are nearly whole multiples: a peak of their characteristic function. */
export interface ClaimPeriod {
  readonly period: number;
  /** A little less than 1 - E cos(2π X / period) over the claims above 0: how much each damps an oscillation. */
  readonly damping: number;
  /** The mean size of the claims that have this period. */
  readonly size: number;
}

/** The claims up to 16 ordinary ones are put on a lattice with so many points, and padded fourfold to place the peaks. */
const [POINTS, POINTS_PER_CLAIM, TRANSFORM_SIZE] = [8192, 512, 4 * 8192];
/** Shorter periods, in points, are lost in the lattice. */
const MIN_PERIOD = 12;
/** Above the ordinary claims, atoms are searched in bands that each reach this many times as high as they start. */
const BAND_GROWTH = 8;
/** 60 powers of 2. Atoms further out than that stand alone. */
const MAX_BANDS = 20;
/** A lower peak, as a share of the claims that are searched, is not one: comparing two solutions shows what it leaves. */
const MIN_PEAK = 0.4;
/** Periods that go into the gap between two far atoms more often than this only make up the kinks of the atoms. */
const MAX_HARMONIC = 6;
/** Peaks closer than this ratio of periods count as one. */
const SAME_PERIOD = 1.06;
/** The share of a measured damping that is relied on. */
const TRUSTED = 0.8;
/** The lattice itself may add this much damping. Over very many claims that matters, so a few sizes are summed exactly. */
const LATTICE_DAMPING = 1e-3;
const MAX_SUMMED_SIZES = 64;
/** A peak is placed to a few percent, and each round of Newton's method doubles the digits. */
const NEWTON_ROUNDS = 5;

const lastPeriods = new WeakMap<Distribution, { claimSize: number; periods: readonly ClaimPeriod[] }>();

/** By rising period. They are kept, since a quadrature over the claim rate asks for them at every node. */
export function claimPeriods(claims: Distribution, claimSize: number): readonly ClaimPeriod[] {
  const last = lastPeriods.get(claims);
  if (last?.claimSize === claimSize) return last.periods;
  const periods = ofOrdinaryClaims(claims, claimSize);
  const { values } = claims.atoms;
  let from = (claimSize * POINTS) / POINTS_PER_CLAIM / 2;
  for (let band = 0; band < MAX_BANDS && from < values[values.length - 1]; band++, from *= BAND_GROWTH) {
    periods.push(...ofFarAtoms(claims, from));
  }
  lastPeriods.set(claims, { claimSize, periods: periods.sort((a, b) => a.period - b.period) });
  return periods;
}

/** Each quantile is exceeded this much less often than the one before, and the last by one claim in 10,000. */
const QUANTILES = { ratio: 0.92, count: 111 };
const known = new WeakMap<Distribution, number[]>();

/** A lower bound on E f(X) over the claims above 0, for a rising f that is 0 at 0. */
export function meanFromBelow(claims: Distribution, f: (size: number) => number): number {
  const { ratio, count } = QUANTILES;
  const sizes =
    known.get(claims) ??
    Array.from({ length: count }, (_, i) => claims.tailQuantile(claims.tail(0) * (1 - 1e-9) * ratio ** i));
  known.set(claims, sizes);
  return sizes.reduce((sum, size, i) => sum + (1 - ratio) * ratio ** i * f(size), 0);
}

/** The local maxima of Σ mass · cos(2π position / period) that reach `MIN_PEAK`, each with what it lacks of the whole mass. */
function peaksOf(masses: Float64Array): { period: number; lack: number }[] {
  const spectrum = new Float64Array(2 * TRANSFORM_SIZE);
  fftOfSize(TRANSFORM_SIZE).realTransform(spectrum, masses);
  const peaks: { period: number; lack: number }[] = [];
  const lackAt = (k: number): number => spectrum[0] - spectrum[2 * k];
  for (let k = 1; k < TRANSFORM_SIZE / MIN_PERIOD; k++) {
    const [before, here, after] = [lackAt(k - 1), lackAt(k), lackAt(k + 1)];
    if (!(here < before && here <= after)) continue;
    const lack = here - (after - before) ** 2 / (8 * (before - 2 * here + after));
    if (lack < (1 - MIN_PEAK) * spectrum[0]) peaks.push({ period: TRANSFORM_SIZE / k, lack });
  }
  return peaks;
}

function ofOrdinaryClaims(claims: Distribution, claimSize: number): ClaimPeriod[] {
  if (!isClustered(claims)) return [];
  const span = claimSize / POINTS_PER_CLAIM;
  const [above, { values }] = [claims.tail(0), claims.atoms];
  const size = claims.limitedMean(span * POINTS) / above;
  const hasFewSizes = isDiscrete(claims) && values.length <= MAX_SUMMED_SIZES && claims.max < span * POINTS;
  const tails = matchedTails(claims, new TailMoments(claims, 2, claimSize), span, POINTS);
  const masses = new Float64Array(TRANSFORM_SIZE);
  // Claims past the lattice are taken to damp nothing.
  for (let j = 1; j < POINTS; j++) masses[j] = tails[j - 1] - tails[j];
  const periods = peaksOf(masses).map(({ period, lack }) => {
    const isFaint = hasFewSizes && lack < 10 * LATTICE_DAMPING * above;
    const damping = isFaint
      ? (TRUSTED * leastDamping(claims.atoms, period * span)) / above
      : (TRUSTED * lack) / above - LATTICE_DAMPING;
    return { period: period * span, damping: Math.max(0, damping), size };
  });
  const exact = isDiscrete(claims) ? commonSpan(values) : undefined;
  return exact && exact < MIN_PERIOD * span ? [{ period: exact, damping: 0, size }, ...periods] : periods;
}

/** Whether the characteristic function can have a peak: a quarter of the claims are atoms, or an eighth lie within 10%. */
function isClustered(claims: Distribution): boolean {
  const above = claims.tail(0);
  const { values, probabilities } = claims.atoms;
  if (probabilities.reduce((sum, p, i) => (values[i] > 0 ? sum + p : sum), 0) > above / 4) return true;
  const quantiles = [7, 6, 5, 4, 3, 2, 1].map((eighths) => claims.tailQuantile((above * eighths) / 8));
  return quantiles.some((quantile, i) => i > 0 && quantile < 1.1 * quantiles[i - 1]);
}

/** The least 1 - E cos(2π X / period) near a period at which that is small, by Newton's method. */
function leastDamping({ values, probabilities }: Atoms, period: number): number {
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

/** Ruin from far up comes by the few largest claims. However many atoms those are, small claims hardly damp their periods. */
function ofFarAtoms(claims: Distribution, from: number): ClaimPeriod[] {
  const { values, probabilities } = claims.atoms;
  const [first, end] = [countAtMost(values, from), countAtMost(values, BAND_GROWTH * from)];
  if (first === end) return [];
  const span = values[end - 1] / POINTS;
  const masses = new Float64Array(TRANSFORM_SIZE);
  let [mass, total, squares] = [0, 0, 0];
  for (let i = first; i < end; i++) {
    const [point, share] = [Math.floor(values[i] / span), (values[i] / span) % 1];
    masses[point] += (1 - share) * probabilities[i];
    masses[point + 1] += share * probabilities[i];
    mass += probabilities[i];
    total += probabilities[i] * values[i];
    squares += probabilities[i] ** 2;
  }
  const shortest = (values[end - 1] * squares) / mass / mass / MAX_HARMONIC;
  const periods: ClaimPeriod[] = [];
  for (const peak of peaksOf(masses)) {
    const period = peak.period * span;
    if (period < shortest) break;
    if (period * SAME_PERIOD > (periods.at(-1)?.period ?? Infinity)) continue;
    // The smaller claims damp it, unless so many are multiples of it that they have this period themselves.
    const bySize = (size: number): number =>
      Math.min(1 - MIN_PEAK, 2 * Math.sin(Math.PI * Math.min(0.5, size / period)) ** 2);
    const bySmaller =
      meanFromBelow(claims, (size) => bySize(Math.min(size, from))) -
      (bySize(from) * claims.tail(from)) / claims.tail(0);
    const damping =
      Math.max(0, bySmaller) + (TRUSTED * Math.max(0, peak.lack - LATTICE_DAMPING * mass)) / claims.tail(0);
    periods.push({ period, damping, size: total / mass });
  }
  return periods;
}

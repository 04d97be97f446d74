import type FFT from 'fft.js';
import { type Distribution, isDiscrete } from '../../distributions/distribution.js';
import { type Point, pointsOf } from './points.js';
import { type Bounds, roundLoss, type Side, TIE } from './rounding.js';
import type { Walk } from './walk.js';

/** A law with a density is cut off where its tilted tail has fallen by this many powers of e, below all rounding. */
const CUT_OFF = 40;
/** Chernoff's bounds are tried this far from the tilt towards 0 and R. Rounding moves R, a coarse lattice by much. */
const REACHES = [0.97, 0.8, 0.5];
/** The error of the four transforms, relative to the whole tilted mass: over ten times what the gambler's ruin shows. */
const ROUNDING = 2e-15;
/** A lattice point this near to an atom, relative to its size, lies on it. */
const ON_ATOM = 1e-14;

/** The mean move of a loss with a density, in spans. */
const SHIFTS = { lower: -0.5, nearest: 0, upper: 0.5 };

type Rounding = Side | 'nearest';

/** The circle |z| = exp(tilt) on which transforms are taken, with 0 < tilt < decay, the adjustment coefficient. */
export interface Circle {
  readonly decay: number;
  readonly tilt: number;
  /** The largest sum of steps that is kept. */
  readonly reach: number;
}

/** A law on whole spans. Each mass is weighted by exp(tilt loss - shift). */
interface Tilted {
  readonly cells: Float64Array;
  readonly masses: Float64Array;
}

/**
 * ψ of the walk with its amounts rounded to multiples of `span`. By Spitzer's (1956) identity, the maximal aggregate
 * loss M is compound Poisson:
 *
 *     E z^M = exp Σ_{k>0} c_k (z^k - 1),   where Σ_k c_k z^k = -log(1 - E z^step).
 *
 * Both series are taken by FFT, tilted so that small values keep their digits. The bounds allow for what wraps around
 * and for rounding. Undefined if the rounded walk drifts too little for the circle.
 */
export function latticeRuin(
  walk: Walk,
  { span, side, fft }: { span: number; side: Rounding; fft: FFT },
  circle: Circle,
): ((surplus: number) => Bounds) | undefined {
  const { decay, tilt } = circle;
  const { size } = fft;
  const [loss, gain] = roundedLaws(walk, span, side, circle);
  const transformAt = (exponent: number): number => {
    const weigh = ({ cells, masses }: Tilted): number =>
      masses.reduce((sum, mass, i) => sum + mass * Math.exp((exponent - tilt) * span * cells[i]), 0);
    const ofGains = Float64Array.of(gain ? weigh(gain) : 1, 0);
    walk.compounding?.apply(ofGains, 0);
    return weigh(loss) * ofGains[0];
  };
  const [below, above] = [0, decay].map((end) => chernoff(transformAt, tilt, end));
  if (!below || !above) return undefined;

  const [series, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
  transform(loss, series, spectrum, fft);
  if (gain) {
    const ofGain = transform(gain, series, new Float64Array(2 * size), fft);
    for (let k = 0; k <= size; k += 2) {
      walk.compounding?.apply(ofGain, k);
      const real = spectrum[k] * ofGain[k] - spectrum[k + 1] * ofGain[k + 1];
      spectrum[k + 1] = spectrum[k] * ofGain[k + 1] + spectrum[k + 1] * ofGain[k];
      spectrum[k] = real;
    }
  }
  const nearestToZero = 1 - spectrum[0];
  for (let k = 0; k <= size; k += 2) {
    const real = 1 - spectrum[k];
    spectrum[k] = -0.5 * Math.log(real * real + spectrum[k + 1] * spectrum[k + 1]);
    // The real part is above 0, as the tilted law has a mass below 1.
    spectrum[k + 1] = Math.atan(spectrum[k + 1] / real);
  }
  invert(spectrum, series, fft);
  const kept = Math.min(size, Math.ceil(circle.reach / span) + 1);
  series.fill(0, kept)[0] = 0;
  const logSurvival = -weightedSum(series, kept, -tilt * span);
  const logMoment = logSurvival + weightedSum(series, kept, (above.exponent - tilt) * span);
  fft.realTransform(spectrum, series);
  const tiltedMass = Math.exp(spectrum[0] + logSurvival);
  for (let k = 0; k <= size; k += 2) {
    const modulus = Math.exp(spectrum[k] + logSurvival);
    spectrum[k] = modulus * Math.cos(spectrum[k + 1]);
    spectrum[k + 1] = modulus * Math.sin(spectrum[k + 1]);
  }
  invert(spectrum, series, fft);
  const tails = new Float64Array(kept);
  for (let k = kept - 1; k > 0; k--) tails[k - 1] = tails[k] + series[k] * Math.exp(-tilt * span * k);

  // By Chernoff's inequality: c_k and M beyond the reach, and what wraps around from above and from below.
  const [length, far] = [size * span, above.sum + Math.exp(logMoment)];
  const fromAbove = 2 * far * Math.exp((tilt - above.exponent) * length);
  const lost =
    far * Math.exp(-above.exponent * (kept - 1) * span) + 2 * below.sum * Math.exp((below.exponent - tilt) * length);
  return (surplus) => {
    const cell = Math.floor((surplus + TIE * (surplus + walk.scale)) / span);
    const lundberg = Math.exp(-above.exponent * span * cell);
    if (cell >= kept) return { lower: 0, upper: lundberg };
    const rounding = (tails[cell] * (1 + decay * surplus)) / nearestToZero + tiltedMass * Math.exp(-tilt * span * cell);
    const error = fromAbove * lundberg + lost + ROUNDING * Math.abs(rounding);
    return { lower: tails[cell] - error, upper: Math.min(lundberg, tails[cell] + error) };
  };
}

/** An exponent θ on the way from the tilt to `end` with E exp(θ step) < 1, and the sum of c_k exp(θ k) there. */
function chernoff(
  transformAt: (exponent: number) => number,
  tilt: number,
  end: number,
): { exponent: number; sum: number } | undefined {
  for (const reach of REACHES) {
    const exponent = tilt + reach * (end - tilt);
    const value = transformAt(exponent);
    if (value < 1) return { exponent, sum: -Math.log1p(-value) };
  }
  return undefined;
}

function weightedSum(series: Float64Array, count: number, exponent: number): number {
  let sum = 0;
  for (let k = 1; k < count; k++) sum += series[k] * Math.exp(exponent * k);
  return sum;
}

function roundedLaws(walk: Walk, span: number, side: Rounding, { decay, tilt }: Circle): [loss: Tilted, gain?: Tilted] {
  const tilted = (cells: Float64Array, chances: ArrayLike<number>, shift: number): Tilted => ({
    cells,
    masses: cells.map((cell, i) => Math.exp(Math.log(Math.max(0, chances[i])) + tilt * span * cell - shift)),
  });
  const ofPoints = (points: readonly Point[], shift: number): Tilted =>
    tilted(
      Float64Array.from(points, ({ at }) => (side === 'nearest' ? Math.round(at / span) : roundLoss(at, span, side))),
      points.map(({ mass }) => mass),
      shift,
    );
  if (walk.listed) return [ofPoints(walk.listed, 0)];
  const ofLaw = (law: Distribution, sign: 1 | -1, end: number, shift: number): Tilted => {
    if (isDiscrete(law)) return ofPoints(pointsOf(law.atoms, sign), shift);
    const { first, chances } = roundedLaw(law, span, sign * SHIFTS[side], end);
    return tilted(
      chances.map((_, i) => sign * (first + i)),
      chances,
      shift,
    );
  };
  // Alone, each transform may overflow where their product does not.
  const logScale = walk.claims.logMgf(tilt);
  const shift = walk.compounding ? 0 : logScale;
  return [
    ofLaw(walk.claims, 1, (walk.claims.logMgf(decay) - logScale + CUT_OFF) / (decay - tilt), shift),
    ofLaw(walk.gain, -1, (logScale + CUT_OFF) / tilt, -shift),
  ];
}

/** The chances of `first` spans, one more, and so on up to `end`. `shift` is one of `SHIFTS`, or its opposite for a gain. */
function roundedLaw(
  law: Distribution,
  span: number,
  shift: number,
  end: number,
): { first: number; chances: Float64Array } {
  const first = Math.max(0, Math.floor(law.min / span) - 1);
  const chances = new Float64Array(Math.max(0, Math.ceil(Math.min(law.max, end) / span) + 2 - first));
  const upperEdge = (cell: number): number => (cell + 0.5 - shift) * (1 + 2 * shift * ON_ATOM) * span;
  const median = law.quantile(0.5);
  // The distribution function keeps its digits below the median, and the tail above it.
  let [before, isLow] = [0, true];
  for (let i = 0; i < chances.length; i++) {
    const edge = upperEdge(first + i);
    if (isLow && edge > median) [before, isLow] = [before - 1, false];
    const upTo = isLow ? law.cdf(edge) : -law.tail(edge);
    chances[i] = upTo - before;
    before = upTo;
  }
  return { first, chances };
}

/** The first half of the spectrum of a law, wrapped around the lattice. Overwrites `scratch`. */
function transform({ cells, masses }: Tilted, scratch: Float64Array, spectrum: Float64Array, fft: FFT): Float64Array {
  const { size } = fft;
  scratch.fill(0);
  for (let i = 0; i < cells.length; i++) scratch[cells[i] - size * Math.floor(cells[i] / size)] += masses[i];
  fft.realTransform(spectrum, scratch);
  return spectrum;
}

/** The real series with this first half of a spectrum, which is overwritten. Hartley's transform is its own inverse. */
function invert(spectrum: Float64Array, series: Float64Array, fft: FFT): void {
  const { size } = fft;
  const toHartley = (factor: number): void => {
    for (let k = 0; 2 * k <= size; k++) {
      series[k] = factor * (spectrum[2 * k] - spectrum[2 * k + 1]);
      if (k > 0) series[size - k] = factor * (spectrum[2 * k] + spectrum[2 * k + 1]);
    }
  };
  toHartley(1);
  fft.realTransform(spectrum, series);
  toHartley(1 / size);
}

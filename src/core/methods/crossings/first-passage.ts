import type { WorkBudget } from '../../context.js';
import { fftOfSize, nextPowerOfTwo } from '../../math/fft.js';
import type { Query } from '../query.js';
import { addFirstFalls, missedRises, sampleWeight } from './first-claim.js';
import type { FreeSurplus } from './free-surplus.js';
import { crossingRates } from './rates.js';
import { FILTER_REACH, filter, findWindow, type Grid, type Window, windowWork } from './window.js';

const MOST_STEPS = 4e6;
/** Keeps the transforms below about 100 MB. */
const LARGEST_TRANSFORM = 1 << 20;
const STEPS_PER_PERIOD = 2.8;
/** A transform's period is this many times what it holds, and what wraps around is damped by exp(-DAMPING). */
const [LEAST_PADDING, PADDING, DAMPING] = [2, 3, 24];
const FIRST_CLAIM_WORK = 4e5;
const ROUNDING = 1e-10;

/** ψ(u, ·) near one horizon, without its detail above a frequency. */
export class SmoothedRuin {
  constructor(
    /** The Laplace transform of ψ over its scale, at `damping` + i k `spacing`, for k from 0. */
    private readonly transform: Float64Array,
    private readonly damping: number,
    private readonly spacing: number,
    private readonly window: { readonly from: number; readonly to: number; readonly scale: number },
    /** The error from what was left out as rare. */
    readonly leftOut: number,
  ) {}

  get rounding(): number {
    return ROUNDING * this.window.scale;
  }

  at(time: number, cutoff: number): number {
    const { transform, spacing, window } = this;
    const since = Math.max(0, Math.min(time, window.to) - window.from);
    let sum = transform[0] / 2;
    for (let k = 1; 2 * k < transform.length; k++) {
      const weight = filter((k * spacing) / cutoff);
      if (weight < 1e-12) break;
      const angle = k * spacing * since;
      sum += weight * (transform[2 * k] * Math.cos(angle) - transform[2 * k + 1] * Math.sin(angle));
    }
    return ((sum * spacing) / Math.PI) * Math.exp(this.damping * since) * window.scale;
  }
}

/**
 * Every fall through 0 is either ruin, or the first fall after a rise. In Laplace transforms, with the rates d of
 * falling and n of rising, the density r of the time of ruin is therefore d - n r₀, and r₀ = d₀ / (1 + n₀) is that from
 * a surplus of 0. Undefined if the budget does not pay for it.
 *
 * @param settings Its cutoff is a frequency in time.
 */
export function smoothedRuin(
  free: FreeSurplus,
  { surplus, horizon }: Query,
  settings: { tilt: number; cutoff: number; depth: number },
  work: WorkBudget,
): SmoothedRuin | undefined {
  const { tilt, cutoff, depth } = settings;
  const step = (2 * Math.PI) / (STEPS_PER_PERIOD * cutoff);
  const count = Math.ceil((horizon + (0.75 * FILTER_REACH) / cutoff) / step);
  const grid = { step, count, cutoff: cutoff / free.premium, depth };
  if (!(count <= MOST_STEPS && 2 * windowWork(free, grid) <= work.remaining)) return undefined;
  const window = findWindow(free, surplus, tilt, grid);
  // Only the times at which there are crossings need a transform.
  const fromZero = { ...grid, count: window.end - window.first };
  const size = Math.min(LARGEST_TRANSFORM, nextPowerOfTwo(PADDING * fromZero.count));
  const transformWork =
    size * (250 + 6 * Math.log2(size) + 10 * free.sizes.length) + FIRST_CLAIM_WORK * free.sizes.length;
  work.spend(windowWork(free, grid) + windowWork(free, fromZero));
  if (window.end === 0 || size < LEAST_PADDING * fromZero.count || transformWork > work.remaining) return undefined;
  work.spend(transformWork);

  const own = transformedRates(free, surplus, tilt, grid, window, size, work);
  if (!own) return undefined;
  const zeroTilt = free.leastTilt(horizon);
  const zeroWindow = surplus > 0 ? findWindow(free, 0, zeroTilt, fromZero) : window;
  const zero = surplus > 0 ? transformedRates(free, 0, zeroTilt, fromZero, zeroWindow, size, work) : own;
  if (!zero) return undefined;

  const [damping, spacing] = [DAMPING / (size * step), (2 * Math.PI) / (size * step)];
  const unscaledOne = Math.exp(-zeroWindow.logScale);
  const transform = new Float64Array(size);
  for (let at = 0; at < size; at += 2) {
    const [riseRe, riseIm] = [unscaledOne + zero.rises[at], zero.rises[at + 1]];
    const norm = riseRe * riseRe + riseIm * riseIm;
    const againRe = (zero.falls[at] * riseRe + zero.falls[at + 1] * riseIm) / norm;
    const againIm = (zero.falls[at + 1] * riseRe - zero.falls[at] * riseIm) / norm;
    const re = own.falls[at] - own.rises[at] * againRe + own.rises[at + 1] * againIm;
    const im = own.falls[at + 1] - own.rises[at] * againIm - own.rises[at + 1] * againRe;
    const frequency = (at / 2) * spacing;
    const squared = damping * damping + frequency * frequency;
    transform[at] = (re * damping + im * frequency) / squared;
    transform[at + 1] = (im * damping - re * frequency) / squared;
  }
  const scale = Math.exp(window.logScale);
  // A path that comes near 0 crosses it about as often as the root of its number of claims.
  const crossings = 10 + Math.sqrt(horizon * (free.claimRate + free.tiltedRates(tilt, 0).growth));
  const leftOut = 3 * crossings * scale * Math.exp(-depth);
  return new SmoothedRuin(
    transform,
    damping,
    spacing,
    { from: window.first * step, to: window.end * step, scale },
    leftOut,
  );
}

/** The Laplace transforms of the crossing rates, in the time since the window opens. */
function transformedRates(
  free: FreeSurplus,
  surplus: number,
  tilt: number,
  grid: Grid,
  window: Window,
  size: number,
  work: WorkBudget,
): { rises: Float64Array; falls: Float64Array } | undefined {
  const rates = crossingRates(free, surplus, tilt, grid, window, work);
  if (!rates) return undefined;
  const [signal, spectrum] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  for (let i = 0; 2 * i < rates.length; i++) {
    const weight = sampleWeight(i) * grid.step * Math.exp((-DAMPING * i) / size);
    signal[2 * i] = weight * rates[2 * i];
    signal[2 * i + 1] = weight * rates[2 * i + 1];
  }
  if (window.first === 0) signal[0] += missedRises(free, surplus, grid) * Math.exp(-window.logScale);
  // Both rates are real, so they share one transform.
  fftOfSize(size).transform(spectrum, signal);
  const [rises, falls] = [signal.subarray(0, size), signal.subarray(size)];
  for (let at = 0; at < size; at += 2) {
    const mirror = (2 * size - at) % (2 * size);
    rises[at] = (spectrum[at] + spectrum[mirror]) / 2;
    rises[at + 1] = (spectrum[at + 1] - spectrum[mirror + 1]) / 2;
    falls[at] = (spectrum[at + 1] + spectrum[mirror + 1]) / 2;
    falls[at + 1] = (spectrum[mirror] - spectrum[at]) / 2;
  }
  if (window.first === 0) addFirstFalls(free, surplus, grid.step, window, DAMPING / (size * grid.step), falls);
  return { rises, falls };
}

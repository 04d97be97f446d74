import type { FreeSurplus } from './free-surplus.js';
import { FILTER_BAND, FILTER_REACH, filter, type Grid, type Window } from './window.js';

/** Gregory's weights for the first samples of an integral. */
const START_WEIGHTS = [3 / 8, 7 / 6, 23 / 24];
const KERNEL_POINTS = 80;
const KERNEL_STEP = FILTER_BAND / KERNEL_POINTS;

export function sampleWeight(index: number): number {
  return START_WEIGHTS[index] ?? 1;
}

/** The density that the filter smooths with, for a cutoff of 1: its mean within `spread` of a distance. */
function kernel(distance: number, spread: number): number {
  let sum = 1 / 2;
  for (let k = 1; k < KERNEL_POINTS; k++) {
    const [frequency, angle] = [k * KERNEL_STEP, k * KERNEL_STEP * spread];
    sum += filter(frequency) * Math.cos(frequency * distance) * (angle > 0 ? Math.sin(angle) / angle : 1);
  }
  return (sum * KERNEL_STEP) / Math.PI;
}

/**
 * How many rises the samples miss just after the start. A claim a little above the surplus is made good at once, so
 * that its chance is a ramp in the difference of the two, and the filter rounds the ramp's corner.
 */
export function missedRises(free: FreeSurplus, surplus: number, { step, cutoff }: Grid): number {
  const spacing = cutoff * free.premium * step;
  return free.sizes.reduce((sum, size, j) => {
    const shortfall = cutoff * (size - surplus);
    if (Math.abs(shortfall) > FILTER_REACH) return sum;
    const interestShare = (free.interestForce * size) / free.premium;
    let sampled = 0;
    for (let i = 1; i * spacing < shortfall + FILTER_REACH; i++) {
      // The claim's present value depends on when it came.
      const spread = (i * spacing * interestShare) / 2;
      sampled += sampleWeight(i) * i * spacing ** 2 * kernel(i * spacing + spread - shortfall, spread);
    }
    const exact = Math.max(0, shortfall) / (1 + interestShare);
    return sum + (free.rates[j] * (exact - sampled)) / (cutoff * free.premium);
  }, 0);
}

/** Adds the Laplace transform of falls by the first claim, which come until the surplus has risen to its size. */
export function addFirstFalls(
  free: FreeSurplus,
  surplus: number,
  step: number,
  window: Window,
  damping: number,
  falls: Float64Array,
): void {
  const period = falls.length * step;
  const [decay, spacing] = [free.claimRate + damping, (2 * Math.PI) / period];
  free.sizes.forEach((size, j) => {
    if (size <= surplus) return;
    const until = Math.min(window.end * step, free.timeToRise(surplus, size));
    const [rate, left] = [free.rates[j] * Math.exp(-window.logScale), Math.exp(-decay * until)];
    const [turnRe, turnIm] = [Math.cos(spacing * until), -Math.sin(spacing * until)];
    let leftRe = left;
    let leftIm = 0;
    for (let at = 0; at < falls.length; at += 2) {
      const frequency = (at / 2) * spacing;
      const factor = rate / (decay * decay + frequency * frequency);
      falls[at] += factor * ((1 - leftRe) * decay - leftIm * frequency);
      falls[at + 1] -= factor * ((1 - leftRe) * frequency + leftIm * decay);
      const next = leftRe * turnRe - leftIm * turnIm;
      leftIm = leftRe * turnIm + leftIm * turnRe;
      leftRe = next;
    }
  });
}

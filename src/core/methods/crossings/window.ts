import type { FreeSurplus } from './free-surplus.js';

/** Evenly spaced times, and how much detail of the total claims they follow. */
export interface Grid {
  readonly step: number;
  readonly count: number;
  /** The frequency in money at which `filter` cuts off. */
  readonly cutoff: number;
  /** What is rarer than exp(-depth), beside the likeliest crossing, is left out. */
  readonly depth: number;
}

/** The smoothing by `filter` reaches this far, over its cutoff. */
export const FILTER_REACH = 60;
/** The filter is 0 beyond this multiple of its cutoff. */
export const FILTER_BAND = 1.65;

/** Flat at low frequencies and smooth, so that it changes a function only near its kinks. */
export function filter(overCutoff: number): number {
  const squared = overCutoff * overCutoff;
  return Math.exp(-squared * squared * squared);
}

/** The times of a grid at which the surplus may be near 0. */
export interface Window {
  readonly isOpen: Uint8Array;
  /** The first open time and the one after the last. */
  readonly first: number;
  readonly end: number;
  /** A width that holds the tilted total at every open time. */
  readonly period: number;
  /** The logarithm of the largest Chernoff bound. */
  readonly logScale: number;
}

export function windowWork({ sizes }: FreeSurplus, { count }: Grid): number {
  return count * (90 + 25 * sizes.length);
}

/** By Chernoff's bound, and Bernstein's for the tilted total. */
export function findWindow(free: FreeSurplus, surplus: number, tilt: number, grid: Grid): Window {
  const { step, count, cutoff, depth } = grid;
  const blur = FILTER_REACH / cutoff;
  const [logBounds, widths] = [new Float64Array(count), new Float64Array(count)];
  let [growth, mean, variance, logScale] = [0, 0, 0, -Infinity];
  for (let i = 0; i < count; i++) {
    const barrier = free.barrier(surplus, i * step);
    const spread = Math.sqrt(2 * depth * variance);
    const lowest = Math.max(0, mean - spread) - blur;
    const highest = mean + spread + ((2 / 3) * depth + 1) * free.largest + blur;
    if (lowest <= barrier && barrier <= highest) widths[i] = highest - lowest;
    logBounds[i] = growth - tilt * barrier;
    logScale = Math.max(logScale, logBounds[i]);
    const rates = free.tiltedRates(tilt, (i + 0.5) * step);
    growth += step * rates.growth;
    mean += step * rates.mean;
    variance += step * rates.variance;
  }
  const isOpen = new Uint8Array(count);
  let period = 0;
  for (let i = 0; i < count; i++) {
    if (widths[i] === 0 || logBounds[i] < logScale - depth) continue;
    isOpen[i] = 1;
    period = Math.max(period, widths[i]);
  }
  return { isOpen, first: isOpen.indexOf(1), end: isOpen.lastIndexOf(1) + 1, period, logScale };
}

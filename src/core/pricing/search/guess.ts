import { type Sample, safety } from './samples.js';

/** Where the samples suggest that the curve crosses a target. Nothing is proved by it. */
export interface Guess {
  readonly x: number;
  /** Roughly how far off `x` may be. */
  readonly error: number;
  /** How fast the logarithm of the probability falls with x there. */
  readonly slope: number;
}

/** Two samples give a slope only if they differ by this many times their noise. */
const SEPARATION = 3;

/** How far a sample is from the target, in `safety`. Noise counts double, so a rough one does not win by luck. */
export function distance({ y, noise }: Sample, target: number): number {
  return Math.abs(y - safety(target)) + 2 * noise;
}

/** The samples that say anything about the shape of the curve, nearest to the target first. */
export function byDistance(samples: readonly Sample[], target: number): Sample[] {
  return samples
    .map((sample) => ({ sample, away: distance(sample, target) }))
    .filter(({ away }) => away < Infinity)
    .sort((a, b) => a.away - b.away)
    .map(({ sample }) => sample);
}

/** Inverse interpolation through the nearest three samples that can be told apart, or two. */
export function guessCrossing(ranked: readonly Sample[], target: number): Guess | undefined {
  const [a] = ranked;
  const b = ranked.find((sample) => areApart(sample, a));
  if (!b) return undefined;
  const c = ranked.find((sample) => areApart(sample, a) && areApart(sample, b) && (sample.x > 0 || a.x * b.x === 0));
  const inLogs = a.x > 0 && b.x > 0;
  const offset = (sample: Sample): number => (inLogs ? Math.log(sample.x / a.x) : sample.x - a.x);
  const y = safety(target);
  const secant = offset(b) / (b.y - a.y);
  const linear = secant * (y - a.y);
  const bend = c ? ((offset(c) - offset(b)) / (c.y - b.y) - secant) / (c.y - a.y) : 0;
  const correction = bend * (y - a.y) * (y - b.y);
  const isGentle = Math.abs(correction) <= Math.abs(linear) / 2;
  const step = linear + (isGentle ? correction : 0);
  const x = inLogs ? a.x * Math.exp(step) : a.x + step;
  const stretch = inLogs ? x : 1;
  const tangent = secant + bend * (2 * y - a.y - b.y);
  const run = tangent > secant / 2 && tangent < 2 * secant ? tangent : secant;
  const misfit = Math.abs(c ? correction : linear / 2);
  return {
    x,
    error: stretch * (misfit + run * a.noise + (Math.abs(linear) * (a.noise + b.noise)) / Math.abs(b.y - a.y)),
    slope: -Math.log(target) / (run * stretch),
  };
}

function areApart(a: Sample, b: Sample): boolean {
  return (a.y - b.y) * Math.sign(a.x - b.x) > SEPARATION * (a.noise + b.noise);
}

/** `count` points that divide (low, high) evenly: in ratio if it is wide, else in length. */
export function divide(low: number, high: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => {
    const share = (i + 1) / (count + 1);
    return low > 0 && high > 2 * low ? low ** (1 - share) * high ** share : low + share * (high - low);
  });
}

/** The number in (low, high] with the fewest digits. A step of the curve is often at such a number. */
export function roundest(low: number, high: number): number {
  for (let digits = 1; digits < 16; digits++) {
    const rounded = Number(((low + high) / 2).toPrecision(digits));
    if (rounded > low && rounded <= high) return rounded;
  }
  return high;
}

import type { Distribution, Sampler } from '../../distributions/distribution.js';
import { countAtMost } from '../../math/numbers.js';

type Law = Pick<Distribution, 'density' | 'atoms' | 'kinks'>;

/** A density that a parabola fits worse than this is left to inversion. */
const WORST_FIT = 0.05;
/** The band around the parabola is this many times its misfit. */
const BAND = 4;

/**
 * Draws from a law within a narrow range that holds the probability `mass`, by rejection. A parabola decides nearly all
 * draws, and the density only those in a band around it. Undefined unless the density is smooth there.
 */
export function binSampler(law: Law, low: number, high: number, mass: number): Sampler | undefined {
  const { atoms, kinks } = law;
  const hasAtom =
    countAtMost(atoms.values, high) > countAtMost(atoms.values, low) || (low === 0 && atoms.values[0] === 0);
  if (hasAtom || kinks[countAtMost(kinks, low)] < high) return undefined;
  const width = high - low;
  // Scaled to a mean of 1. The range's upper end may be a jump.
  const heightAt = (share: number): number => (law.density(low + width * share * (1 - 1e-12)) * width) / mass;
  const [first, second, middle, fourth, last] = [0, 0.25, 0.5, 0.75, 1].map(heightAt);
  const [slope, bend] = [4 * middle - 3 * first - last, 2 * (first + last) - 4 * middle];
  const parabola = (share: number): number => first + share * (slope + share * bend);
  // A spike between the five points would show in the area.
  const area = (7 * (first + last) + 32 * (second + fourth) + 12 * middle) / 90;
  const misfit = Math.abs(parabola(0.25) - second) + Math.abs(parabola(0.75) - fourth) + 1e-4;
  if (!(misfit < WORST_FIT && Math.abs(area - 1) < 1e-7 + misfit / 50)) return undefined;
  const band = BAND * misfit;
  const ceiling = Math.max(first, middle, last) + Math.max(0, -bend) / 16 + band;
  return (random) => {
    for (;;) {
      const share = random.uniform();
      const height = ceiling * random.uniform();
      const above = height - parabola(share);
      if (above < -band || (above < band && height < heightAt(share))) return low + width * share;
    }
  };
}

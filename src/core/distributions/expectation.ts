import { sortedDistinct } from '../math/numbers.js';
import { integrate } from '../math/quadrature.js';
import { outline, trace } from './chart.js';
import type { ContinuousLaw } from './continuous.js';
import type { Distribution } from './distribution.js';
import { byStructure } from './structure.js';

export interface ExpectationOptions {
  /** Values at which `f` jumps or has a kink, or near which it has a narrow peak. */
  readonly breaks?: readonly number[];
  /** Relative to E |f(X)|. The default is 1e-13. */
  readonly tolerance?: number;
}

/**
 * E f(X): a sum over the atoms, and adaptive quadrature out to probabilities of 1e-300 on both sides. `f` sees only
 * finite values within the support. Probability beyond the largest double counts as lying there.
 */
export function expectation(
  distribution: Distribution,
  f: (x: number) => number,
  options: ExpectationOptions = {},
): number {
  return byStructure(distribution, {
    continuous: (law) => continuousExpectation(law, f, options),
    discrete: (law) => law.average(f),
    mixture: ({ parts }) =>
      parts.reduce((sum, { weight, law }) => (weight > 0 ? sum + weight * expectation(law, f, options) : sum), 0),
  });
}

function continuousExpectation(
  law: ContinuousLaw,
  f: (x: number) => number,
  { breaks = [], tolerance = 1e-13 }: ExpectationOptions,
): number {
  const chart = law.chart();
  const integrand = (z: number): number => {
    const density = Math.exp(chart.logDensity(z));
    return density > 1e-305 ? density * f(Math.min(chart.value(z), Number.MAX_VALUE)) : 0;
  };
  const span = outline(chart, chart.logDensity, 700).map(({ z }) => z);
  const cuts = breaks
    .filter((x) => x > law.min && x < law.max)
    .map(chart.coordinate)
    .flatMap((z) => [z - 1e-9, z, z + 1e-9])
    .filter((z) => z > span[0] && z < span[span.length - 1]);
  // Tracing the integrand finds what `f` piles up at an end of the support or on one side of a break.
  const curve = (z: number): number => Math.log(Math.abs(integrand(z)));
  const start = sortedDistinct([...span, ...cuts]).map((z) => ({ z, log: curve(z) }));
  const edges = trace(curve, start).map(({ z }) => z);
  return integrate(integrand, edges, tolerance);
}

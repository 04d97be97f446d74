import { integrate } from '../math/quadrature.js';
import { outline } from './chart.js';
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
  const edges = outline(chart, chart.logDensity, 700).map(({ z }) => z);
  const [first, last] = [edges[0], edges[edges.length - 1]];
  const cuts = breaks.filter((x) => x > law.min && x < law.max).map(chart.coordinate);
  const integrand = (z: number): number => {
    const density = Math.exp(chart.logDensity(z));
    return density > 1e-305 ? density * f(Math.min(chart.value(z), Number.MAX_VALUE)) : 0;
  };
  return integrate(
    integrand,
    Float64Array.from([...edges, ...cuts.filter((z) => z > first && z < last)]).sort(),
    tolerance,
  );
}

import type { DistributionSpec } from '../../../schemas/distribution.js';
import { createDistribution } from '../distributions/create.js';
import type { Distribution } from '../distributions/distribution.js';
import { weightedQuantile } from '../fitting/posterior/tail-posterior.js';
import { normalQuantile } from '../math/normal.js';
import { createRandom, type Random } from '../math/random.js';
import type { Evidence } from './evidence.js';
import { gammaFactor } from './maximal-loss.js';

/** The claims of one insurer that the evidence leaves possible, before reinsurance. */
export interface Draw {
  readonly claims: Distribution;
  readonly rate: number;
  readonly cv: number;
}

export const SOURCES = ['tail', 'claim-rate', 'yearly-variation', 'ordinary-claims'] as const;
export type Source = (typeof SOURCES)[number];

export function bestDraw({ chosen, counts }: Evidence, claims: DistributionSpec = chosen.distribution): Draw {
  return { claims: createDistribution(claims, ''), rate: counts.best.rate, cv: counts.best.cv };
}

/** The midpoints of `count` equal strata of (0, 1), shuffled: one column of a Latin hypercube. */
function strata(count: number, random: Random): number[] {
  const levels = Array.from({ length: count }, (_, i) => (i + 0.5) / count);
  for (let i = count - 1; i > 0; i--) {
    const j = Math.floor((i + 1) * random.uniform());
    [levels[i], levels[j]] = [levels[j], levels[i]];
  }
  return levels;
}

/** Equally likely draws from the posterior, in which only `sources` are uncertain. */
export function posteriorDraws(evidence: Evidence, sources: readonly Source[], count: number, seed: number): Draw[] {
  const { sizes, counts } = evidence;
  const random = createRandom(seed);
  const [tailLevels, forecastLevels, rateLevels] = [0, 0, 0].map(() => strata(count, random));
  const best = bestDraw(evidence);
  // Gamma weights, over their sum, are the Dirichlet weights of Rubin's (1981) Bayesian bootstrap.
  const weightOf = (claims: number): number => claims * gammaFactor(claims ** -0.5, random.normal());
  const [hasTail, hasRate, hasVariation, hasBody] = SOURCES.map((source) => sources.includes(source));
  return tailLevels.map((level, i) => {
    const tail = hasTail ? weightedQuantile(sizes.tails, level) : sizes.central;
    const { rate, deviation, cv } = weightedQuantile(counts.forecasts, forecastLevels[i]);
    return {
      claims:
        hasTail || hasBody ? createDistribution(sizes.splice(tail, hasBody ? { weightOf } : {}), '') : best.claims,
      rate: hasRate ? rate * Math.exp(deviation * normalQuantile(rateLevels[i])) : best.rate,
      cv: hasVariation ? cv : best.cv,
    };
  });
}

/** The ends of the central 90% of equally likely values. */
export function rangeOf(values: readonly number[]): { lower: number; upper: number } {
  const sorted = values.toSorted((a, b) => a - b);
  const [lower, upper] = [0.05, 0.95].map((level) => {
    const position = Math.min(sorted.length - 1, Math.max(0, level * sorted.length - 0.5));
    const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    return below + (position % 1) * (above - below);
  });
  return { lower, upper };
}

import type { Interval } from '../../../schemas/answer.js';
import { countAtMost } from '../math/numbers.js';
import { Z_95 } from './confidence.js';

interface Statistic {
  value: number;
  interval: Interval;
}

/** Values from 0 to `ceiling` with weights known up to a factor, and 95% intervals for their mean and quantiles. */
export class WeightedSample {
  readonly #values: number[] = [];
  readonly #logWeights: number[] = [];

  constructor(private readonly ceiling: number) {}

  get size(): number {
    return this.#values.length;
  }

  add(value: number, logWeight: number): void {
    this.#values.push(value);
    this.#logWeights.push(logWeight);
  }

  /** `missing` is the share of the law that may lie beyond all values, unseen. The sample must not be empty. */
  summarize(
    levels: readonly number[],
    paths: number,
    missing: number,
  ): { mean: Statistic; quantiles: Statistic[]; effectiveSize: number } {
    const sorted = Float64Array.from(this.#values).sort();
    const top = this.#logWeights.reduce((a, b) => Math.max(a, b));
    // Running sums of the weights and of their squares, over the sorted values.
    const [sums, squares] = [new Float64Array(sorted.length), new Float64Array(sorted.length)];
    for (const [index, value] of this.#values.entries()) {
      const [at, weight] = [countAtMost(sorted, value) - 1, Math.exp(this.#logWeights[index] - top)];
      sums[at] += weight;
      squares[at] += weight * weight;
    }
    const scale = sorted[sorted.length - 1] || 1;
    const total = sums.reduce((a, b) => a + b);
    const mean = sums.reduce((sum, weight, at) => sum + (weight / total) * sorted[at], 0);
    const meanError =
      (scale * Math.sqrt(squares.reduce((sum, square, at) => sum + square * ((sorted[at] - mean) / scale) ** 2, 0))) /
      total;
    for (let at = 1; at < sorted.length; at++) {
      sums[at] += sums[at - 1];
      squares[at] += squares[at - 1];
    }
    const allSquares = squares[squares.length - 1];
    const ceiling = Math.min(this.ceiling, Number.MAX_VALUE);
    const statistic = (value: number, lower: number, upper: number, standardError: number): Statistic => ({
      value: Math.min(value, ceiling),
      interval: {
        kind: 'confidence',
        lower: Math.max(0, Math.min(lower, ceiling)),
        upper: Math.min(upper, ceiling),
        standardError,
        paths,
      },
    });

    // Woodruff (1952): an interval for the share below the quantile, read back through the sample.
    const position = (level: number): number => Math.min(sorted.length - 1, countAtMost(sums, level * total));
    const quantiles = levels.map((level) => {
      const below = squares[position(level)];
      const variance = below * (1 - level) ** 2 + (allSquares - below) * level ** 2;
      const margin = (Z_95 * Math.sqrt(variance) + 1) / total;
      const [low, high] = [level - margin, level + margin + missing];
      const [lower, upper] = [low > 0 ? sorted[position(low)] : 0, high < 1 ? sorted[position(high)] : ceiling];
      return statistic(sorted[position(level)], lower, upper, (sorted[position(high)] - lower) / (2 * Z_95));
    });

    // Times are skewed upwards, so one more of the longest, at the mean weight of a weighted draw, is allowed for.
    const effectiveSize = (total * total) / allSquares;
    const upper = effectiveSize < 10 ? ceiling : mean + Z_95 * meanError + (scale - mean) / effectiveSize;
    const lower = effectiveSize < 10 ? 0 : mean - Z_95 * meanError;
    return { mean: statistic(mean, lower, upper, meanError), quantiles, effectiveSize };
  }
}

import { countAtMost } from '../math/numbers.js';
import type { ContinuousLaw } from './continuous.js';
import { Discrete } from './discrete.js';
import type { Distribution } from './distribution.js';
import { Uniform } from './families/uniform.js';
import { combine, type Part, part } from './mixture.js';
import { byStructure } from './structure.js';
import { probabilityBetween, Truncated } from './truncated.js';

/** The values from `low` up to and including `high`. */
export interface Range {
  readonly low: number;
  readonly includesLow: boolean;
  readonly high: number;
}

/** The law given that it lies in the range, with the probability of that. Undefined if it never does. */
export function restrict(distribution: Distribution, range: Range): Part | undefined {
  return byStructure<Part | undefined>(distribution, {
    continuous: (law) => restrictContinuous(law, range.low, range.high),
    discrete: (law) => restrictDiscrete(law, range),
    mixture: ({ parts }) =>
      combine(
        parts.flatMap(({ weight, logWeight, law }) => {
          const kept = restrict(law, range);
          return kept ? [{ weight: weight * kept.weight, logWeight: logWeight + kept.logWeight, law: kept.law }] : [];
        }),
      ),
  });
}

export function restrictContinuous(
  law: ContinuousLaw,
  low: number,
  high: number,
): (Part & { law: ContinuousLaw }) | undefined {
  const [min, max] = [Math.max(low, law.min), Math.min(high, law.max)];
  if (!(min < max)) return undefined;
  if (min === law.min && max === law.max) return { weight: 1, logWeight: 0, law };
  const probability = probabilityBetween(law, min, max);
  if (probability.logWeight === -Infinity) return undefined;
  if (law instanceof Uniform) return { ...probability, law: new Uniform(min, max) };
  const base = (min > law.min && law.above(min)) || (law instanceof Truncated ? law.base : law);
  return { ...probability, law: min === base.min && max >= base.max ? base : new Truncated(base, min, max) };
}

function restrictDiscrete(law: Discrete, { low, includesLow, high }: Range): Part | undefined {
  const { values, probabilities } = law.atoms;
  const atMostLow = countAtMost(values, low);
  const start = includesLow && values[atMostLow - 1] === low ? atMostLow - 1 : atMostLow;
  const end = countAtMost(values, high);
  if (start >= end) return undefined;
  if (end - start === values.length) return part(1, law);
  const weight = law.average((x) => (x >= values[start] && x <= high ? 1 : 0));
  return part(weight, new Discrete(values.subarray(start, end), probabilities.subarray(start, end)));
}

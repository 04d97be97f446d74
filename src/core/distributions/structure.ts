import { ContinuousLaw } from './continuous.js';
import { Discrete } from './discrete.js';
import type { Distribution } from './distribution.js';
import { Mixture } from './mixture.js';

export interface Cases<Result> {
  continuous(law: ContinuousLaw): Result;
  discrete(law: Discrete): Result;
  mixture(law: Mixture): Result;
}

/** Every law is continuous, discrete or a mixture of laws. */
export function byStructure<Result>(law: Distribution, cases: Cases<Result>): Result {
  if (law instanceof ContinuousLaw) return cases.continuous(law);
  if (law instanceof Discrete) return cases.discrete(law);
  if (law instanceof Mixture) return cases.mixture(law);
  throw new TypeError('A distribution must be a ContinuousLaw, a Discrete or a Mixture');
}

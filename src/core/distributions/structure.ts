import { ContinuousLaw } from './continuous.js';
import { Discrete } from './discrete.js';
import type { Distribution } from './distribution.js';
import { Mixture, mixtureOf } from './mixture.js';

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

/** The law of f(X), given what f makes of a continuous law. Atoms move one by one, so each stays exactly at its jump. */
export function mapLaw(
  law: Distribution,
  f: (x: number) => number,
  continuous: (law: ContinuousLaw) => Distribution,
): Distribution {
  return byStructure<Distribution>(law, {
    continuous,
    discrete: ({ atoms }) => new Discrete(atoms.values.map(f), atoms.probabilities),
    mixture: ({ parts }) => mixtureOf(parts.map((each) => ({ ...each, law: mapLaw(each.law, f, continuous) }))),
  });
}

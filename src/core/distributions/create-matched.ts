import type { DistributionSpec } from '../../../schemas/distribution.js';
import { logFactorial } from '../math/gamma.js';
import { findPositiveRoot } from '../math/roots.js';
import { ModelError } from '../model-error.js';
import { checkRange } from './checks.js';
import type { ContinuousLaw } from './continuous.js';
import { createFamily, type FamilySpec } from './create-family.js';

type MatchedSpec = Extract<DistributionSpec, { type: 'matched' }>;

/** With a mean and a cv in these ranges, every family's own parameters are within theirs. */
const CV_RANGE = [1e-4, 1e4] as const;
const MEAN_RANGE = [1e-80, 1e80] as const;
/** Nearer to 1, the Lomax shape passes its range. The law is then exponential to every digit that matters. */
const MIN_LOMAX_CV = 1 + 1e-11;

/** The member of a family that has this mean and coefficient of variation. */
export function createMatched(spec: MatchedSpec, pointer: string): ContinuousLaw {
  checkRange(spec.mean, `${pointer}/mean`, MEAN_RANGE);
  checkRange(spec.cv, `${pointer}/cv`, CV_RANGE);
  if (spec.family === 'lomax' && spec.cv < MIN_LOMAX_CV) {
    const message = `cv is ${spec.cv}, and that of a Lomax distribution is above 1. Raise it, or choose another family.`;
    throw new ModelError(`${pointer}/cv`, message);
  }
  return createFamily(parametersOf(spec), pointer);
}

function parametersOf({ family, mean, cv }: MatchedSpec): FamilySpec {
  const variance = cv * cv;
  const logSecondMoment = Math.log1p(variance);
  switch (family) {
    case 'gamma':
      return { type: family, shape: 1 / variance, rate: 1 / variance / mean };
    case 'lognormal':
      return { type: family, meanlog: Math.log(mean) - logSecondMoment / 2, sdlog: Math.sqrt(logSecondMoment) };
    case 'weibull': {
      // With p = 1 / shape, 1 + cv² = Γ(1 + 2p) / Γ(1 + p)².
      const excess = (p: number): number => logFactorial(2 * p) - 2 * logFactorial(p) - logSecondMoment;
      const power = cv === 1 ? 1 : (findPositiveRoot(excess, Math.min(cv, 1)) as number);
      return { type: family, shape: 1 / power, scale: mean * Math.exp(-logFactorial(power)) };
    }
    case 'lomax': {
      const shape = (2 * variance) / ((cv - 1) * (cv + 1));
      return { type: family, shape, scale: mean * (shape - 1) };
    }
    case 'inverse-gaussian':
      return { type: family, mean, shape: mean / variance };
  }
}

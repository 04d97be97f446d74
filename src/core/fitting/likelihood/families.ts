import type { FamilyName } from '../../../../schemas/fit-request.js';
import { erlang, gamma, inverseGaussian, lognormal, uniform } from './density-families.js';
import type { Family } from './family.js';
import { burr, exponential, generalizedPareto, lomax, pareto1, weibull } from './hazard-families.js';
import { benktander1, benktander2, loggamma } from './unit-families.js';

export const UNIT_DEPENDENT_FAMILIES = { loggamma, benktander1, benktander2 };

/** Every family that has a density. */
export const FAMILIES: Record<Exclude<FamilyName, 'constant'>, Family> = {
  exponential,
  gamma,
  erlang,
  weibull,
  lognormal,
  lomax,
  pareto1,
  'generalized-pareto': generalizedPareto,
  burr,
  'inverse-gaussian': inverseGaussian,
  uniform,
  ...UNIT_DEPENDENT_FAMILIES,
};

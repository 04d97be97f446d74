import { Exponential } from '../distributions/families/exponential.js';
import { mixtureOf, part } from '../distributions/mixture.js';
import type { Arrivals, Line, RiskModel } from './risk-model.js';

export function poissonArrivals(rate: number): Arrivals {
  return { isPoisson: true, rate, waiting: new Exponential(rate) };
}

/** Independent Poisson lines are one Poisson stream, whose claim is a mixture of theirs. */
export function pooled(lines: readonly Line[]): Pick<RiskModel, 'claims' | 'arrivals'> {
  const rate = lines.reduce((sum, { arrivals }) => sum + arrivals.rate, 0);
  const claims = mixtureOf(lines.map(({ claims, arrivals }) => part(arrivals.rate / rate, claims)));
  return { claims, arrivals: poissonArrivals(rate) };
}

import { createDistribution } from '../../distributions/create.js';
import type { Distribution } from '../../distributions/distribution.js';
import { type Estimate, estimateWithin } from '../../estimate.js';
import { adjustmentCoefficient } from '../../model/adjustment-coefficient.js';
import { loadingSensitivity, type UltimateSolver } from '../ultimate-solver.js';

const METHOD = 'closed-form';
/** The handful of operations behind an exponent. */
const ROUNDING = 8 * Number.EPSILON;

/** ψ(u) = (1 - R m) exp(-R u) for any waits (Andersen 1957). */
export const exponentialWithoutInterest: UltimateSolver = (model, surplus) => {
  const { claims, arrivals, premium, loading } = model;
  const decay = arrivals.isPoisson ? loading / (1 + loading) / claims.mean : adjustmentCoefficient(model);
  if (!decay) return undefined;
  // Lundberg's equation turns 1 - R m into a transform of the wait, which has no cancellation.
  const logStart = arrivals.isPoisson ? -Math.log1p(loading) : arrivals.waiting.logMgf(-premium.meanRate * decay);
  // The transform of most waits is a quadrature.
  const closed = arrivals.waiting.phaseType(64) !== undefined || arrivals.waiting.min === arrivals.waiting.max;
  const rounding = (closed ? ROUNDING : 2e-13) * loadingSensitivity(model);
  return surplus.map((u) => {
    const exponent = logStart - decay * u;
    return fromLogarithm(exponent, rounding * (1 - exponent), closed ? 'exact' : 'estimate');
  });
};

/** Segerdahl (1942), written as a ratio of two gamma tails. */
export const exponentialWithInterest: UltimateSolver = ({ claims, arrivals, premium, interestForce }, surplus) => {
  const shape = arrivals.rate / interestForce;
  const start = premium.meanRate / interestForce / claims.mean;
  if (!(shape > 1e-3 && shape < 1e8 && start < 1e12)) return undefined;
  const gamma = (value: number): Distribution => createDistribution({ type: 'gamma', shape: value, rate: 1 }, '/model');
  const above = gamma(shape);
  const logBelow = gamma(shape + 1).logTail(start);
  return surplus.map((u) => {
    const point = start + u / claims.mean;
    const logAbove = above.logTail(point);
    // Rounding `point` moves the logarithm by the hazard rate times that point.
    const size = 4 - logAbove - logBelow + Math.max(0, point - shape) + Math.sqrt(point);
    return fromLogarithm(logAbove - logBelow, 2 * ROUNDING * size, 'exact');
  });
};

function fromLogarithm(exponent: number, relativeError: number, kind: 'exact' | 'estimate'): Estimate {
  const value = Math.exp(exponent);
  return estimateWithin(value, value === 0 ? 0 : value * Math.expm1(relativeError), kind, METHOD);
}

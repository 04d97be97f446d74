import { logGamma } from '../../math/gamma.js';
import { classesAfter } from '../chain.js';
import type { MarkovChainModel } from '../model.js';

/** The logarithm of the ruin probability at a large surplus, up to a constant. */
export type Shape = (surplus: number) => number;

export const LEVEL: Shape = () => 0;
export const VANISHING: Shape = () => -Infinity;

/** Within a finite horizon a heavy tail ruins by one claim (Hien's Theorem 3.1), and a light one hardly at all. */
export function finiteHorizonShape({ claims }: MarkovChainModel): Shape {
  return claims.mgfLimit === 0 ? (surplus) => claims.logTail(surplus) : VANISHING;
}

/** Without interest: the claim tail, summed over the periods that the premium needs to double the surplus. */
function randomWalkShape({ claims, premium }: MarkovChainModel): Shape {
  if (premium.mean === Infinity)
    return (surplus) => claims.logTail(surplus) + Math.log(surplus / premium.limitedMean(surplus));
  // Embrechts and Veraverbeke's formula, with the next term of its expansion where that falls slowly.
  const power = claims.tailIndex - 1;
  const second = power < 0.5 ? Math.exp(2 * logGamma(1 - power) - logGamma(1 - 2 * power)) : 0;
  return (surplus) => -Math.log((premium.mean - claims.mean) / claims.stopLoss(surplus) + second);
}

/** Of the ways to ultimate ruin from a state, the one that falls slowest around `reach`. */
export function ultimateShape(
  model: MarkovChainModel,
  certain: readonly boolean[],
  state: number,
  reach: number,
): Shape {
  const { claims, chain } = model;
  const shapes = [finiteHorizonShape(model)];
  for (const { states, stationary, neutral, exponent } of classesAfter(chain, state)) {
    if (certain[states[0]]) return LEVEL;
    if (exponent < Infinity) shapes.push((surplus) => -exponent * Math.log(surplus));
    if (stationary && neutral && claims.mgfLimit === 0) shapes.push(randomWalkShape(model));
  }
  const slope = (shape: Shape): number => (shape(reach) > -Infinity ? shape(2 * reach) - shape(reach) : -Infinity);
  return shapes.reduce((slowest, shape) => (slope(shape) > slope(slowest) ? shape : slowest));
}

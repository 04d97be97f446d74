import { ModelError } from '../model-error.js';

/** By how much probabilities may miss a sum of 1 and still be taken as rounded. */
export const WEIGHT_ROUNDING = 1.000001e-6;

/** Within this range, the squares and cubes of amounts that the methods take are still doubles. */
export const SCALE_RANGE = [1e-100, 1e100] as const;
export const SHAPE_RANGE = [1e-8, 1e12] as const;

export function checkRange(value: number, pointer: string, [least, most]: readonly [number, number]): number {
  if (value >= least && value <= most) return value;
  const show = (bound: number): string =>
    Math.abs(Math.log10(Math.abs(bound))) > 3 ? bound.toExponential() : `${bound}`;
  throw new ModelError(
    pointer,
    `${value} is outside the range that can be computed accurately. Give a value from ${show(least)} to ${show(most)}.`,
    'limit-exceeded',
  );
}

/** The sum of probabilities that should add up to 1. */
export function checkWeights(weights: readonly number[], pointer: string): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (Math.abs(total - 1) <= WEIGHT_ROUNDING) return total;
  throw new ModelError(
    pointer,
    `The weights add up to ${Number(total.toPrecision(10))}. They are probabilities and must add up to 1: divide each by their sum.`,
  );
}

export function checkOrder(min: number, max: number, pointer: string): void {
  if (!(min < max)) throw new ModelError(`${pointer}/max`, `max is ${max}, and must be above min, which is ${min}.`);
}

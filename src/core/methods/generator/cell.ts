import { SMALLEST_PROBABILITY } from '../../estimate.js';
import type { Found, Query } from '../query.js';
import type { Curve } from './curve.js';

export interface SolvedCurve extends Curve {
  readonly methods: string[];
}

/** A value of a curve that misses its goal. */
export interface Cell extends Query {
  readonly curve: SolvedCurve;
  /** The indices of its surplus and of its horizon. */
  readonly row: number;
  readonly index: number;
  /** The absolute error that it may have. */
  readonly allowed: number;
}

export function isSettled({ values, errors }: Curve, index: number, allowed: number): boolean {
  return (
    (errors[index] <= allowed && errors[index] < Infinity) ||
    Math.abs(values[index]) + errors[index] < SMALLEST_PROBABILITY
  );
}

/** Whether the cell still misses its tolerance. */
export function isOpen({ curve, index, tolerance }: Cell): boolean {
  return !isSettled(curve, index, tolerance * Math.abs(curve.values[index]));
}

/** Takes what a method found wherever it is the best so far. */
export function keep(method: string, found: ReadonlyMap<Cell, Found>): void {
  for (const [{ curve, index }, { value, error }] of found) {
    if (error < curve.errors[index])
      [curve.values[index], curve.errors[index], curve.methods[index]] = [value, error, method];
  }
}

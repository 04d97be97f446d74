import { MODES } from './legendre.js';
import type { Fields, Period } from './period.js';

/** Where paths from one start, followed exactly for a while, are handed over to one element of one field. */
export interface Exit {
  readonly start: number;
  readonly field: number;
  /** State × number of elements + element. */
  readonly cell: number;
  /** Legendre moments of the paths' probability on the element. */
  readonly moments: Float64Array;
}

/** By the number of whole periods before the hand-over. */
export type Exits = readonly (readonly Exit[] | undefined)[];

/** By start. */
export interface Readings {
  /** What the fields add to its ruin probability. */
  readonly values: Float64Array;
  /** The root sum of squares of what their last modes add. */
  readonly roughness: Float64Array;
}

export function emptyReadings(starts: number): Readings {
  return {
    values: new Float64Array(starts),
    roughness: new Float64Array(starts),
  };
}

export function read(period: Period, exits: readonly Exit[], fields: Fields, readings: Readings): void {
  const { modes } = period;
  const { values, roughness } = readings;
  for (const { start, field, cell, moments } of exits) {
    const coefficients = fields[field];
    let sum = 0;
    let rough = 0;
    for (let a = 0; a < modes; a++) {
      const term = moments[a] * coefficients[cell * modes + a];
      sum += term;
      if (a >= MODES - 2) rough += Math.abs(term);
    }
    values[start] += sum;
    if (rough > 0) roughness[start] = Math.hypot(roughness[start], rough);
  }
  period.work.spend(100 * exits.length);
}

/** The transpose of `read`. */
export function inject(period: Period, exits: readonly Exit[], weights: Float64Array, target: Fields): void {
  const { modes } = period;
  for (const { start, field, cell, moments } of exits) {
    for (let a = 0; a < modes; a++) target[field][cell * modes + a] += weights[start] * moments[a];
  }
  period.work.spend(40 * exits.length);
}

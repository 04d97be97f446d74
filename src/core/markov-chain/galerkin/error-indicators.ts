import type { Fields, Period } from './period.js';

/** Local error indicators: what each element, and the end of the range, adds to the relative error of some probabilities. */
export interface ErrorIndicators {
  readonly elements: Float64Array;
  range: number;
}

/** What a period's fields leave unresolved. */
export interface Remainders {
  /** Size of the last modes, by field and cell. */
  readonly lastModes: readonly Float64Array[];
  /** By state, the probability at the end of the solved range. */
  readonly atReach: readonly number[];
}

function lastModes(coefficients: Float64Array, modes: number): Float64Array {
  const sizes = new Float64Array(coefficients.length / modes);
  for (let cell = 0, end = modes; cell < sizes.length; cell++, end += modes) {
    sizes[cell] = Math.abs(coefficients[end - 1]) + Math.abs(coefficients[end - 2]);
  }
  return sizes;
}

export function remainders(period: Period, fields: Fields): Remainders {
  return {
    lastModes: fields.map((field) => lastModes(field, period.modes)),
    atReach: period.extrapolation.map((_, state) => Math.abs(fields[0][state * period.size + period.anchor])),
  };
}

/**
 * Carries the weighted paths in `moments` through a period, and adds to the indicators. A projection errs by what the field
 * and the paths both leave unresolved, so a rough element that no path to ruin visits does not count.
 */
export function addIndicators(
  period: Period,
  moments: Fields,
  { lastModes: unresolved, atReach }: Remainders,
  indicators: ErrorIndicators,
): void {
  period.carryForward(moments).forEach((left, state) => {
    indicators.range += left * atReach[state];
  });
  for (let field = 0; field < 4; field++) {
    const visits = lastModes(moments[field], period.modes);
    for (let cell = 0; cell < visits.length; cell++) {
      indicators.elements[cell % indicators.elements.length] += visits[cell] * unresolved[field][cell];
    }
  }
}

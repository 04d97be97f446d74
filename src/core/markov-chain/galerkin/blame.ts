import type { Fields, Period } from './period.js';

/** Which panels, and how far the end of the range, are to blame for the relative error of some probabilities. */
export interface Blame {
  readonly panels: Float64Array;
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
 * Carries the weighted paths in `moments` through a period, and adds its blame. A projection errs by what the field
 * and the paths both leave unresolved, so a rough panel that no path to ruin visits is not blamed.
 */
export function addBlame(
  period: Period,
  moments: Fields,
  { lastModes: unresolved, atReach }: Remainders,
  blame: Blame,
): void {
  period.carryForward(moments).forEach((left, state) => {
    blame.range += left * atReach[state];
  });
  for (let field = 0; field < 4; field++) {
    const visits = lastModes(moments[field], period.modes);
    for (let cell = 0; cell < visits.length; cell++) {
      blame.panels[cell % blame.panels.length] += visits[cell] * unresolved[field][cell];
    }
  }
}

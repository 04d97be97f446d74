import { countAtMost } from '../../math/numbers.js';
import { addIndicators, type ErrorIndicators, type Remainders, remainders } from './error-indicators.js';
import { type Exit, type Exits, emptyReadings, inject, read } from './exits.js';
import type { Period } from './period.js';
import { ROUNDING_PER_PERIOD, type Solution } from './solution.js';

/** Hien's recursion (2.4), up to the last of the rising horizons. */
export function solveRecursion(period: Period, horizons: readonly number[], exits: Exits, starts: number): Solution {
  const longest = horizons[horizons.length - 1];
  /** Visits the exits that have `remaining` periods to go, the one that they are in included. */
  const eachExit = (remaining: number, visit: (due: readonly Exit[], horizon: number) => void): void => {
    for (let i = countAtMost(horizons, remaining - 1); horizons[i] < remaining + exits.length; i++) {
      const due = exits[horizons[i] - remaining];
      if (due) visit(due, i);
    }
  };

  const fields = period.emptyFields();
  const readings = horizons.map(() => emptyReadings(starts));
  // The fields change slowly, so later periods share the record of one near them.
  const recordedAt: number[] = [];
  const records: Remainders[] = [];
  for (let remaining = 1; remaining <= longest; remaining++) {
    if (remaining > 1) period.mix(fields[3], fields[0]);
    period.throughStages(fields, true);
    eachExit(remaining, (due, horizon) => read(period, due, fields, readings[horizon]));
    if (remaining >= 1.05 * (recordedAt.at(-1) ?? 0) || remaining === longest) {
      recordedAt.push(remaining);
      records.push(remainders(period, fields));
    }
  }

  return {
    mesh: period.mesh,
    modes: period.modes,
    readings,
    residue: () =>
      readings.map(({ values }, i) => values.map((value) => Math.abs(value) * ROUNDING_PER_PERIOD * horizons[i])),
    fields,
    indicators(weights): ErrorIndicators {
      const indicators = { elements: new Float64Array(period.mesh.elements.length), range: 0 };
      const moments = period.emptyFields();
      for (let remaining = longest; remaining >= 1; remaining--) {
        period.mix(moments[0], moments[3], true);
        for (let field = 0; field < 3; field++) moments[field].fill(0);
        eachExit(remaining, (due, horizon) => inject(period, due, weights[horizon], moments));
        addIndicators(period, moments, records[countAtMost(recordedAt, remaining - 1)], indicators);
      }
      return indicators;
    },
  };
}

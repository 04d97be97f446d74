import { type Estimate, estimateBetween, SMALLEST_PROBABILITY } from '../estimate.js';
import type { SolvedCurve } from '../methods/generator/cell.js';
import { BOUND, CLOSED_FORM } from './horizons/curve-solver.js';

/** An error above this share of its value shows that the solver has not found the value's size at all. */
const MEANINGFUL_ERROR = 0.25;

interface Range {
  value: number;
  lower: number;
  upper: number;
  isProved: boolean;
}

/**
 * Estimates from curves for rising surpluses at rising horizons. Ruin rises with the horizon and falls with the
 * surplus, so each interval limits its neighbours, and the values are made to keep that order through rounding.
 *
 * @param bounds Proved limits, asked for only where the solver has failed.
 */
export function monotoneGrid(
  curves: readonly SolvedCurve[],
  bounds: (surplusIndex: number, timeIndex: number) => [lower: number, upper: number],
): Estimate[][] {
  const grid = curves.map(({ values, errors, methods }, i) =>
    methods.map((method, j): Range => {
      const [value, error] = [values[j], errors[j]];
      if (Math.abs(value) + error < SMALLEST_PROBABILITY) {
        return { value: 0, lower: 0, upper: SMALLEST_PROBABILITY, isProved: method === BOUND };
      }
      if (error <= MEANINGFUL_ERROR * value && value - error <= 1) {
        return { value, lower: value - error, upper: Math.min(1, value + error), isProved: false };
      }
      const [lower, upper] = bounds(i, j);
      return { value: Number.NaN, lower, upper, isProved: true };
    }),
  );
  const safer = (i: number, j: number): Range[] => [grid[i + 1]?.[j], grid[i][j - 1]].filter(Boolean);
  const cells = grid.flatMap((row, i) => row.map((range, j) => ({ range, safer: safer(i, j) })).reverse());
  // Riskiest first. Only a failed cell takes limits from others, so that an estimate's error never spreads.
  for (const { range, safer } of cells) {
    for (const other of safer) {
      if (Number.isNaN(other.value) && range.upper < other.upper && range.upper >= other.lower) {
        other.upper = range.upper;
        other.isProved &&= range.isProved;
      }
    }
  }
  for (const { range, safer } of cells.reverse()) {
    if (Number.isNaN(range.value)) {
      for (const other of safer.filter(({ lower }) => lower > range.lower && lower <= range.upper)) {
        range.lower = other.lower;
        range.isProved &&= other.isProved;
      }
      range.value =
        range.upper > SMALLEST_PROBABILITY
          ? Math.sqrt(Math.max(range.lower, SMALLEST_PROBABILITY)) * Math.sqrt(range.upper)
          : 0;
    }
    range.value = Math.min(range.upper, Math.max(range.value, ...safer.map(({ value }) => value)));
  }
  return grid.map((row, i) =>
    row.map(({ value, lower, upper, isProved }, j) => {
      const solved = curves[i].errors[j] <= MEANINGFUL_ERROR * curves[i].values[j] || upper <= SMALLEST_PROBABILITY;
      const method = solved && !isProved ? curves[i].methods[j] : BOUND;
      return estimateBetween(
        value,
        lower,
        upper,
        isProved ? 'bound' : method === CLOSED_FORM ? 'exact' : 'estimate',
        method,
      );
    }),
  );
}

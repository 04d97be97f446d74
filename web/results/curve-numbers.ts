import type { RowsAnswer, RuinRow } from '../api/types.js';
import { formatEstimate, formatNumber } from '../format.js';
import type { Cell } from '../panel/csv.js';
import { table } from '../panel/table.js';
import { coordinatesOf } from './cases.js';
import { COMPARISONS, type Curve, formulaValue } from './curves.js';

export function pointText({ value, interval }: Curve['points'][number]): string {
  if (value === null) return '–';
  return interval ? formatEstimate(value, interval).value : formatNumber(value);
}

/** The plot in numbers: a row for each surplus, and columns for each curve. */
export function curveTable(curves: Curve[]): HTMLElement {
  const headings = curves.flatMap(({ label, formula }) => (formula ? [label] : [label, 'Interval']));
  const rows = curves[0].points.map(({ surplus }, index) => [
    formatNumber(surplus, 12),
    ...curves.flatMap(({ formula, points: { [index]: point } }) => {
      const range = point.interval && formatEstimate(point.value ?? 0, point.interval).range;
      return formula ? [pointText(point)] : [pointText(point), range];
    }),
  ]);
  return table('Ruin probabilities', ['Surplus', ...headings], rows);
}

/** Every row at full precision, with the formulas that are switched on. */
export function curveCsv({ results, converged }: RowsAnswer<RuinRow>, formulas: string[]): Cell[][] {
  const coordinates = coordinatesOf(results);
  const others = COMPARISONS.map(({ field }) => field).filter((field) => results[0][field]);
  const otherHeadings = others.flatMap((field) => [field, `${field}Lower`, `${field}Upper`]);
  const own = ['probability', 'lower', 'upper', 'kind', 'method', 'converged'];
  return [
    ['surplus', ...coordinates, ...own, ...otherHeadings, ...formulas],
    ...results.map((row) => [
      row.surplus,
      ...coordinates.map((name) => row[name]),
      ...[row.probability, row.interval.lower, row.interval.upper, row.interval.kind, row.method, converged],
      ...others.flatMap((field) => [row[field]?.probability, row[field]?.interval.lower, row[field]?.interval.upper]),
      ...formulas.map((formula) => formulaValue(row, formula)),
    ]),
  ];
}

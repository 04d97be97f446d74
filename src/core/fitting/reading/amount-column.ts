import { DECIMAL_SEPARATORS, type DecimalSeparator } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import { isCurrency, parseNumber } from './number-text.js';
import { type Cell, fileError, shown } from './table.js';

export interface AmountColumn {
  /** NaN where a cell holds no number. */
  readonly values: Float64Array;
  readonly decimalSeparator?: DecimalSeparator;
  readonly unit?: string;
}

type Describe = (row: number) => string;

/** `only` has the first row that each separator alone can read; `either`, the first that they read differently. */
function chooseSeparator(
  only: Partial<Record<DecimalSeparator, number>>,
  either: number | undefined,
  describe: Describe,
): DecimalSeparator | undefined {
  if (only.point !== undefined && only.comma !== undefined) {
    throw new ModelError(
      '/decimalSeparator',
      `The amounts mix a decimal point (${describe(only.point)}) with a decimal comma (${describe(only.comma)}). ` +
        'Correct the file, or set `decimalSeparator` to point or comma to leave out the rows written the other way.',
    );
  }
  const evident = DECIMAL_SEPARATORS.find((separator) => only[separator] !== undefined);
  if (evident || either === undefined) return evident;
  throw new ModelError(
    '/decimalSeparator',
    `The amount on ${describe(either)} has either thousands or three decimals, and no other amount shows which. ` +
      'Set `decimalSeparator` to point (as in 1,234.5) or to comma (as in 1.234,5).',
  );
}

/**
 * Reads a whole column by one convention, so that 12.5 in one row settles 1,234 in another. Rows that are not
 * wanted count as evidence of that, but may be in another unit, and give NaN.
 */
export function readAmounts(
  cells: readonly Cell[],
  lines: readonly number[],
  given: DecimalSeparator | undefined,
  isWanted: (row: number) => boolean = () => true,
): AmountColumn {
  const describe: Describe = (row) => `line ${lines[row]}, "${shown(cells[row])}"`;
  const readings = { point: new Float64Array(cells.length), comma: new Float64Array(cells.length) };
  const only: Partial<Record<DecimalSeparator, number>> = {};
  let either: number | undefined;
  const rowsOfUnit = new Map<string, number[]>();
  cells.forEach((cell, row) => {
    const number = typeof cell === 'string' ? parseNumber(cell) : undefined;
    const fallback = typeof cell === 'number' ? cell : Number.NaN;
    const wanted = isWanted(row);
    readings.point[row] = wanted ? (number?.point ?? fallback) : Number.NaN;
    readings.comma[row] = wanted ? (number?.comma ?? fallback) : Number.NaN;
    if (!number) return;
    if (Number.isNaN(number.comma)) only.point ??= row;
    else if (Number.isNaN(number.point)) only.comma ??= row;
    else if (number.point !== number.comma) either ??= row;
    if (wanted && number.unit !== '' && !rowsOfUnit.get(number.unit)?.push(row)) rowsOfUnit.set(number.unit, [row]);
  });
  const decimalSeparator = given ?? chooseSeparator(only, either, describe);
  const values = readings[decimalSeparator ?? 'point'];
  return { values, decimalSeparator, unit: commonUnit(rowsOfUnit, values, describe) };
}

/** Makes NaN of the values with a word that most others lack: "12 k" beside 500 is not 12. */
function commonUnit(rowsOfUnit: Map<string, number[]>, values: Float64Array, describe: Describe): string | undefined {
  const numbers = values.reduce((count, value) => count + (Number.isNaN(value) ? 0 : 1), 0);
  const kept: [string, number[]][] = [];
  for (const [unit, rows] of rowsOfUnit) {
    if (isCurrency(unit) || rows.length > numbers / 2) kept.push([unit, rows]);
    else for (const row of rows) values[row] = Number.NaN;
  }
  if (kept.length === 0) return undefined;
  const [[unit, rows], other] = kept;
  const mixed = (row: number): ModelError =>
    fileError(
      `The amounts are in different units: ${describe(rows[0])} and ${describe(row)}. Convert them to one unit.`,
    );
  if (other) throw mixed(other[1][0]);
  if (isCurrency(unit)) return unit;
  const rival = [...rowsOfUnit].find(([name]) => name !== unit);
  if (rival) throw mixed(rival[1][0]);
  const inUnit = new Set(rows);
  const bare = Array.from(values.keys()).filter((row) => !inUnit.has(row) && Math.abs(values[row]) > 0);
  if (bare.length > 1) throw mixed(bare[0]);
  // A single one is likely the total.
  for (const row of bare) values[row] = Number.NaN;
  return unit;
}

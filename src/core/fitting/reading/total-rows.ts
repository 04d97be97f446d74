import { type Cell, words } from './table.js';

/** `exact` is a label such as "Total" or "Average"; `partial` is "Total 2020", but also the cause "Total loss". */
export type TotalLabel = 'exact' | 'partial';

const TOTAL =
  '(?:grand |sub ?)?(?:totals?|totale|totaal|totalt|totaux)|sum|summe|gesamt(?:summe)?|zwischensumme|insgesamt|' +
  'summa|suma|somme|i alt|razem|celkem|yhteensa|итого|всего|合计|合計|总计|總計|小计|小計|합계|average|mean|median|count';
const EXACT = new RegExp(`^(?:${TOTAL}|max(?:imum)?|min(?:imum)?|rows|records|(?:number|no) of \\w+)$`);
const PARTIAL = new RegExp(`^(?:${TOTAL}) | (?:${TOTAL})$`);
// Spares most cells the cost of `words`.
const QUICK =
  /tot|sum|somme|gesamt|i alt|razem|celkem|yhteens|average|mean|median|count|max|min|rows|records| of |[^ -\u024f]/i;

export function totalLabel(cells: readonly (Cell | undefined)[]): TotalLabel | undefined {
  let label: TotalLabel | undefined;
  // A sheet's row can be mostly holes.
  for (const cell of cells.length > 100 ? Object.values(cells) : cells) {
    if (typeof cell !== 'string' || !QUICK.test(cell)) continue;
    const text = words(cell);
    if (EXACT.test(text)) return 'exact';
    if (PARTIAL.test(text)) label = 'partial';
  }
  return label;
}

/** So many rows do not add up to the next one by chance. */
const FEWEST_UNLABELLED = 5;

function addsUp(value: number, sum: number, rows: number): boolean {
  // Each row may have been rounded to the cent apart from the total, and the total to the unit.
  const rounding = Math.min(0.5 + 0.005 * Math.sqrt(rows), 1e-4 * Math.abs(sum));
  return rows > 0 && Math.abs(value - sum) <= rounding + 1e-9 * Math.abs(sum);
}

/**
 * The rows that sum up others. No one sign will do, since a claim can be labelled "Total", lack a date, or equal the
 * sum of those before it. A total shows two signs; in a file without dates, standing at the end is one.
 */
export function findTotalRows(
  amounts: Float64Array,
  days: Float64Array | undefined,
  labels: ReadonlyMap<number, TotalLabel>,
): Set<number> {
  const totals = new Set<number>();
  const rows = Array.from(amounts.keys()).filter((row) => !Number.isNaN(amounts[row]));
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const lastPlain = rows.findLast((row) => !labels.has(row)) ?? Infinity;
  const undated = (row: number): boolean => days !== undefined && Number.isNaN(days[row]);
  const labelIsCategory = [...labels].some(([row, label]) => label === 'exact' && row > first && row < lastPlain);
  let [sum, count, groupSum, groupCount] = [0, 0, 0, 0];

  function isTotal(row: number): boolean {
    const label = labels.get(row);
    const sumsAll = addsUp(amounts[row], sum, count);
    const sums = sumsAll || addsUp(amounts[row], groupSum, groupCount);
    // Equalling one row is no sign, unless the file has other totals.
    const hasTotals = totals.size > 0 || (count === 1 && labels.get(last) === 'exact');
    if (label && sums && (groupCount > 1 || hasTotals)) return true;
    if (undated(row)) return label === 'exact' || row > lastPlain || (sums && count > 1);
    if (days) return false;
    if (label === 'exact' && row > lastPlain && !labelIsCategory) return true;
    return row === last && sumsAll && count >= FEWEST_UNLABELLED;
  }

  for (const row of rows) {
    if (isTotal(row)) {
      totals.add(row);
      groupSum = groupCount = 0;
    } else {
      sum += amounts[row];
      groupSum += amounts[row];
      count++;
      groupCount++;
    }
  }
  if (count > 2 && (labels.has(first) || undated(first)) && addsUp(amounts[first], sum - amounts[first], count)) {
    totals.add(first);
  }
  return totals;
}

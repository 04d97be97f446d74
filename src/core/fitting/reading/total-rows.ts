import { type Cell, words } from './table.js';

/**
 * `exact` is a label such as "Total" or "Average", or "Total 2020" in place of a date. Elsewhere that is `partial`,
 * like the cause "Total loss".
 */
export type TotalLabel = 'exact' | 'partial';

const TOTAL =
  '(?:grand |sub ?)?(?:totals?|totale|totaal|totalt|totaux)|sum|summe|gesamt(?:summe)?|zwischensumme|insgesamt|' +
  '(?:gesamt|teil)?ergebnis|(?:sub|eind)totaal|delsumm?a?|sous total|total general|totale complessivo|soma|ogołem|(?:genel |ara )?toplam|osszesen|ukupno|' +
  'summa|suma|somme|i alt|razem|celkem|yhteensa|итого|всего|合计|合計|总计|總計|小计|小計|합계|average|mean|median|count';
const EXACT = new RegExp(`^(?:${TOTAL}|max(?:imum)?|min(?:imum)?|rows|records|(?:number|no) of \\w+)$`);
const PARTIAL = new RegExp(`^(?:${TOTAL}) | (?:${TOTAL})$`);
// Spares most cells the cost of `words`.
const QUICK =
  /tot|sum|somme|gesamt|i alt|razem|celkem|yhteens|ergebnis|soma|ogółem|toplam|sszesen|ukupno|average|mean|median|count|max|min|rows|records| of |[^ -\u024f]/i;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const hasDigitsAtBothEnds = (text: string): boolean =>
  isDigit(text.charCodeAt(0)) && isDigit(text.charCodeAt(text.length - 1));

export function totalLabel(cells: readonly (Cell | undefined)[], dateIndex: number = -1): TotalLabel | undefined {
  let label: TotalLabel | undefined;
  // A sheet's row can be mostly holes.
  for (const cell of cells.length > 100 ? Object.values(cells) : cells) {
    if (typeof cell !== 'string' || hasDigitsAtBothEnds(cell) || !QUICK.test(cell)) continue;
    const text = words(cell);
    if (EXACT.test(text)) return 'exact';
    if (!PARTIAL.test(text)) continue;
    if (cell === cells[dateIndex]) return 'exact';
    label = 'partial';
  }
  return label;
}

/** So many rows do not add up to the next one by chance. */
const MIN_UNLABELLED = 5;

function addsUp(value: number, sum: number, rows: number): boolean {
  // Each row may have been rounded to the cent apart from the total, and the total to the unit.
  const rounding = Math.min(0.5 + 0.005 * Math.sqrt(rows), 1e-4 * Math.abs(sum));
  return rows > 0 && Math.abs(value - sum) <= rounding + 1e-9 * Math.abs(sum);
}

/** Among many undated or labelled claims a few add up by chance, so subtotals must be the rule among such rows. */
const isUsual = (totals: number, marked: number): boolean => 2 * totals >= marked;

/** Subtotals nest, as quarters do in years, so one may sum the rows since any of so many before it. */
const MAX_NESTED_GROUPS = 60;

/**
 * Of the `rows`, those that sum up rows before them. No one sign will do, since a claim can be labelled "Total", lack
 * a date, or equal the sum of those before it. A total shows two signs; in a file without dates, standing at the end
 * is one. Equalling a single row is a sign only if the file `hasTotals`.
 */
function closingTotals(
  rows: Uint32Array,
  amounts: Float64Array,
  days: Float64Array | undefined,
  labels: ReadonlyMap<number, TotalLabel>,
  hasTotals: boolean,
): Set<number> {
  const totals = new Set<number>();
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const lastPlain = rows.findLast((row) => !labels.has(row)) ?? Infinity;
  const undated = (row: number): boolean => days !== undefined && Number.isNaN(days[row]);
  const labelIsCategory = [...labels].some(([row, label]) => label === 'exact' && row > first && row < lastPlain);
  /** The sum and the count of the claims above each of the latest totals. */
  const marks: { sum: number; count: number }[] = [];
  let [sum, count, groupSum, groupCount, marked] = [0, 0, 0, 0, 0];

  function isTotal(row: number): boolean {
    const label = labels.get(row);
    if (!label && !undated(row) && row !== last) return false;
    const mayNest = isUsual(totals.size, marked++);
    const sumsAll = addsUp(amounts[row], sum, count);
    const sums =
      sumsAll ||
      addsUp(amounts[row], groupSum, groupCount) ||
      (mayNest && marks.some((mark) => addsUp(amounts[row], sum - mark.sum, count - mark.count)));
    const amongTotals = hasTotals || totals.size > 0 || (count === 1 && labels.get(last) === 'exact');
    if (label && sums && (groupCount > 1 || amongTotals)) return true;
    if (undated(row)) return label === 'exact' || row > lastPlain || (sums && (count > 1 || hasTotals));
    if (days) return false;
    if (label === 'exact' && row > lastPlain && !labelIsCategory) return true;
    return row === last && sumsAll && count >= MIN_UNLABELLED;
  }

  for (const row of rows) {
    if (isTotal(row)) {
      totals.add(row);
      groupSum = groupCount = 0;
      if (marks.push({ sum, count }) > MAX_NESTED_GROUPS) marks.shift();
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

/** The marked rows that sum up the rows below them as far as the next mark, as a pivot table has them. */
function openingTotals(rows: Uint32Array, amounts: Float64Array, isMarked: (row: number) => boolean): number[] {
  const found: { row: number; count: number }[] = [];
  let [sum, count, marked] = [0, 0, 0];
  for (let i = rows.length - 1; i >= 0; i--) {
    const row = rows[i];
    if (!isMarked(row)) {
      sum += amounts[row];
      count++;
      continue;
    }
    marked++;
    if (addsUp(amounts[row], sum, count)) found.push({ row, count });
    sum = count = 0;
  }
  return isUsual(found.length, marked) && found.filter((each) => each.count > 1).length > 1
    ? found.map(({ row }) => row)
    : [];
}

/** Subtotals without a known label, which carry the year of their claims: the first or last row of most years. */
function datedTotals(rows: Uint32Array, amounts: Float64Array, days: Float64Array): number[] {
  const found: { row: number; count: number }[][] = [[], []];
  let groups = 0;
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    let sum = amounts[rows[start]];
    for (; days[rows[end]] === days[rows[start]]; end++) sum += amounts[rows[end]];
    const count = end - start - 1;
    if (!Number.isNaN(days[rows[start]])) groups++;
    if (count === 0) continue;
    [rows[start], rows[end - 1]].forEach((row, side) => {
      if (addsUp(amounts[row], sum - amounts[row], count)) found[side].push({ row, count });
    });
  }
  // Round amounts add up by chance, but not in every group.
  const isPattern = (side: (typeof found)[number]): boolean =>
    side.length >= 0.9 * groups && side.filter(({ count }) => count > 1).length > 1;
  return found.find(isPattern)?.map(({ row }) => row) ?? [];
}

/** The rows that sum up others. */
export function findTotalRows(
  amounts: Float64Array,
  days: Float64Array | undefined,
  labels: ReadonlyMap<number, TotalLabel>,
): Set<number> {
  const numbered = new Uint32Array(amounts.length);
  let size = 0;
  amounts.forEach((amount, row) => {
    if (!Number.isNaN(amount)) numbered[size++] = row;
  });
  const all = numbered.subarray(0, size);
  const isMarked = (row: number): boolean => labels.has(row) || Number.isNaN(days?.[row]);
  const subtotals = new Set([
    ...openingTotals(all, amounts, isMarked),
    ...(days ? datedTotals(all, amounts, days) : []),
  ]);
  const rows = subtotals.size > 0 ? all.filter((row) => !subtotals.has(row)) : all;
  const totals = closingTotals(rows, amounts, days, labels, false);
  // A lone grand total says nothing of the other rows.
  const again =
    totals.size > 1 && isUsual(totals.size, rows.filter(isMarked).length)
      ? closingTotals(rows, amounts, days, labels, true)
      : totals;
  return new Set([...subtotals, ...again]);
}

import type { Warning } from '../../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../../schemas/fit-request.js';
import { monthOf } from '../calendar.js';
import type { ChosenColumns } from './choose-columns.js';
import { columnName, isCounter, roughNumber } from './columns.js';
import { holdsDates } from './find-dates.js';
import { says } from './headings.js';
import type { Column, Layout } from './layout.js';
import { isoDate, listed, shown, words } from './table.js';

const COUNT = /^(count|freq(uency)?|weight|claim count|(number|no) of claims|anzahl)$/;
const COUNTED =
  /count|cnt|claim|clm|loss|sinistr|siniestr|schade|skade|szk|^(n|nb|nombre|aantal|antall?|cantidad|件数)$/;
/** Two versions of the same claims' cost correlate by more than this in their logarithms, and other numbers seldom do. */
const MIN_COST_CORRELATION = 0.6;
/** With fewer rows, so high a correlation, or one row to each period, comes by chance. */
const MIN_ROWS_IN_PATTERN = 5;
/** The months from 1700 to 2199. */
const MAX_PERIODS = 6000;

function holdsCounts(column: Column): boolean {
  const numbers = column.sample.map(Number);
  if (COUNT.test(words(column.heading))) return numbers.some((count) => count > 1);
  if (column.kind !== 'number' || !says(column, 'count') || !COUNTED.test(words(column.heading))) return false;
  // "Claim no" is a label, and "No of claims" a count.
  const isLabel = says(column, 'claimId') || /\b(no|nr|num|number)$/.test(words(column.heading)) || isCounter(column);
  return !isLabel && numbers.some((count) => count > 1) && !numbers.some((count) => count % 1 > 0);
}

function logCorrelation(a: Column, b: Column, { firstRows }: Layout): number {
  const pairs = firstRows
    .map(({ cells }) => [a, b].map(({ index }) => Math.log(roughNumber(cells[index]))))
    .filter((pair) => pair.every(Number.isFinite));
  if (pairs.length < MIN_ROWS_IN_PATTERN) return 0;
  const mean = (term: (pair: number[]) => number): number =>
    pairs.reduce((sum, pair) => sum + term(pair), 0) / pairs.length;
  const centre = [0, 1].map((i) => mean((pair) => pair[i]));
  const moment = (i: number, j: number): number => mean((pair) => (pair[i] - centre[i]) * (pair[j] - centre[j]));
  return moment(0, 1) / Math.sqrt(moment(0, 0) * moment(1, 1));
}

/** Other columns that may be the claims' cost, by their headings or, in any language, by moving with the amounts. */
function otherAmountWarnings(numeric: readonly Column[], amount: Column, layout: Layout): Warning[] {
  const rivals = numeric.filter((column) => {
    if (column.role === 'likely-amount' || says(column, 'incurred')) return true;
    if (says(column, 'reserve'))
      return !says(amount, 'incurred') && column.sample.some((cell) => roughNumber(cell) > 0);
    if (column.role !== 'maybe-amount' && column.role !== 'unknown' && !says(column, 'indexed')) return false;
    return (
      !isCounter(column) &&
      ((says(column, 'indexed') && column.role !== 'other-number') ||
        logCorrelation(column, amount, layout) > MIN_COST_CORRELATION)
    );
  });
  if (rivals.length === 0) return [];
  const reserve = rivals.find((column) => says(column, 'reserve'));
  const message =
    `The amounts were taken from ${columnName(amount)}, and not from ${listed(rivals.map(columnName))}. Claims should be at ` +
    'their whole cost, and in the money of one date. If another column has that, set `amountColumn` to it' +
    (reserve ? `; if ${columnName(reserve)} is not part of the amounts, add it to them in the file.` : '.');
  return [{ code: 'other-amount-columns', message }];
}

function dateChoiceWarnings(unused: readonly Column[], date: Column | undefined): Warning[] {
  if (!date) {
    const unread = unused.find(({ role }) => role === 'date' || role === 'loss-date' || role === 'period');
    if (unread) {
      const message = `${columnName(unread)} holds values such as "${shown(unread.sample[0])}", which are no dates. Write them as 2020-01-31.`;
      return [{ code: 'unread-date-column', message }];
    }
    const other = unused.find((column) => column.role === 'other-date' && holdsDates(column));
    if (!other) return [];
    const message = `${columnName(other)} was not taken to date the claims. If it does, set \`dateColumn\` to it.`;
    return [{ code: 'unread-date-column', message }];
  }
  if (date.role === 'unknown' && date.kind === 'number') {
    const message = `${columnName(date)} was taken as the year of each claim. If it is not, set \`dateColumn\` to another column or to none.`;
    return [{ code: 'date-column-assumed', message }];
  }
  if (!says(date, 'later') && !says(date, 'valuation')) return [];
  const ofLoss = unused.find((column) => column.role === 'period' && !says(column, 'later') && says(column, 'ofLoss'));
  if (!ofLoss) return [];
  const message = `The claims were dated by ${columnName(date)}. To count them by when they happened, set \`dateColumn\` to ${columnName(ofLoss)}.`;
  return [{ code: 'date-column-assumed', message }];
}

export function unusedColumnWarnings(layout: Layout, chosen: ChosenColumns, request: ClaimsRequest): Warning[] {
  const warnings: Warning[] = [];
  const unused = layout.columns.filter((column) => column.kind !== 'empty' && !Object.values(chosen).includes(column));
  const count = unused.find(holdsCounts);
  const numeric = unused.filter((column) => column.kind === 'number' && column !== count);
  const limit = numeric.find(({ role }) => role === 'limit');
  if (limit && !chosen.limit && request.policyLimit === undefined) {
    warnings.push({
      code: 'unused-limit-column',
      message: `${columnName(limit)} was not used. If it caps the claims, set \`policyLimitColumn\` to it.`,
    });
  }
  const deductible = numeric.find(
    (column) =>
      column.role !== 'amount' && says(column, 'deductible') && column.sample.some((cell) => roughNumber(cell) > 0),
  );
  if (deductible && !chosen.deductible && request.reportingThreshold === undefined) {
    warnings.push({
      code: 'unused-deductible-column',
      message: `${columnName(deductible)} was not used. If the amounts are whole losses, and smaller ones went unreported, set \`deductibleColumn\` to it.`,
    });
  }
  if (request.amountColumn === undefined) warnings.push(...otherAmountWarnings(numeric, chosen.amount, layout));
  if (request.dateColumn === undefined) warnings.push(...dateChoiceWarnings(unused, chosen.date));
  if (count) {
    warnings.push({
      code: 'unused-count-column',
      message: `${columnName(count)} was not used: each row was taken as one claim, though it may be the total of several. Give grouped claims a row each.`,
    });
  }
  return warnings;
}

/** Claims come at random, so exactly one in each month, quarter or year is the mark of totals. */
export function periodTotalWarnings(
  { amount, date }: ChosenColumns,
  days: Float64Array | undefined,
  isClaim: (row: number) => boolean,
): Warning[] {
  if (!date || !days || days.length > MAX_PERIODS) return [];
  const sorted = days.filter((_, row) => isClaim(row)).sort();
  if (sorted.length < MIN_ROWS_IN_PATTERN) return [];
  const months = sorted.map(monthOf);
  const step = months[1] - months[0];
  const isEdge = (day: number): boolean => monthOf(day - 1) !== monthOf(day + 1);
  if (
    ![1, 3, 6, 12].includes(step) ||
    !sorted.every(isEdge) ||
    months.some((month, i) => month !== months[0] + i * step)
  )
    return [];
  const message =
    `${columnName(date)} has exactly one row for each period from ${isoDate(sorted[0])}, and each was taken as one claim. ` +
    `If ${columnName(amount)} is the total of a period, the fit is of such totals, not of claims.`;
  return [{ code: 'period-totals', message }];
}

export function currencyWarnings(currencies: ReadonlySet<string>): Warning[] {
  if (currencies.size < 2) return [];
  const message = `The rows name several currencies (${listed([...currencies])}), and nothing was converted. Make sure that the amounts are all in one.`;
  return [{ code: 'mixed-currencies', message }];
}

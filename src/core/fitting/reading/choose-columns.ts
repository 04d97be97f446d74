import type { ClaimsRequest } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import { columnName, namedColumn, present, withExamples } from './columns.js';
import { findAmount } from './find-amounts.js';
import { findDate } from './find-dates.js';
import { says } from './headings.js';
import type { Column, Layout } from './layout.js';
import { findPartOfYear } from './part-of-year.js';

export interface ChosenColumns {
  readonly amount: Column;
  readonly date?: Column;
  /** The month, quarter or half, where `date` holds only the year. */
  readonly partOfYear?: Column;
  readonly limit?: Column;
  readonly deductible?: Column;
  readonly claim?: Column;
  readonly valuation?: Column;
  readonly filter?: Column;
}

function findClaim(columns: readonly Column[]): Column {
  const candidates = columns.filter((column) => says(column, 'claimId'));
  if (candidates.length === 1) return candidates[0];
  throw new ModelError(
    '/claimColumn',
    `\`combine\` needs \`claimColumn\`, to tell which rows are one claim. The file has ${withExamples(present(columns))}.`,
  );
}

function checkOptionPairs({ filterColumn, filterValue, valuationColumn, claimColumn, combine }: ClaimsRequest): void {
  if ((filterColumn === undefined) !== (filterValue === undefined)) {
    throw new ModelError(
      filterColumn ? '/filterValue' : '/filterColumn',
      'Give both `filterColumn` and `filterValue`, or neither.',
    );
  }
  if (valuationColumn !== undefined && combine !== 'last') {
    throw new ModelError('/valuationColumn', '`valuationColumn` goes with `combine` set to last.');
  }
  if (combine && isNone(claimColumn)) {
    throw new ModelError('/claimColumn', '`combine` needs a column that tells which rows are one claim.');
  }
}

const isNone = (name: string | undefined): boolean => name?.toLowerCase() === 'none';

export function chooseColumns(layout: Layout, request: ClaimsRequest): ChosenColumns {
  checkOptionPairs(request);
  const { columns } = layout;
  const given = (field: keyof ClaimsRequest & `${string}Column`): Column | undefined =>
    request[field] === undefined ? undefined : namedColumn(columns, request[field], `/${field}`);
  const undated = isNone(request.dateColumn);
  const [limit, deductible] = [given('policyLimitColumn'), given('deductibleColumn')];
  const [valuation, filter] = [given('valuationColumn'), given('filterColumn')];
  const namedDate = undated ? undefined : given('dateColumn');
  const namedClaim = isNone(request.claimColumn) ? undefined : given('claimColumn');
  const rest = columns.filter((column) => ![limit, deductible, valuation, namedDate, namedClaim].includes(column));
  const amount =
    given('amountColumn') ??
    findAmount(
      rest.filter((column) => column !== filter),
      layout,
    );
  if (!rest.includes(amount)) {
    throw new ModelError(
      '/amountColumn',
      `${columnName(amount)} is named twice. The amounts need a column to themselves.`,
    );
  }
  const others = rest.filter((column) => column !== amount);
  const claim = namedClaim ?? (request.combine && findClaim(others));
  const date = undated ? undefined : (namedDate ?? findDate(others, claim !== undefined));
  return {
    amount,
    date,
    partOfYear: date && findPartOfYear(date, others),
    limit,
    deductible,
    claim,
    valuation,
    filter,
  };
}

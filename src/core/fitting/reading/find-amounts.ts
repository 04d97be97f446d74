import { ModelError } from '../../model-error.js';
import { isCounter, looksLikeYears, present, roughNumber, withExamples } from './columns.js';
import { type Role, says } from './headings.js';
import type { Column, Layout } from './layout.js';
import { words } from './table.js';

function namesMoney({ role, heading }: Column): boolean {
  return (
    (role === 'maybe-amount' || role === 'likely-amount') && /loss|damage|total|gross|\bnet\b/.test(words(heading))
  );
}

/** The columns of the first of the roles that any has. */
function bestByRole(columns: readonly Column[], roles: readonly Role[]): Column[] {
  return roles.map((role) => columns.filter((column) => column.role === role)).find(({ length }) => length > 0) ?? [];
}

/** "Value" is the amount beside "Charge", though not beside "Claim charge"; a bare "Claim" may be a number. */
function loneVagueAmount(columns: readonly Column[]): Column[] | undefined {
  const vague = columns.filter(({ role }) => role === 'maybe-amount');
  const outranked = columns.some(
    ({ role, heading }) => role === 'likely-amount' && /claim|schade|sinistr/i.test(heading),
  );
  return vague.length === 1 && !outranked && !/^(claim|sinistre)$/.test(words(vague[0].heading)) ? vague : undefined;
}

/** The columns that may hold the amounts, all equally likely. */
export function amountCandidates(columns: readonly Column[]): Column[] {
  const numeric = columns.filter(({ kind }) => kind === 'number');
  const measured = numeric.filter((column) => column.role === 'amount' || namesMoney(column) || !isCounter(column));
  // A bare "Claim" beside "Paid" is the claim's number, but "Gross loss" is as likely to be meant as "Paid".
  const named = measured.filter((column) => column.role === 'amount' || namesMoney(column));
  if (named.length > 0) return named;
  const unlikeYears = measured.filter((column) => !looksLikeYears(column));
  const best =
    loneVagueAmount(measured) ??
    bestByRole(unlikeYears.length > 0 ? unlikeYears : measured, ['likely-amount', 'maybe-amount', 'unknown']);
  // Rather than fall back on a doubtful column, say that the named one cannot be read.
  const unreadable = columns.some(({ role, kind }) => role === 'amount' && kind !== 'number' && kind !== 'date');
  if (unreadable && best[0]?.role === 'unknown') return [];
  const alone =
    present(columns).length === 1 && ['likely-amount', 'maybe-amount', 'unknown'].includes(numeric[0]?.role);
  return alone ? numeric : best;
}

/** What has been paid so far understates an open claim, so it is never taken silently over the whole cost. */
function incurredBeside(paid: Column, columns: readonly Column[], { firstRows }: Layout): Column[] {
  if (!says(paid, 'paid')) return [];
  return columns.filter((column) => {
    if (column === paid || column.kind !== 'number' || !says(column, 'incurred')) return false;
    const excess = firstRows.map(({ cells }) => roughNumber(cells[column.index]) - roughNumber(cells[paid.index]));
    return excess.some((each) => each > 0) && excess.filter((each) => each < 0).length <= 0.1 * excess.length;
  });
}

export function findAmount(columns: readonly Column[], layout: Layout): Column {
  const candidates = amountCandidates(columns);
  if (candidates.length === 1) candidates.push(...incurredBeside(candidates[0], columns, layout));
  if (candidates.length === 1) return candidates[0];
  const advice = candidates.some((column) => says(column, 'paid'))
    ? ' What is paid so far understates open claims, so the incurred cost is the usual choice.'
    : '';
  throw new ModelError(
    '/amountColumn',
    candidates.length > 1
      ? `The claim amounts could be in ${withExamples(candidates)}. Set \`amountColumn\` to one of them.${advice}`
      : `No column clearly holds claim amounts. The file has ${withExamples(present(columns))}. Set \`amountColumn\`.`,
  );
}

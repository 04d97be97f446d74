import { sum } from '../../test/references/numerics.js';

/** What each side of a 95% interval may miss: 2.5%, and a little for intervals that are only asymptotic. */
const MAX_SIDE_RATE = 0.03;
/** Simulations that stop within this many paths are also counted apart. */
const FEW_PATHS = 2500;

const callsOf = (results) => results.flatMap(({ calls, ...model }) => calls.map((call) => ({ ...model, ...call })));
const isIndependent = ({ reference }) => reference !== 'self';
const isRated = (check) => isIndependent(check) && check.isSampled && check.isSharp;
const isMiss = (check) => check.isFalse || (check.side !== undefined && check.isSharp);
const methodOf = ({ method, interval }) => (interval.paths <= FEW_PATHS ? `${method}, few paths` : method);
const percent = (part, whole) => (whole ? `${((100 * part) / whole).toFixed(1)}%` : '');
const onSide = (checks, side) => checks.filter((check) => check.side === side).length;

/** For each call with a fault or a miss: what it was, how to replay it, and the request. */
export function findings({ seed, kind, operation, calls }, { withChance = true } = {}) {
  return calls.flatMap(({ fault, checks, request, converged }) => {
    const misses = checks.filter((check) => (withChance ? isMiss(check) : check.isFalse));
    if (!fault && misses.length === 0) return [];
    const label = fault ? 'FAULT' : misses.some(({ isFalse }) => isFalse) ? 'FALSE' : 'outside';
    const lines = misses.map(
      ({ side, coordinates, method, interval, reference, bounds }) =>
        `${side} at ${JSON.stringify(coordinates)}: ${method} [${interval.lower}, ${interval.upper}], ${reference} ${JSON.stringify(bounds)}`,
    );
    const title = `${label} --kind ${kind} --seed ${seed} ${operation}${converged === false ? ' (unconverged)' : ''}`;
    return [[title, ...(fault ? [fault] : []), ...lines, JSON.stringify(request)].join('\n  ')];
  });
}

function checkColumns(checks) {
  const deterministic = checks.filter((check) => isIndependent(check) && !check.isSampled && check.isSharp);
  const [rated, self] = [checks.filter(isRated), checks.filter((check) => !isIndependent(check))];
  const falseOnes = (isSampled) =>
    checks.filter((check) => isIndependent(check) && check.isFalse && check.isSampled === isSampled);
  return {
    Deterministic: deterministic.length,
    Missed: falseOnes(false).length,
    Simulated: rated.length,
    Low: percent(onSide(rated, 'low'), rated.length),
    High: percent(onSide(rated, 'high'), rated.length),
    Gross: falseOnes(true).length,
    Coarse: checks.filter((check) => isIndependent(check) && !check.isSharp).length,
    Self: self.length,
    'Self missed': self.filter(({ isFalse }) => isFalse).length,
  };
}

function modelColumns(results) {
  const calls = callsOf(results);
  const slowest = calls.reduce((a, b) => (b.milliseconds > a.milliseconds ? b : a));
  const times = calls.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  return {
    Models: results.length,
    Refused: calls.filter(({ refusal }) => refusal).length,
    Faults: calls.filter(({ fault }) => fault).length,
    Unconverged: percent(calls.filter(({ converged }) => converged === false).length, calls.length),
    ...checkColumns(calls.flatMap(({ checks }) => checks)),
    'Median ms': Math.round(times[times.length >> 1]),
    'Slowest ms (seed)': `${Math.round(slowest.milliseconds)} (${slowest.seed})`,
    'CPU s': Math.round(sum(results, ({ milliseconds }) => milliseconds) / 1000),
  };
}

/** A Markdown table with a row for each value of `keyOf`, and one for all. */
function table(title, items, keyOf, columnsOf) {
  if (items.length === 0) return '';
  const keys = [...new Set(items.map(keyOf))].sort();
  const rows = [...keys.map((key) => [key, items.filter((item) => keyOf(item) === key)]), ['All', items]].map(
    ([key, group]) => ({ [title]: key, ...columnsOf(group) }),
  );
  const cells = [Object.keys(rows[0]), Object.keys(rows[0]).map(() => '-'), ...rows.map(Object.values)];
  const padded = (cell, column) => String(cell).padEnd(Math.max(...cells.map((row) => String(row[column]).length)));
  return cells.map((row) => `| ${row.map(padded).join(' | ')} |`).join('\n');
}

export function report(results) {
  const calls = callsOf(results);
  const checks = calls.flatMap((call) => call.checks);
  const rows = calls.flatMap(({ operation, methods }) => methods.map((method) => `${operation} ${method}`));
  return [
    table(
      'Route',
      results,
      ({ operation }) => operation.replace(/^(capital|loading|retention)\/.*/, '$1'),
      modelColumns,
    ),
    table('Kind', results, ({ kind }) => kind, modelColumns),
    table('Method', checks, methodOf, checkColumns),
    table('Reference', checks, ({ reference }) => reference, checkColumns),
    table(
      'Route and method',
      rows,
      (row) => row,
      (group) => ({ Rows: group.length }),
    ),
  ].join('\n\n');
}

/**
 * The sides that are missed more often than they may be, by three standard errors, in all or for one method. The rows
 * of one call share their paths and miss together, so the error is at least that of whole calls.
 */
export function sidesMissedTooOften(results) {
  const calls = callsOf(results).map(({ checks }) => checks.filter(isRated));
  return ['all methods', ...new Set(calls.flat().map(methodOf))].flatMap((name, at) => {
    const groups = calls.map((checks) => checks.filter((check) => at === 0 || methodOf(check) === name));
    const isTooOften = (side) => {
      const excesses = groups.map((checks) => onSide(checks, side) - MAX_SIDE_RATE * checks.length);
      const variance = Math.max(
        sum(excesses, (excess) => excess ** 2),
        MAX_SIDE_RATE * groups.flat().length,
      );
      return sum(excesses) > 3 * Math.sqrt(variance);
    };
    return ['low', 'high'].filter(isTooOften).map((side) => `${side}, ${name}`);
  });
}

import { localContext } from '#core/context';
import { operations } from '#core/operations';

export function run(name, request, context = localContext()) {
  return operations.find((operation) => operation.name === name).run(request, context);
}

export const exponential = (rate = 1) => ({ type: 'exponential', rate });
export const lomax = (shape = 2.5, scale = 1.5) => ({ type: 'lomax', shape, scale });
export const constant = (value) => ({ type: 'constant', value });
export const poisson = (rate = 1) => ({ type: 'poisson', rate });
export const loaded = (loading) => ({ type: 'loading', loading });
export const steady = (rate) => ({ type: 'constant', rate });

export function insurer(claims, premium = loaded(0.1), rest = {}) {
  return { claims, arrivals: poisson(), premium, ...rest };
}

export const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** Ultimate ruin with Poisson arrivals and exponential claims. */
export function exponentialRuin(surplus, loading, mean = 1) {
  return loading > 0 ? Math.exp((-loading * surplus) / (1 + loading) / mean) / (1 + loading) : 1;
}

export function near(t, got, want, relative, label = '') {
  t.ok(Math.abs(got - want) <= relative * Math.abs(want), `${label} ${got} is within ${relative} of ${want}`);
}

export function holds(t, { lower, upper }, want, label = '') {
  const slack = 1e-12 * Math.abs(want);
  t.ok(lower - slack <= want && want <= (upper ?? Infinity) + slack, `${label} [${lower}, ${upper}] holds ${want}`);
}

/** The row's field is within the tolerance of the truth, in an interval that holds it and is narrow enough. */
export function solves(t, row, field, want, tolerance = 1e-4) {
  const interval = row[`${field}Interval`];
  near(t, row[field], want, tolerance, field);
  holds(t, interval, want, field);
  t.ok(interval.upper - interval.lower <= 2 * tolerance * Math.abs(row[field]), `${field} has a narrow interval`);
}

/** A simulated value is within four of its standard errors of the truth. */
export function agrees(t, value, { kind, standardError }, want) {
  t.equal(kind, 'confidence');
  t.ok(Math.abs(value - want) <= 4 * standardError, `${value} ± ${standardError} agrees with ${want}`);
}

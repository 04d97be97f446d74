import { localContext } from '#core/context';
import { operations } from '#core/operations';

export const poisson = (rate) => ({ type: 'poisson', rate });
export const mixed = (rate, cv, period) => ({ type: 'mixed-poisson', rate, cv, ...(period && { period }) });
export const gamma = (shape, rate = 1) => ({ type: 'gamma', shape, rate });
export const sums = (values, weights) => ({ type: 'empirical', values, ...(weights && { weights }) });
export const lomax = (shape) => ({ type: 'lomax', shape, scale: 1 });

const premium = { type: 'constant', rate: 10 };
export const model = (claims, arrivals, more) => ({ model: { claims, arrivals, premium, ...more } });
export const portfolio = (lines, more) => ({
  portfolio: {
    lines: lines.map(([claims, arrivals], i) => ({ name: `line ${i}`, claims, arrivals, premium })),
    ...more,
  },
});

const run = (name, request, work) =>
  operations.find((each) => each.name === `aggregate/${name}`).run({ horizon: [1], ...request }, localContext(work));
export const quantiles = (insurer, level, more, work) => run('quantiles', { ...insurer, level, ...more }, work);
export const exceedance = (insurer, amount, more, work) => run('exceedance', { ...insurer, amount, ...more }, work);

export function close(t, found, wanted, relative, name) {
  t.ok(Math.abs(found - wanted) <= relative * Math.abs(wanted), `${name}: ${found} is ${wanted}`);
}

/** The interval meets bounds on the truth. */
export function holds(t, { lower, upper }, truth, name) {
  t.ok(
    lower <= truth.upper && (upper ?? Infinity) >= truth.lower,
    `${name}: [${lower}, ${upper}] meets [${truth.lower}, ${truth.upper}]`,
  );
}

export const within = (value, relative) => ({ lower: value * (1 - relative), upper: value * (1 + relative) });

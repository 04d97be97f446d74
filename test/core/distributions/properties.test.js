import t from 'tap';
import { expectation } from '#core/distributions/expectation';
import { integrate } from '#core/math/quadrature';
import { Comparisons, laws } from './laws.js';

const TAILS = [1 - 1e-9, 0.99, 0.7, 0.3, 1e-2, 1e-6, 1e-20, 1e-200];

function forEveryLaw(title, check) {
  t.test(title, async (t) => {
    const failures = laws.flatMap(([name, law]) => {
      const compare = new Comparisons();
      check(law, compare);
      return compare.failures.map((failure) => `${name} ${failure}`);
    });
    t.same(failures, []);
  });
}

/** Points across the law that doubles can tell from the ends of its support. */
function pointsOf(law) {
  const isClear = (x) => x > 1e-280 && x < 1e280 && x > law.min * (1 + 1e-6) && x < law.max * (1 - 1e-6);
  return TAILS.map((q) => law.tailQuantile(q)).filter(isClear);
}

/** By how much the tail at x magnifies a rounding of x. No method can do better. */
function conditioning(law, x) {
  return 1 + (x * law.density(x)) / Math.min(law.tail(x), law.cdf(x)) || 1;
}

forEveryLaw('every function is in range and monotone, from 0 to Infinity', (law, compare) => {
  const powers = Array.from({ length: 61 }, (_, i) => 10 ** (10 * i - 300));
  const ends = [0, Number.MIN_VALUE, law.min, law.max, ...law.kinks, Number.MAX_VALUE, Infinity];
  const xs = [...ends, ...powers, ...pointsOf(law)].sort((a, b) => a - b);
  for (const [i, x] of xs.entries()) {
    const before = xs[Math.max(0, i - 1)];
    compare.holds(`tail(${x})`, law.tail(x) >= 0 && law.tail(x) <= Math.min(1, law.tail(before) * (1 + 1e-13)));
    compare.holds(`logTail(${x})`, law.logTail(x) <= law.logTail(before) * (1 - 1e-13));
    compare.holds(`density(${x})`, law.density(x) >= 0);
    compare.holds(`limitedMean(${x})`, law.limitedMean(x) >= law.limitedMean(before) * (1 - 1e-13));
    compare.holds(`stopLoss(${x})`, law.stopLoss(x) >= 0 && law.stopLoss(x) <= law.stopLoss(before) * (1 + 1e-13));
    compare.close(`tail + cdf at ${x}`, law.tail(x) + law.cdf(x), 1, 1e-12 * conditioning(law, x));
    compare.close(`exp(logTail(${x}))`, Math.exp(law.logTail(x)), law.tail(x), 1e-12);
    compare.close(
      `the two parts of the mean at ${x}`,
      law.limitedMean(x) + law.stopLoss(x),
      law.mean,
      1e-13 + 1e-15 * conditioning(law, x),
    );
  }
  compare.holds('the ends', law.quantile(0) === law.min && law.tailQuantile(0) === law.max && law.tail(law.max) === 0);
  compare.holds('logMgf(0)', law.logMgf(0) === 0);
});

forEveryLaw('quantiles are the least values that reach their probability', (law, compare) => {
  for (const level of [1e-200, 1e-30, 1e-8, 0.01, 0.25, 0.5, 0.9]) {
    const around = (x) => [x * (1 - 1e-12) - 1e-300, x * (1 + 1e-12) + 1e-300];
    const [below, above] = around(law.quantile(level));
    compare.holds(`quantile(${level})`, law.cdf(below) <= level * (1 + 1e-12) && law.cdf(above) >= level * (1 - 1e-12));
    const [less, more] = around(Math.min(law.tailQuantile(level), Number.MAX_VALUE));
    compare.holds(
      `tailQuantile(${level})`,
      law.tail(less) >= level * (1 - 1e-12) && law.tail(more) <= level * (1 + 1e-12),
    );
  }
});

forEveryLaw('density, tail, limited mean and stop loss are integrals of one another', (law, compare) => {
  const xs = pointsOf(law);
  for (let i = 1; i < xs.length; i++) {
    const [from, to] = [xs[i - 1], xs[i]];
    const isInside = (x) => x > from && x <= to;
    const marks = [from, ...law.kinks.filter(isInside), ...law.atoms.values.filter(isInside), to].sort((a, b) => a - b);
    const octaves = Array.from({ length: Math.log2(to) - Math.log2(from) }, (_, k) => from * 2 ** k);
    const edges = [...marks, ...octaves].sort((a, b) => a - b);
    const tolerance = 1e-12 + 1e-14 * conditioning(law, from);
    const area = integrate((x) => law.tail(x), edges, 1e-12);
    const jumps = law.atoms.probabilities.reduce((sum, p, k) => sum + (isInside(law.atoms.values[k]) ? p : 0), 0);
    const mass = jumps + integrate((x) => law.density(x), edges, 1e-12);
    if (law.density(to) > 1e-300) compare.close(`tail(${from})`, law.tail(from), law.tail(to) + mass, tolerance);
    compare.close(`limitedMean(${to})`, law.limitedMean(to), law.limitedMean(from) + area, tolerance);
    compare.close(`stopLoss(${from})`, law.stopLoss(from), law.stopLoss(to) + area, tolerance);
  }
});

forEveryLaw('expectations agree with the closed forms', (law, compare) => {
  const total = expectation(law, () => 1);
  compare.close('total probability', total, 1, 1e-12);
  for (const x of pointsOf(law)) {
    const limited = expectation(law, (y) => Math.min(x, y), { breaks: [x] });
    compare.close(`E min(X, ${x})`, limited, law.limitedMean(x), 1e-12);
  }
  for (const order of [1, 2, 3]) {
    if (order >= law.tailIndex) compare.holds(`moment ${order} is infinite`, law.moment(order) === Infinity);
    else if (order < 0.9 * law.tailIndex) {
      const moment = expectation(law, (x) => Math.min(x ** order, 1e300));
      compare.close(`moment ${order}`, law.moment(order), moment, 1e-12);
    }
  }
});

/** Tilts from next to nothing up to very strong ones, in the law's own unit. */
function tiltsOf(law) {
  const unit = 1 / (law.tailQuantile(0.01) || 1);
  const upward =
    law.mgfLimit < Infinity ? [1e-12, 0.3, 0.9].map((share) => share * law.mgfLimit) : [1e-12 * unit, unit];
  return [-200 * unit, -3 * unit, -1e-12 * unit, ...upward.filter((s) => s > 0)];
}

forEveryLaw('the generating function and its slope are the expectations that define them', (law, compare) => {
  for (const s of tiltsOf(law)) {
    const logMgf = law.logMgf(s);
    if (Math.abs(logMgf) > 100 || s * law.tailQuantile(1e-305) > 600) continue;
    const change = expectation(law, (x) => Math.expm1(s * x));
    const mgf = expectation(law, (x) => Math.exp(s * x));
    compare.close(`logMgf(${s})`, logMgf, change > -0.5 ? Math.log1p(change) : Math.log(mgf), 1e-12);
    compare.close(`tiltedMean(${s})`, law.tiltedMean(s), expectation(law, (x) => x * Math.exp(s * x)) / mgf, 1e-12);
  }
});

forEveryLaw('the generating function is convex out to extreme tilts, and infinite past its limit', (law, compare) => {
  const unit = 1 / (law.tailQuantile(0.01) || 1);
  const near = law.mgfLimit < Infinity ? [0.98, 0.995, 1 - 1e-6].map((share) => share * law.mgfLimit) : [30 * unit];
  const tilts = [-1e12 * unit, -1e6 * unit, ...tiltsOf(law), ...near.filter((s) => s > 0)];
  for (let i = 1; i < tilts.length; i++) {
    const [from, to] = [tilts[i - 1], tilts[i]];
    const slope = (law.logMgf(to) - law.logMgf(from)) / (to - from);
    const isBetween = slope >= law.tiltedMean(from) * (1 - 1e-3) && slope <= law.tiltedMean(to) * (1 + 1e-3);
    compare.holds(`slope from ${from} to ${to}`, isBetween);
  }
  if (law.mgfLimit < Infinity) {
    compare.holds('at the limit', law.logMgf(law.mgfLimit) >= law.logMgf(law.mgfLimit * (1 - 1e-6)));
    compare.holds('past the limit', law.logMgf(law.mgfLimit * 1.001 + 1e-300) === Infinity);
  }
});

// The aggregate under every kind of shared and own factors, against closed-form moments and a plain simulation.
// Usage: node bench/audit/aggregate-factors.js [paths] [seed]
import { localContext } from '#core/context';
import { factorMoments, simulateFactors } from '../../test/references/factor-portfolio.js';
import { sum } from '../../test/references/numerics.js';
import { operationNamed } from '../timing.js';

const [paths = 200_000, seed = 1] = process.argv.slice(2).map(Number);
const [NONE, ONCE] = ['none', 'once'];
const SHARED = [NONE, ONCE, 1, 0.7];
const OWN = [
  [NONE, NONE, NONE],
  [ONCE, ONCE, ONCE],
  [1, 0.5, NONE],
  [ONCE, NONE, 1],
  [ONCE, ONCE, 0.5],
  [2, 2, NONE],
  [0.8, 1.5, ONCE],
];
const LEVEL = 0.95;
/** About 400 scores pass this once in 400 runs. */
const MAX_SCORE = 4.5;

const factor = (period, cv) => (period === ONCE ? { cv } : { cv, period });

function portfolioOf(shared, own, interestForce) {
  const lines = own.map((period, i) => ({
    name: `line ${i}`,
    claims: { type: 'gamma', shape: 2 + i, rate: 1 },
    arrivals:
      period === NONE
        ? { type: 'poisson', rate: 3 - i / 2 }
        : { type: 'mixed-poisson', rate: 3 - i / 2, ...factor(period, 0.3 + i / 10) },
    premium: { type: 'loading', loading: 0.1 },
  }));
  return { lines, interestForce, ...(shared !== NONE && { sharedFactor: factor(shared, 0.4) }) };
}

function check(portfolio, horizon, caseSeed) {
  const context = localContext();
  const run = (name, request, given = localContext()) =>
    operationNamed(`aggregate/${name}`).run({ portfolio, horizon: [horizon], ...request }, given);
  const risk = run('quantiles', { level: [LEVEL] }, context);
  const [{ mean, standardDeviation, valueAtRisk, lines }] = risk.results;
  const tail = run('exceedance', { amount: [mean, 1.8 * mean] });
  const figures = [
    ...tail.results.flatMap(({ amount, probability, stopLoss }) => [
      [probability, (total) => Number(total > amount)],
      [stopLoss, (total) => Math.max(0, total - amount)],
    ]),
    [1 - LEVEL, (total) => Number(total > valueAtRisk)],
    // Less its own value, a contribution's mean over the tail is 0, and far less noisy.
    ...lines.map(({ contribution }, i) => [0, (total, parts) => (total > valueAtRisk ? parts[i] - contribution : 0)]),
  ].map(([value, of]) => ({ value, of, first: 0, second: 0 }));
  simulateFactors(portfolio, horizon, paths, caseSeed, (parts) => {
    const total = sum(parts, (part) => part);
    for (const figure of figures) {
      const x = figure.of(total, parts);
      figure.first += x / paths;
      figure.second += (x * x) / paths;
    }
  });
  const truth = factorMoments(portfolio, horizon);
  return {
    converged: risk.converged && tail.converged,
    work: context.work.limit - context.work.remaining,
    moments: Math.max(Math.abs(mean / truth.mean - 1), Math.abs(standardDeviation ** 2 / truth.variance - 1)),
    scores: figures.map(({ value, first, second }) => (first - value) / Math.sqrt((second - first ** 2) / paths)),
  };
}

const all = [];
for (const shared of SHARED) {
  for (const own of OWN) {
    for (const interestForce of [0, 0.15]) {
      const horizon = all.length % 3 ? 2.5 : 3;
      const found = check(portfolioOf(shared, own, interestForce), horizon, 1000 * seed + all.length);
      const score = Math.max(...found.scores.map(Math.abs));
      all.push(found);
      if (!(score < MAX_SCORE && found.moments < 1e-9)) process.exitCode = 1;
      console.log(
        `shared ${shared}; own ${own}; interest ${interestForce}; horizon ${horizon}: moments off by`,
        `${found.moments.toExponential(0)}, largest score ${score.toFixed(1)}, work ${found.work.toExponential(0)}`,
        found.converged ? '' : 'NOT CONVERGED',
      );
    }
  }
}
const scores = all.flatMap((each) => each.scores);
console.log(`${scores.length} scores, root mean square ${Math.sqrt(sum(scores, (z) => z * z) / scores.length)}`);

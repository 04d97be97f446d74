import t from 'tap';
import { createDistribution } from '#core/distributions/create';
import { sizePosteriorOf } from '#core/fitting/posterior/claim-sizes';
import { countPosterior } from '#core/fitting/posterior/count-posterior';
import { lifeTable, tableLogLikelihood } from '#core/fitting/posterior/life-table';
import { TAIL_FAMILIES } from '#core/fitting/posterior/tail-families';
import { REMOTENESS, weightedQuantile } from '#core/fitting/posterior/tail-posterior';
import { readClaims } from '#core/fitting/read-claims';
import { drawFrom, history, LOGNORMAL } from '../assessment/support.js';
import { fit, near } from './support.js';

t.test('each tail is the distribution that it names, and the life table has its likelihood', async (t) => {
  const amounts = drawFrom(LOGNORMAL, 2000);
  const claims = readClaims({
    amounts,
    deductibles: amounts.map((_, i) => 3000 * (i % 4)),
    policyLimits: amounts.map((_, i) => (i % 3 ? null : 30_000)),
  });
  const threshold = 4000;
  const table = lifeTable(claims, threshold, Infinity);
  for (const family of TAIL_FAMILIES) {
    const law = family.law(family.name === 'weibull' ? -0.6 : 0.25, 0.8);
    const loss = createDistribution(law.spec(threshold), '');
    near(t, (threshold * loss.density(threshold)) / loss.tail(threshold), 0.8, 1e-8, `${family.name}: index`);
    near(t, loss.tail(threshold * Math.exp(law.reach(7))) / loss.tail(threshold), Math.exp(-7), 1e-8, 'reach');
    let exact = 0;
    claims.amounts.forEach((x, i) => {
      if (x <= threshold) return;
      exact += x < claims.limits[i] ? Math.log(x * loss.density(x)) : loss.logTail(x);
      exact -= loss.logTail(Math.max(threshold, claims.thresholds[i]));
    });
    near(t, tableLogLikelihood(table, law), exact, 0.01, 'log-likelihood');
  }
});

t.test('the 90% range of the remote loss holds the truth in most histories', async (t) => {
  const truths = [LOGNORMAL, { type: 'lomax', shape: 2, scale: 1 }, { type: 'weibull', shape: 0.6, scale: 1 }];
  const outcomes = Array.from({ length: 30 }, (_, seed) => {
    const spec = truths[seed % truths.length];
    const { tails, central } = sizePosteriorOf(readClaims({ amounts: drawFrom(spec, 1000, seed) }));
    const truth = createDistribution(spec, '').tailQuantile(1 / (REMOTENESS * 1000));
    const [lower, upper] = [0.05, 0.95].map((level) => weightedQuantile(tails, level).remoteLoss);
    return { holds: lower < truth && truth < upper, isClose: Math.abs(Math.log(central.remoteLoss / truth)) < 0.7 };
  });
  t.ok(outcomes.filter(({ holds }) => holds).length >= 24);
  t.ok(outcomes.filter(({ isClose }) => isClose).length >= 22);
});

t.test('a splice is short, and keeps the mean of the claims below its threshold', async (t) => {
  const amounts = drawFrom(LOGNORMAL, 20_000);
  const { splice, central } = sizePosteriorOf(readClaims({ amounts }));
  const { body, threshold } = splice(central);
  const below = amounts.filter((amount) => amount <= threshold);
  near(t, createDistribution(body, '').mean, below.reduce((a, b) => a + b) / below.length, 1e-10, 'mean');
  t.ok(body.components.length < 20);
});

t.test('rounding makes no tariffs, and inflation hides none', async (t) => {
  const claims = history([200, 200, 200]);
  const tariffsOf = (request) => sizePosteriorOf(readClaims({ ...claims, ...request })).ties.tariffs;
  t.strictSame(tariffsOf({ amounts: claims.amounts.map((amount) => 500 * Math.ceil(amount / 500)) }), []);
  const amounts = claims.amounts.map((amount, i) => (i % 4 ? amount : 1204));
  t.strictSame(tariffsOf({ amounts, inflation: 0.05 }), [{ amount: 1204, count: 150 }]);
});

t.test('the counts give a cv beyond Poisson, but not for growth or for changes of volume', async (t) => {
  const bestOf = (counts, options) => countPosterior(readClaims({ ...history(counts), ...options })).best;
  const steady = bestOf([395, 420, 380, 410, 398, 401]);
  t.match(steady, { isSteady: true, cv: 0 });
  near(t, steady.deviation, 2404 ** -0.5, 0.1, 'the error of a Poisson rate');
  // The moment estimate is 0.2.
  const varying = [480, 310, 395, 520, 330, 410, 300, 470, 350, 440];
  near(t, bestOf(varying).cv, 0.19, 0.15, 'cv');
  const exposure = Object.fromEntries(varying.map((count, i) => [2010 + i, count]));
  t.equal(bestOf(varying, { exposure }).cv, 0);
  t.match(bestOf([200, 220, 242, 266, 293, 322]), { isSteady: false, cv: 0 });

  const { model, arrivals } = fit({ ...history(varying), families: ['exponential'] });
  t.strictSame([model.arrivals.type, arrivals.cv], ['poisson', bestOf(varying).cv]);
  t.notOk('cv' in fit({ amounts: [1, 2, 4], observedYears: 3 }).arrivals);
});

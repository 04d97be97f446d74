import fc from 'fast-check';
import t from 'tap';
import { resolveAdaptedPremiumModel } from '#core/adapted-premium/model';
import { mostLikelyRuin } from '#core/adapted-premium/most-likely-ruin';
import { summarizeAdaptedPremium } from '#core/adapted-premium/summary';
import { exponential, lomax, movingWindow, ruin, runningMean, weightedHistory } from './support.js';

const summary = (model) => summarizeAdaptedPremium(resolveAdaptedPremiumModel(model));
const isNear = (value, truth, error) => Math.abs(value / truth - 1) < error;
const inverseGaussian = { type: 'inverse-gaussian', mean: 1, shape: 1 };

t.test('(1.7) and Theorem 3: both coefficients match roots found in mpmath', async (t) => {
  t.ok(isNear(summary(runningMean(exponential)).fixedPremiumAdjustmentCoefficient, 1 / 6, 1e-13));
  for (const [claims, loading, truth] of [
    [exponential, 0.2, 0.190934282286871],
    [exponential, 3, 0.948953803452915],
    [{ type: 'uniform', min: 0, max: 2 }, 0.5, 0.59709807349946],
    [inverseGaussian, 0.3, 0.278249551570773],
  ]) {
    t.ok(
      isNear(summary(runningMean(claims, loading)).adjustmentCoefficient, truth, 1e-10),
      `${claims.type} at ${loading}`,
    );
  }
});

t.test('Theorem 3: without a root the coefficient is the limit of the m.g.f., or none', async (t) => {
  t.match(summary(runningMean(inverseGaussian, 5)), {
    adjustmentCoefficient: 0.5,
    fixedPremiumAdjustmentCoefficient: null,
  });
  t.equal(summary(runningMean(lomax(3))).adjustmentCoefficient, null);
  t.equal(summary(runningMean(exponential, 0)).adjustmentCoefficient, null);
});

t.test('Theorem 4: γ ≥ γ*, with equality for constant claims', async (t) => {
  const positive = (min, max) => fc.double({ min, max, noNaN: true });
  const claims = fc.oneof(
    fc.record({ type: fc.constant('gamma'), shape: positive(0.1, 50), rate: positive(1e-6, 1e6) }),
    fc.record({ type: fc.constant('uniform'), min: positive(0, 1), max: positive(1.5, 100) }),
    fc.record({
      type: fc.constant('empirical'),
      values: fc.uniqueArray(fc.integer({ min: 1, max: 50 }), { minLength: 2 }),
    }),
  );
  fc.assert(
    fc.property(claims, positive(0.01, 5), (law, loading) => {
      const { adjustmentCoefficient, fixedPremiumAdjustmentCoefficient } = summary(runningMean(law, loading));
      return adjustmentCoefficient > fixedPremiumAdjustmentCoefficient;
    }),
    { seed: 1, numRuns: 40 },
  );
  for (const loading of [0.01, 0.3, 20]) {
    const both = summary(runningMean({ type: 'constant', value: 7 }, loading));
    t.ok(isNear(both.adjustmentCoefficient, both.fixedPremiumAdjustmentCoefficient, 1e-11));
  }
});

t.test('Proposition 1 and Remark 1: the expansions miss by the third order in the loading', async (t) => {
  const [coarse, fine] = [2e-3, 1e-3].map((loading) =>
    summary(runningMean({ type: 'gamma', shape: 2, rate: 5 }, loading)),
  );
  for (const field of ['adjustmentCoefficient', 'fixedPremiumAdjustmentCoefficient']) {
    const miss = (each) => each[field] - each.smallLoading[field];
    t.ok(isNear(miss(coarse) / miss(fine), 8, 0.02), field);
  }
});

t.test('Theorem 5: a short memory attains the limit of the m.g.f.', async (t) => {
  const gamma = { type: 'gamma', shape: 2, rate: 3 };
  t.equal(summary(weightedHistory(gamma, 0.1, [0.5, 0.5])).adjustmentCoefficient, 3);
  t.equal(summary(movingWindow(gamma, 0.1, 2)).adjustmentCoefficient, 3);
  t.equal(summary(weightedHistory(inverseGaussian)).adjustmentCoefficient, 0.5);
  t.equal(summary(weightedHistory({ type: 'weibull', shape: 2, scale: 1 })).adjustmentCoefficient, null);
});

t.test('(2.1): the probability falls at the rate of the coefficient', async (t) => {
  for (const [model, surplus] of [
    [runningMean(exponential, 0.5), [40, 80]],
    [weightedHistory(exponential, 0.2, [0.5, 0.5]), [100, 200]],
  ]) {
    const [near, far] = ruin({ model, surplus, tolerance: 0.05 }).results.map(
      ({ approximations }) => approximations[0],
    );
    t.equal(near.name, 'asmussen-exponent');
    t.ok(isNear(near.ratio, far.ratio, 0.15), model.type);
  }
});

t.test(
  'section 2.2: claims start mild, pass their usual level at the switchover, and use up the surplus',
  async (t) => {
    for (const loading of [0.2, 3]) {
      const model = resolveAdaptedPremiumModel(runningMean(exponential, loading, 4));
      const exponent = summarizeAdaptedPremium(model).adjustmentCoefficient;
      const { ruinTime, switchoverTime, stages } = mostLikelyRuin(model)({
        surplus: 100,
        horizon: Infinity,
      }).mostLikelyRuin;
      const weight = (share) => 1 + (1 + loading) * Math.log(share);
      for (const { time, claimRate, meanClaim } of stages) {
        const growth = 1 / (1 - exponent * weight(time / ruinTime));
        t.ok(isNear(claimRate, 4 * growth, 1e-9) && isNear(meanClaim, growth, 1e-9));
        t.equal(claimRate > 4, time > switchoverTime);
      }
      const steps = 200_000;
      let loss = 0;
      for (let i = 0.5; i < steps; i++)
        loss += (4 * weight(i / steps) * (ruinTime / steps)) / (1 - exponent * weight(i / steps)) ** 2;
      t.ok(isNear(loss, 100, 1e-4), `${loss}`);
      t.same(mostLikelyRuin(model)({ surplus: 100, horizon: ruinTime / 2 }), {});
    }
  },
);

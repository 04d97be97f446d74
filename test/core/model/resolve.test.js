import t from 'tap';
import { resolveRiskModel } from '#core/model/resolve';
import { summarizeRiskModel } from '#core/model/summary';
import {
  constant,
  erlang,
  exponential,
  loading,
  lomax,
  model,
  poisson,
  rate,
  renewal,
  stepped,
} from '../ultimate/support.js';

const summary = (riskModel) => summarizeRiskModel(resolveRiskModel(riskModel));

t.test('a model that makes no sense is refused at its field', async (t) => {
  const cases = [
    [
      { ...model(lomax(), poisson(), rate(2)), reinsurance: { type: 'excess-of-loss', retention: 5e-324, loading: 0 } },
      '/model/reinsurance/retention',
      /too small/,
    ],
    [model(lomax(0.9), poisson(), loading(0.1)), '/model/premium', /mean claim is infinite/],
    [model(lomax(), renewal(lomax(1)), loading(0.1)), '/model/premium', /mean wait/],
    [model(constant(1e200), poisson(1e200), loading(0.1)), /^\/model/, /range|units|between/],
    [model(lomax(), renewal(constant(0)), rate(1)), '/model/arrivals/waiting', /Every wait is 0/],
    [model(lomax(), poisson(), stepped([1, 2])), '/model/premium/steps/0/from', /Start from 0/],
    [model(lomax(), poisson(), stepped([0, 2], [5, 1], [5, 3])), '/model/premium/steps/2/from', /rising order/],
  ];
  for (const [riskModel, pointer, message] of cases) t.throws(() => resolveRiskModel(riskModel), { pointer, message });
});

t.test('the summary states the model, with null for what does not exist', async (t) => {
  t.strictSame(summary(model(lomax(), poisson(100), loading(0.25))), {
    premiumRate: 125,
    loading: 0.25,
    meanClaim: 1,
    claimRate: 100,
    tail: 'regularly-varying',
    tailIndex: 2.5,
    adjustmentCoefficient: null,
  });
  t.has(summary(model(lomax(0.8), poisson(), rate(5), 0.2)), { loading: null, meanClaim: null, tailIndex: 0.8 });
});

t.test('the adjustment coefficient, against closed forms', async (t) => {
  const eta = 0.002;
  const payments = { type: 'compound-poisson', rate: 2, size: exponential(1.6) };
  const cases = [
    [model(exponential(1e-12), poisson(1e5), loading(eta)), (1e-12 * eta) / (1 + eta)],
    // Campana, section 2, with the square root moved to the denominator.
    [
      model(exponential(), renewal(erlang(2, 1)), loading(eta)),
      (8 * eta) / (1 + eta) / (3 - eta + Math.sqrt((3 - eta) ** 2 + 16 * eta)),
    ],
    // 1 / (1 - R) = 2 / (1.6 + R)
    [model(exponential(), poisson(), payments), 0.4 / 3],
  ];
  for (const [riskModel, value] of cases) t.ok(Math.abs(summary(riskModel).adjustmentCoefficient / value - 1) < 1e-11);
});

t.test('there is no adjustment coefficient', async (t) => {
  const models = [
    model({ type: 'lognormal', meanlog: 0, sdlog: 0.1 }, poisson(), loading(0.2)),
    model(exponential(), poisson(), loading(-0.1), 0.05),
    model({ type: 'inverse-gaussian', mean: 1, shape: 1 }, poisson(), loading(5)),
    model(constant(1), renewal(constant(1)), loading(0.1)),
  ];
  for (const riskModel of models) t.equal(summary(riskModel).adjustmentCoefficient, null);
});

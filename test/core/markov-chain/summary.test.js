import t from 'tap';
import {
  alternatingRates,
  constant,
  exponential,
  heavyModel,
  independentRates,
  lomax,
  oneRate,
  ruin,
  threeRates,
  withoutInterest,
} from './models.js';

const near = (t, got, want, relative) =>
  t.ok(Math.abs(got - want) <= relative * Math.abs(want), `${got} is near ${want}`);
const summaryOf = (model) => ruin({ model, surplus: [1], periods: [1] }).summary;
const hien = ({ approximations }) => approximations.find(({ name }) => name === 'hien');

t.test("Theorem 3.1: ψₙ over Hien's formula tends to 1", async (t) => {
  for (const periods of [[1], [20], undefined]) {
    const { results } = ruin({
      model: heavyModel,
      surplus: [1e2, 1e4, 1e6, 1e9],
      periods,
      initialState: 2,
      tolerance: 1e-7,
    });
    const gaps = results.map((row) => Math.abs(hien(row).ratio - 1));
    t.ok(gaps[0] > gaps[1] && gaps[1] > gaps[2] && gaps[3] < 1e-6, `gaps ${gaps}`);
  }
});

t.test('(3.7): the coefficients and their limit', async (t) => {
  const { results } = ruin({ model: heavyModel, surplus: [100], periods: [50], initialState: 0 });
  near(t, hien(results[0]).value, 0.0003953942718309891, 1e-9);
  // With one rate they are a geometric sum.
  const model = { claims: lomax, premium: constant(1.1), ...oneRate(0.05) };
  const { summary } = ruin({ model, surplus: [1], periods: [37, 2, 37] });
  const factor = 1.05 ** -2.5;
  t.same(
    summary.hienCoefficients.map(({ periods }) => periods),
    [2, 37],
  );
  near(t, summary.hienCoefficients[1].values[0], (factor * (1 - factor ** 37)) / (1 - factor), 1e-13);
  near(t, summary.hienLimit[0], factor / (1 - factor), 1e-13);

  const risky = ruin({ model: { ...model, ...independentRates(-0.3, 0.5) }, surplus: [1] });
  t.same(risky.summary.hienLimit, [null, null]);
  t.same(risky.results[0].approximations, []);
  t.equal(summaryOf({ ...model, claims: exponential }).hienCoefficients, null);
});

t.test('the stationary law, where it is unique', async (t) => {
  const { stationaryDistribution } = summaryOf(heavyModel);
  for (const [state, share] of [10, 19, 12].entries()) near(t, stationaryDistribution[state], share / 41, 1e-14);
  t.same(summaryOf({ ...heavyModel, ...alternatingRates(0.1, 0.2) }).stationaryDistribution, [0.5, 0.5]);
  t.same(
    summaryOf({
      ...heavyModel,
      rates: [0, 0.1],
      transition: [
        [0.5, 0.5],
        [0, 1],
      ],
    }).stationaryDistribution,
    [0, 1],
  );
  t.equal(
    summaryOf({
      ...heavyModel,
      rates: [0, 0.1],
      transition: [
        [1, 0],
        [0, 1],
      ],
    }).stationaryDistribution,
    null,
  );
});

t.test('negative rates turn a light tail into a power', async (t) => {
  // The mean of 1 / growth is (4/3 + 2/3) / 2 = 1.
  const model = { claims: exponential, premium: constant(2), ...independentRates(-0.25, 0.5) };
  const { summary, results } = ruin({ model, surplus: [1e6, 1e9], initialState: 0 });
  near(t, summary.powerLawExponent, 1, 1e-12);
  near(t, results[0].probability / results[1].probability, 1e3, 2e-2);
  t.equal(summary.adjustmentCoefficient, null);
  t.equal(summaryOf({ ...model, ...alternatingRates(-0.25, 0.5) }).powerLawExponent, null);
});

t.test("Lundberg's bound holds without negative rates", async (t) => {
  const model = { claims: exponential, premium: constant(1.1), ...threeRates, rates: [0, 0.01, 0.03] };
  const { summary, results } = ruin({ model, surplus: [0, 5, 20] });
  near(t, summary.adjustmentCoefficient, 1 - withoutInterest(1.1)({ surplus: 0 }), 1e-12);
  t.ok(results.every(({ approximations: [bound] }) => bound.name === 'lundberg-bound' && bound.ratio > 1));
});

t.test('certain ruin is recognised, and only that', async (t) => {
  const bounded = { type: 'uniform', min: 0, max: 1 };
  const noMean = (shape) => ({ type: 'lomax', shape, scale: 1 });
  for (const [name, claims, premium, chain, certain] of [
    ['shrinking returns', exponential, constant(2), independentRates(-0.3, 0.1), true],
    ['a mean log-return of zero', exponential, constant(2), independentRates(0.25, -0.2), true],
    ['returns that cancel in turn', exponential, constant(2), alternatingRates(0.25, -0.2), false],
    ['the same without a loading', exponential, constant(1), alternatingRates(0.25, -0.2), true],
    ['interest without a loading', exponential, constant(0.5), oneRate(0.01), false],
    ['shrinking returns, but the premium pays any claim', bounded, constant(2), oneRate(-0.3), false],
    ['no mean, with interest', noMean(0.5), constant(1), oneRate(0.01), false],
    ['no mean, and no interest', noMean(0.5), noMean(0.8), oneRate(0), true],
    ['a premium heavier than the claims', noMean(0.8), noMean(0.5), oneRate(0), false],
  ]) {
    t.equal(summaryOf({ claims, premium, ...chain }).certainRuin[0], certain, name);
  }
  const answer = ruin({
    model: { claims: exponential, premium: constant(2), ...independentRates(-0.3, 0.1) },
    surplus: [100],
  });
  t.match(answer, { results: [{ probability: 1, interval: { kind: 'exact' } }], warnings: [{ code: 'certain-ruin' }] });
});

t.test('interest on a large enough surplus pays any bounded claim', async (t) => {
  const model = {
    claims: { type: 'uniform', min: 0, max: 2 },
    premium: constant(1),
    ...oneRate(0.5),
    premiumTiming: 'end',
  };
  const [below, at] = ruin({ model, surplus: [1.5, 2] }).results;
  t.ok(below.interval.lower > 0);
  t.same(at.interval, { kind: 'exact', lower: 0, upper: 0 });
});

t.test('a model that makes no sense is refused with its field', async (t) => {
  for (const [change, pointer] of [
    [{ rates: [0, -1, 0] }, '/model/rates/1'],
    [{ rates: [0, 0] }, '/model/transition'],
    [{ rates: [0, 0], transition: [[1, 0], [1]] }, '/model/transition/1'],
    [
      {
        rates: [0, 0],
        transition: [
          [0.5, 0.4],
          [1, 0],
        ],
      },
      '/model/transition/0',
    ],
    [independentRates(...new Array(101).fill(0)), '/model/rates'],
  ]) {
    t.throws(() => ruin({ model: { ...heavyModel, ...change }, surplus: [1] }), { pointer });
  }
  t.throws(() => ruin({ model: heavyModel, surplus: [1], initialState: 3 }), { pointer: '/initialState' });
});

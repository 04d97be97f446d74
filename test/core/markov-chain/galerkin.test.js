import fc from 'fast-check';
import t from 'tap';
import {
  alternatingRates,
  byMethod,
  constant,
  empirical,
  exponential,
  exponentialClaimsRuin,
  heavyModel,
  holds,
  independentRates,
  lomax,
  oneRate,
  ruin,
  withoutInterest,
} from './models.js';

const listed = (values) => {
  const rest = [...values];
  return () => rest.shift();
};

// From the recursion on a uniform grid, extrapolated; good to 1e-6 within a horizon and 1e-5 for ever.
t.test('recursion (2.4) and equation (2.5) match an independent grid', async (t) => {
  const common = { model: heavyModel, initialState: 0, tolerance: 1e-5 };
  holds(
    t,
    byMethod('galerkin', { ...common, surplus: [0, 10, 100], periods: [10, 50] }),
    listed([
      0.5630463230062102, 0.6518172012981308, 0.04469743802320392, 0.09452253779016229, 0.00020247609969234424,
      0.00041380992258961837,
    ]),
    1e-6,
  );
  holds(
    t,
    byMethod('galerkin', { ...common, surplus: [0, 10, 50] }),
    listed([0.6567817320629891, 0.09873386613763564, 0.0025440928713077204]),
    1e-5,
  );
  const model = { ...heavyModel, premium: { type: 'uniform', min: 0.8, max: 1.6 } };
  holds(
    t,
    byMethod('galerkin', { ...common, model, surplus: [0, 10], periods: [20] }),
    listed([0.5614807385196072, 0.06077631098886662]),
    1e-6,
  );
});

t.test('exponential claims match their closed form, far into the tail', async (t) => {
  const premiums = [
    [constant(1.1), (s) => Math.exp(-1.1 * s)],
    [{ type: 'gamma', shape: 0.2, rate: 0.15 }, (s) => (1 + s / 0.15) ** -0.2],
    [empirical([0, 3]), (s) => (1 + Math.exp(-3 * s)) / 2],
  ];
  for (const premiumTiming of ['start', 'end']) {
    for (const [premium, transform] of premiums) {
      const model = { claims: exponential, premium, ...independentRates(-0.3, 0.2), premiumTiming };
      const answer = byMethod('galerkin', { model, surplus: [150, 0, 7, 0], periods: [5, 1, 2], initialState: 1 });
      holds(t, answer, exponentialClaimsRuin(model, transform));
    }
  }
});

t.test('ultimate ruin without interest matches its closed form', async (t) => {
  for (const [premium, surplus] of [
    [1.1, [0, 10, 1000]],
    [1.001, [0, 10_000]],
  ]) {
    const model = { claims: exponential, premium: constant(premium), ...independentRates(0, 0) };
    holds(t, byMethod('galerkin', { model, surplus }), withoutInterest(premium), 1e-9);
  }
  // At 1e9 mean claims, Embrechts and Veraverbeke's formula is right to about 1e-7.
  const model = { claims: lomax, premium: constant(1.1), ...oneRate(0) };
  holds(t, ruin({ model, surplus: [1e9], tolerance: 1e-3 }), () => 10 * (1 + 1e9 / 1.5) ** -1.5, 1e-6);
});

t.test('two densities with poles at zero', async (t) => {
  const half = { type: 'gamma', shape: 0.5, rate: 1 };
  const answer = ruin({ model: { claims: half, premium: half, ...oneRate(0.44) }, surplus: [0], periods: [1] });
  holds(t, answer, () => (2 / Math.PI) * Math.atan(1 / 1.2));
  // Sparre Andersen: a symmetric walk without ties stays positive for n steps with probability C(2n, n) / 4ⁿ.
  for (const law of [
    { type: 'gamma', shape: 0.1, rate: 1 },
    { type: 'lomax', shape: 0.7, scale: 1 },
    { type: 'uniform', min: 1, max: 2 },
  ]) {
    holds(
      t,
      ruin({ model: { claims: law, premium: law, ...oneRate(0) }, surplus: [0], periods: [5] }),
      () => 1 - 252 / 1024,
    );
  }
});

t.test('a large sample acts as the law that it comes from', async (t) => {
  const values = Array.from({ length: 200_000 }, (_, i) => -Math.log((i + 0.5) / 200_000));
  const model = { claims: empirical(values), premium: constant(1.1), ...independentRates(-0.3, 0.2) };
  holds(
    t,
    ruin({ model, surplus: [0, 3], periods: [6], initialState: 0 }),
    exponentialClaimsRuin(model, (s) => Math.exp(-1.1 * s)),
    1e-4,
  );
});

t.test('a claim that is rare and huge is not missed', async (t) => {
  const components = [
    { weight: 1 - 1e-7, distribution: exponential },
    { weight: 1e-7, distribution: constant(1e6) },
  ];
  const model = { claims: { type: 'mixture', components }, premium: constant(1.5), ...oneRate(0) };
  // Seen from afar it is the classical model with constant claims, where ψ(0) is expected claims over premium.
  holds(t, ruin({ model, surplus: [100] }), () => 0.2, 1e-3);
});

t.test('a reducible chain mixes its final classes', async (t) => {
  const transition = [
    [0, 0.25, 0.75],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const model = { claims: exponential, premium: constant(1.2), rates: [0.5, -0.05, 0], transition };
  const answer = ruin({ model, surplus: [0, 10, 50] });
  const walk = withoutInterest(1.2);
  holds(t, answer, (row) => [0.25 + 0.75 * walk(row), 1, walk(row)][row.initialState]);
  t.match(answer.warnings, [{ code: 'certain-ruin', message: /from initial state 1,/ }]);
});

t.test('ultimate ruin is the limit (2.3) of long horizons', async (t) => {
  const many = independentRates(...Array.from({ length: 12 }, (_, i) => 0.02 * i - 0.03));
  for (const chain of [alternatingRates(0.25, -0.2), many]) {
    const request = {
      model: { claims: exponential, premium: constant(1.5), ...chain },
      surplus: [0, 15],
      initialState: 1,
    };
    const long = ruin({ ...request, periods: [700], tolerance: 1e-6 }).results;
    holds(t, ruin(request), listed(long.map(({ probability }) => probability)), 2e-6);
  }
  holds(
    t,
    ruin({ model: heavyModel, surplus: [10], periods: [1e12], initialState: 0 }),
    () => 0.09873386613763564,
    1e-5,
  );
});

t.test('with too little work the interval is wide and true', async (t) => {
  const model = { claims: exponential, premium: constant(1.1), ...oneRate(0) };
  const { results, converged, warnings } = ruin({ model, surplus: [10, 2000], tolerance: 1e-9 }, 1e6);
  t.equal(converged, false);
  t.match(warnings, [{ code: 'not-converged' }]);
  for (const row of results)
    t.ok(row.interval.lower <= withoutInterest(1.1)(row) && withoutInterest(1.1)(row) <= row.interval.upper);
  t.match(ruin({ model, surplus: [1e9] }).warnings, [{ code: 'underflow' }]);
});

t.test('probabilities are monotone, within [0, 1] and free of the unit', async (t) => {
  const claimLaws = [
    (unit) => ({ type: 'lomax', shape: 0.8, scale: unit }),
    (unit) => ({ type: 'gamma', shape: 0.4, rate: 0.4 / unit }),
    (unit) => ({ type: 'uniform', min: 0, max: 3 * unit }),
    (unit) => ({ type: 'pareto1', shape: 3, min: unit }),
  ];
  const rate = fc.integer({ min: -20, max: 20 }).map((percent) => percent / 100);
  const property = fc.property(
    fc.constantFrom(...claimLaws),
    rate,
    rate,
    fc.constantFrom(1e-9, 1e9),
    (law, first, second, unit) => {
      const [plain, scaled] = [1, unit].map((size) => {
        const model = { claims: law(size), premium: constant(1.3 * size), ...independentRates(first, second) };
        const surplus = [0, size, 4 * size];
        return ruin({ model, surplus, periods: [3, 12], initialState: 0 }).results.map(
          ({ probability }) => probability,
        );
      });
      return plain.every(
        (value, i) =>
          value >= 0 &&
          value <= 1 &&
          Math.abs(scaled[i] - value) <= 2e-4 * value &&
          !(plain[i + 2] > value) &&
          (i % 2 === 0 || value >= plain[i - 1]),
      );
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 12 }));
});

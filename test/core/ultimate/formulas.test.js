import t from 'tap';
import { erlang, exponential, loading, lomax, model, poisson, rate, renewal, ruin, stepped } from './support.js';

const formulasAt = (riskModel, surplus) => {
  const [{ approximations }] = ruin(riskModel, [surplus], { tolerance: 0.2 }).results;
  return Object.fromEntries(approximations.map(({ name, value }) => [name, value]));
};
const near = (t, found, wanted, name) => t.ok(Math.abs(found / wanted - 1) < 1e-9, `${name}: ${found} is ${wanted}`);

const lognormal = { type: 'lognormal', meanlog: 0, sdlog: 1 };
const payments = { type: 'compound-poisson', rate: 2, size: exponential(1.6) };
const MOMENTS = ['de-vylder', 'beekman-bowers', 'diffusion'];
const HEAVY = ['embrechts-veraverbeke', 'campana-heavy-tail'];

t.test('each formula appears exactly where its conditions hold', async (t) => {
  const cases = [
    [
      model(exponential(), poisson(), loading(0.1)),
      ['cramer-lundberg', 'lundberg-bound', ...MOMENTS, 'corrected-diffusion'],
    ],
    [model(lognormal, renewal(exponential()), loading(0.1)), [...MOMENTS, ...HEAVY]],
    [model(lomax(2.5), poisson(), loading(0.1)), ['diffusion', ...HEAVY, 'campana-regular-variation']],
    [model(lomax(2), poisson(), loading(0.1)), [...HEAVY, 'campana-regular-variation']],
    [model({ type: 'inverse-gaussian', mean: 1, shape: 1 }, poisson(), loading(5)), MOMENTS],
    [model(exponential(), renewal(erlang(2, 1)), loading(0.1)), ['lundberg-bound', 'campana-erlang2']],
    [model(exponential(), renewal(erlang(3, 1)), loading(0.1)), ['lundberg-bound']],
    [model(lognormal, renewal({ type: 'gamma', shape: 2, rate: 3 }), loading(0.1)), [...HEAVY, 'campana-erlang2']],
    [model(exponential(), poisson(), payments), ['lundberg-bound']],
    [model(exponential(), poisson(), loading(0)), []],
    [model(exponential(), poisson(), loading(0.1), 0.05), []],
    [model(lomax(), poisson(), stepped([0, 2], [5, 1.2])), []],
    [model(lognormal, poisson(), loading(0.1), 0.05), ['asmussen-interest']],
    [model(lomax(), poisson(), loading(-0.1), 0.05), ['kluppelberg-stadtmuller', 'asmussen-interest', 'tang-renewal']],
    [model(lomax(0.8), poisson(), rate(5), 0.2), ['kluppelberg-stadtmuller', 'tang-renewal']],
    [model(lomax(), renewal(erlang(2, 2)), rate(1.1), 0.05), ['tang-renewal']],
  ];
  for (const [riskModel, names] of cases) t.same(Object.keys(formulasAt(riskModel, 10)).sort(), [...names].sort());
});

t.test('for exponential claims, three textbook formulas are exact', async (t) => {
  const found = formulasAt(model(exponential(0.5), poisson(7), loading(0.25)), 30);
  for (const name of ['cramer-lundberg', 'de-vylder', 'beekman-bowers']) near(t, found[name], 0.8 * Math.exp(-3), name);
  near(t, found['lundberg-bound'], Math.exp(-3), 'lundberg-bound');
  near(t, found.diffusion, Math.exp(-3.75), 'diffusion');
  near(t, found['corrected-diffusion'], Math.exp(-3.2), 'corrected-diffusion');
});

t.test('gamma claims, against the textbook formulas worked in mpmath', async (t) => {
  const riskModel = model({ type: 'gamma', shape: 0.01, rate: 0.01 }, poisson(), loading(0.1));
  const found = formulasAt(riskModel, 3000);
  near(t, found['de-vylder'], 0.00465722357919189, 'de-vylder');
  near(t, found['beekman-bowers'], 0.00485017531018351, 'beekman-bowers');
  near(t, found['cramer-lundberg'], 0.004684482886345742, 'cramer-lundberg, which is the true value this far out');
});

t.test("the papers' formulas for Lomax claims", async (t) => {
  const withInterest = formulasAt(model(lomax(), poisson(), rate(1.1), 0.05), 100);
  near(t, withInterest['kluppelberg-stadtmuller'], 0.00021239927451550757, 'kluppelberg-stadtmuller');
  near(t, withInterest['asmussen-interest'], 0.00021466743643209962, 'asmussen-interest');
  near(t, withInterest['tang-renewal'], 0.00021239927451550757, 'tang-renewal, which Poisson arrivals reduce to that');
  near(
    t,
    formulasAt(model(lomax(), renewal(erlang(2, 2)), rate(1.1), 0.05), 20)['tang-renewal'],
    0.009973739555407037,
    'tang-renewal',
  );
  const without = formulasAt(model(lomax(), renewal(erlang(2, 7)), loading(0.1)), 1e4);
  near(t, without['embrechts-veraverbeke'], 1.8367040331831142e-5, 'embrechts-veraverbeke');
  near(t, without['campana-heavy-tail'], 1.8366702989856567e-5, 'campana-heavy-tail');
  const slowlyVarying = (1e4 / (1 + 1e4 / 1.5)) ** 2.5;
  near(
    t,
    without['campana-regular-variation'],
    slowlyVarying / (slowlyVarying + 0.15 * 1e6),
    'campana-regular-variation',
  );
});

t.test("Campana's (4.2) is exact at 0 for any claims", async (t) => {
  const [row] = ruin(model(lomax(), renewal(erlang(2, 7)), loading(0.1)), [0]).results;
  near(t, row.approximations.find(({ name }) => name === 'campana-erlang2').value, 0.8849605568068931, 'at 0');
});

t.test('a pole is null, and formulas can be switched off', async (t) => {
  const riskModel = model(lomax(), poisson(), rate(1.1), 0.05);
  t.equal(formulasAt(riskModel, 0)['asmussen-interest'], null);
  t.notOk('approximations' in ruin(riskModel, [1], { approximations: false }).results[0]);
});

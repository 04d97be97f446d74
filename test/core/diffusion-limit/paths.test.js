import t from 'tap';
import { localContext } from '#core/context';
import { diffusionLimitOperations } from '#core/diffusion-limit/operations';
import { normalCdf } from '#core/math/normal';
import { createRandom } from '#core/math/random';

const [ruin, paths] = diffusionLimitOperations.map((operation) => (request) => operation.run(request, localContext()));
const standard = { type: 'brownian', drift: 1, volatility: 1 };
const runningMean = { type: 'running-mean' };
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** Kolmogorov and Smirnov's test at 0.1%, of values that should be uniform. */
function isUniform(shares) {
  const gaps = shares.toSorted((a, b) => a - b).map((share, i) => Math.abs(share - (i + 0.5) / shares.length));
  return Math.max(...gaps) * Math.sqrt(shares.length) < 1.95;
}

/** z = ∫ w(s) / s ds - w at the last point, for a w that is straight between points. */
function zFrom(time, w) {
  let integral = w[1];
  for (let i = 2; i < time.length; i++) {
    const slope = (w[i] - w[i - 1]) / (time[i] - time[i - 1]);
    integral += (w[i] - slope * time[i]) * Math.log(time[i] / time[i - 1]) + w[i] - w[i - 1];
  }
  return integral - w.at(-1);
}

t.test('Proposition 3: z, simulated from w, is a standard Brownian motion and ruins as one', async (t) => {
  const [random, count, steps] = [createRandom(3), 4000, 200];
  const [halves, ends, ruins] = [[], [], []];
  const timeAt = (step) => 2 * (step / steps) ** 2;
  for (let path = 0; path < count; path++) {
    let [w, integral, z, survival] = [0, 0, 0, 1];
    for (let step = 1; step <= steps; step++) {
      const [from, to] = [timeAt(step - 1), timeAt(step)];
      const next = w + Math.sqrt(to - from) * random.normal();
      integral += step === 1 ? next : ((w + next) / 2) * Math.log(to / from);
      const [before, after] = [0.5 + from + z, 0.5 + to + integral - next];
      survival *= before > 0 && after > 0 ? 1 - Math.exp((-2 * before * after) / (to - from)) : 0;
      [w, z] = [next, integral - next];
      if (step === steps / 2) halves.push(z);
    }
    ends.push(z);
    ruins.push(1 - survival);
  }
  t.ok(isUniform(ends.map((z) => normalCdf(z / Math.SQRT2))));
  t.ok(Math.abs(mean(ends.map((z, i) => z * halves[i])) - 0.5) < 0.07);
  const { probability } = ruin({ model: standard, rule: runningMean, surplus: [0.5], horizon: [2] }).results[0];
  t.ok(Math.abs(mean(ruins) - probability) < 0.03);
});

t.test('Theorem 6, (5.5), Lemmas 1 and 2: the time of ruin is inverse Gaussian, and w there is normal', async (t) => {
  const x = 5;
  const answer = paths({
    model: standard,
    rule: runningMean,
    surplus: x,
    count: 1000,
    givenRuin: true,
    maxPoints: 200,
  });
  t.equal(answer.conditioning, 'exact');
  const inverseGaussian = (time) =>
    normalCdf((time - x) / Math.sqrt(time)) + Math.exp(2 * x) * normalCdf(-(time + x) / Math.sqrt(time));
  t.ok(isUniform(answer.paths.map(({ ruinTime }) => inverseGaussian(ruinTime))));
  t.ok(
    isUniform(
      answer.paths.map(({ claimsDeviation, ruinTime }) => normalCdf(claimsDeviation.at(-1) / Math.sqrt(ruinTime))),
    ),
  );
  t.ok(
    answer.paths.every(
      ({ surplus }) => surplus[0] === x && surplus.at(-1) === 0 && surplus.slice(0, -1).every((value) => value > 0),
    ),
  );
  // Charging the running mean of those claims must use up the surplus.
  const left = answer.paths.map(({ time, claimsDeviation, ruinTime }) => x + ruinTime + zFrom(time, claimsDeviation));
  t.ok(mean(left.map(Math.abs)) < 0.25);
});

t.test("Corollary 1: from a large surplus the claims follow its curve, in the caller's units", async (t) => {
  const model = { type: 'brownian', drift: 3, volatility: 2 };
  for (const rule of [runningMean, { type: 'fixed' }]) {
    for (const { claimsDeviation, likelyClaimsDeviation } of paths({
      model,
      rule,
      surplus: 1e6,
      count: 3,
      givenRuin: true,
    }).paths) {
      t.ok(
        claimsDeviation.every((value, i) => Math.abs(value - likelyClaimsDeviation[i]) < 1e4),
        rule.type,
      );
    }
  }
});

t.test('times of ruin follow the ruin probabilities, with interest and with a delay', async (t) => {
  for (const request of [
    { model: { ...standard, volatility: 2, interestForce: 0.4 } },
    { model: { ...standard, drift: -0.5, interestForce: 0.4 } },
    { model: { ...standard, drift: 0.1, volatility: 0.5 }, rule: { type: 'delayed', lag: 1.5 } },
  ]) {
    const [early, all] = ruin({ ...request, surplus: [1.5], horizon: [1, 4] }).results.map(
      ({ probability }) => probability,
    );
    const drawn = (givenRuin) =>
      paths({ ...request, surplus: 1.5, horizon: 4, count: 800, maxPoints: 40, givenRuin }).paths;
    t.ok(Math.abs(mean(drawn(false).map(({ ruined }) => +ruined)) - all) < 4 * Math.sqrt(all / 800));
    t.ok(Math.abs(mean(drawn(true).map(({ ruinTime }) => +(ruinTime <= 1))) - early / all) < 0.07);
  }
});

t.test('heavy traffic adds the expected claims, and the books balance', async (t) => {
  const model = { type: 'heavy-traffic', claims: { type: 'exponential', rate: 1 }, arrivalRate: 50, loading: 0.02 };
  const [{ time, claims, claimsDeviation, premium }] = paths({ model, surplus: 100, horizon: 2, count: 1 }).paths;
  t.ok(
    time.every(
      (each, i) => Math.abs(claims[i] - claimsDeviation[i] - 50 * each) + Math.abs(premium[i] - 51 * each) < 1e-9,
    ),
  );
});

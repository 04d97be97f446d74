// Made-up insurers whose truth is known, and histories of their claims. Each seed gives other insurers.
import { createDistribution } from '#core/distributions/create';
import { createRandom } from '#core/math/random';

export const SIZES = [
  { rate: 10, years: 5 },
  { rate: 100, years: 5 },
  { rate: 500, years: 10 },
];

const lognormal = (meanlog, sdlog) => ({ type: 'lognormal', meanlog, sdlog });
const mixture = (weight, first, second) => ({
  type: 'mixture',
  components: [
    { weight: 1 - weight, distribution: first },
    { weight, distribution: second },
  ],
});

/** `pick(a, b)` is uniform. Most of these kinds are in none of the families that the assessment fits to a tail. */
const KINDS = {
  lognormal: (pick) => lognormal(8, pick(0.6, 2.2)),
  gamma: (pick) => ({ type: 'gamma', shape: pick(0.4, 3), rate: 1e-3 }),
  weibull: (pick) => ({ type: 'weibull', shape: pick(0.4, 1.2), scale: 2000 }),
  lomax: (pick) => ({ type: 'lomax', shape: 1 / pick(0.25, 0.72), scale: 3000 }),
  pareto: (pick) => ({ type: 'pareto1', shape: 1 / pick(0.3, 0.75), min: 1000 }),
  burr(pick) {
    const shape2 = pick(0.7, 2.5);
    return { type: 'burr', shape1: 1 / pick(0.25, 0.7) / shape2, shape2, scale: 3000 };
  },
  'two lognormals': (pick) =>
    mixture(pick(0.03, 0.2), lognormal(7, pick(0.5, 1)), lognormal(pick(8.5, 10), pick(0.8, 1.6))),
  'gamma and Lomax': (pick) =>
    mixture(
      pick(0.05, 0.3),
      { type: 'gamma', shape: 2, rate: 2e-3 },
      { type: 'lomax', shape: pick(1.6, 3.5), scale: pick(3000, 15_000) },
    ),
  tariff: (pick) => mixture(pick(0.1, 0.5), lognormal(7, pick(1, 1.8)), { type: 'constant', value: pick(500, 3000) }),
  'large claims only': (pick) => ({
    type: 'truncated',
    distribution: lognormal(10, pick(1, 2.2)),
    min: Math.exp(pick(10, 13)),
  }),
  'Lomax with an end': (pick) => ({
    type: 'truncated',
    distribution: { type: 'lomax', shape: pick(1.2, 2), scale: 1000 },
    max: 1000 * Math.exp(pick(4, 7)),
  }),
};

/** The kinds take turns. Half of the insurers have Poisson counts. */
export function insurers(count, seed) {
  const kinds = Object.entries(KINDS);
  return Array.from({ length: count }, (_, i) => {
    const random = createRandom(seed, i);
    const pick = (low, high) => low + (high - low) * random.uniform();
    const [kind, claimsOf] = kinds[i % kinds.length];
    return {
      kind,
      claims: claimsOf(pick),
      cv: pick(0, 1) < 0.5 ? 0 : pick(0.05, 0.25),
      loading: pick(0.03, 0.12),
      random,
    };
  });
}

export function trueModel({ claims, cv, loading }, { rate }) {
  const premium = { type: 'constant', rate: (1 + loading) * rate * createDistribution(claims, '').mean };
  return { claims, arrivals: { type: 'mixed-poisson', rate, cv }, premium };
}

/** A request with the claims of whole years from 2010. */
export function history({ claims, cv, random }, { rate, years }) {
  const size = createDistribution(claims, '').sampler();
  const factor = cv ? createDistribution({ type: 'gamma', shape: cv ** -2, rate: cv ** -2 }, '').sampler() : () => 1;
  const [amounts, dates] = [[], []];
  for (let year = 2010; year < 2010 + years; year++) {
    const actual = rate * factor(random);
    for (let t = random.exponential() / actual; t < 1; t += random.exponential() / actual) {
      amounts.push(size(random));
      dates.push(new Date(Date.UTC(year, 0, 1 + Math.floor(365 * t))).toISOString().slice(0, 10));
    }
  }
  return { amounts, dates, observedFrom: '2010-01-01', observedTo: `${2009 + years}-12-31` };
}

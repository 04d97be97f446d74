import { randomNumbers } from '../../test/references/random.js';

/** Seeded draws of the parts of a request. */
export function drawing(seed) {
  const random = randomNumbers(seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const short = (value) => Number(value.toPrecision(3));
  const draw = {
    between: (low, high) => short(between(low, high)),
    logBetween: (low, high) => short(Math.exp(between(Math.log(low), Math.log(high)))),
    whole: (low, high) => Math.floor(between(low, high + 1)),
    chance: (probability) => random.uniform() < probability,
    pick: (list) => list[Math.floor(between(0, list.length))],
    list: (count, item) => Array.from({ length: count }, (_, index) => item(index)),
    /** Probabilities that add up to 1. */
    shares(count) {
      const weights = draw.list(count, () => draw.logBetween(0.02, 1));
      const total = weights.reduce((sum, weight) => sum + weight, 0);
      return weights.map((weight) => weight / total);
    },
    /** Probabilities in whole percents, the largest first. */
    percents(count) {
      const rest = draw
        .shares(count)
        .sort((a, b) => b - a)
        .slice(1)
        .map((share) => Math.max(1, Math.floor(100 * share)));
      return [100 - rest.reduce((sum, percent) => sum + percent, 0), ...rest].map((percent) => percent / 100);
    },
    /** Up to `count` different values, rising. */
    rising: (count, item) => [...new Set(draw.list(count, item))].sort((a, b) => a - b),
    /** A distribution of about the size `unit`, of one of `types`. */
    distribution: (unit, types = ALL_TYPES) => {
      const type = draw.pick(types);
      return { type, ...PARAMETERS[type](draw, unit) };
    },
  };
  return draw;
}

const tailIndex = (draw) => (draw.chance(0.15) ? draw.between(0.5, 1.3) : draw.between(1.3, 6));

const PARAMETERS = {
  exponential: (_, unit) => ({ rate: 1 / unit }),
  gamma: (draw, unit) => {
    const shape = draw.logBetween(0.05, 300);
    return { shape, rate: shape / unit };
  },
  erlang: (draw, unit) => {
    const shape = draw.whole(1, 12);
    return { shape, rate: shape / unit };
  },
  weibull: (draw, unit) => ({ shape: draw.logBetween(0.3, 5), scale: unit }),
  lognormal: (draw, unit) => ({ meanlog: Math.log(unit), sdlog: draw.logBetween(0.1, 2.2) }),
  lomax: (draw, unit) => ({ shape: tailIndex(draw), scale: unit }),
  pareto1: (draw, unit) => ({ shape: tailIndex(draw), min: unit }),
  'generalized-pareto': (draw, unit) => ({
    shape: draw.between(-0.8, 0.9),
    scale: unit,
    location: draw.pick([0, unit]),
  }),
  burr: (draw, unit) => ({ shape1: draw.between(1, 4), shape2: draw.between(0.6, 3), scale: unit }),
  loggamma: (draw) => ({ shapelog: draw.logBetween(0.5, 5), ratelog: draw.between(1.5, 6) }),
  'inverse-gaussian': (draw, unit) => ({ mean: unit, shape: unit * draw.logBetween(0.1, 20) }),
  benktander1: (draw) => ({ a: draw.between(1, 3), b: draw.between(0.1, 1) }),
  benktander2: (draw) => ({ a: draw.between(0.5, 3), b: draw.between(0.2, 1) }),
  uniform: (draw, unit) => ({ min: unit * draw.pick([0, 0.3, 0.9]), max: unit * draw.between(1, 3) }),
  constant: (_, unit) => ({ value: unit }),
  empirical: (draw, unit) => ({
    values: draw.list(draw.pick([2, 5, 30, 500]), () => unit * draw.logBetween(0.1, draw.pick([2, 2, 30]))),
  }),
  'phase-type': (draw, unit) => {
    const phases = draw.whole(2, 4);
    const rates = draw.list(phases, (i) => {
      const leaving = draw.logBetween(0.2, 20) / unit;
      return draw.shares(phases).map((share, j) => (i === j ? -leaving : share * leaving));
    });
    return { initial: draw.shares(phases), rates };
  },
  mixture: (draw, unit) => ({
    components: draw.shares(draw.whole(2, 3)).map((weight) => ({
      weight,
      distribution: draw.distribution(unit * draw.logBetween(0.2, 5), SCALABLE_TYPES),
    })),
  }),
  spliced: (draw, unit) => ({
    body: draw.chance(0.5)
      ? draw.distribution(unit, ['gamma', 'lognormal', 'weibull'])
      : { type: 'empirical', values: draw.list(200, () => unit * draw.logBetween(0.1, 3)) },
    tail: { type: 'generalized-pareto', shape: draw.between(0.1, 0.7), scale: unit, location: 3 * unit },
    threshold: 3 * unit,
    tailWeight: draw.between(0.01, 0.2),
  }),
  truncated: (draw, unit) => ({
    distribution: draw.distribution(unit, ['exponential', 'lognormal', 'lomax', 'weibull']),
    min: unit * draw.pick([0, 0.5]),
    max: unit * draw.logBetween(2, 100),
  }),
};

export const ALL_TYPES = Object.keys(PARAMETERS);
const FIXED_SCALE_TYPES = ['loggamma', 'benktander1', 'benktander2'];
const SCALABLE_TYPES = ALL_TYPES.filter((type) => ![...FIXED_SCALE_TYPES, 'mixture'].includes(type));

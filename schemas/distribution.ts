import { type Static, type TUnsafe, Type } from '@sinclair/typebox';
import { nonNegative, object, oneOfStrings, positive, ref, taggedUnion, variant } from './named.js';

// "Unit" below is that of the quantity described: money for claims and premiums, time for waits and horizons.
const SCALE = "Scale, in the quantity's unit (money or time).";
const RATE = 'Rate, one over the scale: per unit of the quantity (money or time).';
const SHAPE = 'Shape (no unit).';
const TAIL_INDEX = 'Tail index (no unit). The mean is finite above 1, the variance above 2.';
const UNIT = "in the quantity's unit (money or time)";

const Exponential = variant('ExponentialDistribution', 'exponential', 'Tail exp(-rate x).', { rate: positive(RATE) });

const Gamma = variant('GammaDistribution', 'gamma', 'Gamma distribution with mean shape / rate.', {
  shape: positive(SHAPE),
  rate: positive(RATE),
});

const Erlang = variant('ErlangDistribution', 'erlang', 'Sum of `shape` exponentials, each with the given rate.', {
  shape: Type.Integer({ minimum: 1, description: 'Number of exponential stages (a count).' }),
  rate: positive(RATE),
});

const Weibull = variant('WeibullDistribution', 'weibull', 'Tail exp(-(x / scale)^shape); heavy for a shape below 1.', {
  shape: positive(SHAPE),
  scale: positive(SCALE),
});

const Lognormal = variant('LognormalDistribution', 'lognormal', 'The logarithm is normal.', {
  meanlog: Type.Number({ description: `Mean of the natural logarithm of the value, taken ${UNIT}.` }),
  sdlog: positive('Standard deviation of the natural logarithm (no unit).'),
});

const Lomax = variant('LomaxDistribution', 'lomax', 'Pareto type II, from 0: tail (1 + x / scale)^-shape.', {
  shape: positive(TAIL_INDEX),
  scale: positive(SCALE),
});

const Pareto1 = variant('Pareto1Distribution', 'pareto1', 'Pareto type I, from `min`: tail (x / min)^-shape.', {
  shape: positive(TAIL_INDEX),
  min: positive(`Smallest value, ${UNIT}.`),
});

const GeneralizedPareto = variant(
  'GeneralizedParetoDistribution',
  'generalized-pareto',
  'The extreme-value one: tail (1 + shape (x - location) / scale)^(-1 / shape).',
  {
    shape: Type.Number({ description: 'Shape ξ (no unit): heavy above 0, exponential at 0, bounded below 0.' }),
    scale: positive(SCALE),
    location: Type.Optional(nonNegative(`Smallest value, ${UNIT}.`, { default: 0 })),
  },
);

const Burr = variant('BurrDistribution', 'burr', 'Burr XII: tail (1 + (x / scale)^shape2)^-shape1.', {
  shape1: positive('Outer shape (no unit). The tail index is shape1 times shape2.'),
  shape2: positive('Inner shape (no unit).'),
  scale: positive(SCALE),
});

const Loggamma = variant('LoggammaDistribution', 'loggamma', 'The logarithm is gamma, so values start at 1.', {
  shapelog: positive('Shape of the natural logarithm (no unit).'),
  ratelog: positive('Rate of the natural logarithm (no unit); it is the tail index.'),
});

const InverseGaussian = variant('InverseGaussianDistribution', 'inverse-gaussian', 'Variance mean³ / shape.', {
  mean: positive(`Mean, ${UNIT}.`),
  shape: positive(`Shape, ${UNIT}.`),
});

const Benktander1 = variant(
  'Benktander1Distribution',
  'benktander1',
  'Benktander type I, from 1: tail (1 + 2 (b / a) ln x) x^-(a + 1 + b ln x).',
  {
    a: positive('Parameter a (no unit). The mean is 1 + 1 / a.'),
    b: positive('Parameter b (no unit), at most a (a + 1) / 2.'),
  },
);

const Benktander2 = variant(
  'Benktander2Distribution',
  'benktander2',
  'Benktander type II, from 1: tail x^(b - 1) exp((a / b) (1 - x^b)).',
  {
    a: positive('Parameter a (no unit). The mean is 1 + 1 / a.'),
    b: positive('Parameter b (no unit).', { maximum: 1 }),
  },
);

const Uniform = variant('UniformDistribution', 'uniform', 'Uniform between `min` and `max`.', {
  min: nonNegative(`Smallest value, ${UNIT}.`),
  max: positive(`Largest value, ${UNIT}.`),
});

const Constant = variant('ConstantDistribution', 'constant', 'Always the same value.', {
  value: nonNegative(`The value, ${UNIT}.`),
});

const Empirical = variant('EmpiricalDistribution', 'empirical', 'One of the listed values, drawn at random.', {
  values: Type.Array(nonNegative(`A value, ${UNIT}.`), {
    minItems: 1,
    description: `Observed values in any order, ${UNIT}.`,
  }),
  weights: Type.Optional(
    Type.Array(nonNegative('A weight (no unit).'), {
      minItems: 1,
      description: 'One probability for each value (no unit), adding up to 1. Left out, all are equal.',
    }),
  ),
});

const PhaseType = variant('PhaseTypeDistribution', 'phase-type', 'Time until a Markov chain leaves its phases.', {
  initial: Type.Array(nonNegative('A probability.'), {
    minItems: 1,
    description: 'Probability of starting in each phase (no unit).',
  }),
  rates: Type.Array(Type.Array(Type.Number({ description: 'A rate.' }), { minItems: 1, description: 'One row.' }), {
    minItems: 1,
    description:
      'Square sub-generator, per unit of the quantity: a negative diagonal, nothing else negative, no row sum above 0.',
  }),
});

const Matched = variant('MatchedDistribution', 'matched', 'The member of a family with this mean and spread.', {
  family: oneOfStrings(['gamma', 'lognormal', 'weibull', 'lomax', 'inverse-gaussian'], {
    description: 'The family. `lomax` needs a `cv` above 1.',
  }),
  mean: positive(`Mean, ${UNIT}.`),
  cv: positive('Coefficient of variation (no unit): the standard deviation over the mean.'),
});

type Simple = Static<
  | typeof Exponential
  | typeof Gamma
  | typeof Erlang
  | typeof Weibull
  | typeof Lognormal
  | typeof Lomax
  | typeof Pareto1
  | typeof GeneralizedPareto
  | typeof Burr
  | typeof Loggamma
  | typeof InverseGaussian
  | typeof Benktander1
  | typeof Benktander2
  | typeof Uniform
  | typeof Constant
  | typeof Empirical
  | typeof PhaseType
  | typeof Matched
>;

// Written out, since a type cannot be inferred from a schema that refers to itself.
export type DistributionSpec =
  | Simple
  | { type: 'mixture'; components: { weight: number; distribution: DistributionSpec }[] }
  | { type: 'spliced'; body: DistributionSpec; tail: DistributionSpec; threshold: number; tailWeight: number }
  | { type: 'truncated'; distribution: DistributionSpec; min?: number; max?: number }
  | { type: 'scaled'; distribution: DistributionSpec; factor: number; shift?: number }
  | { type: 'layer'; distribution: DistributionSpec; deductible?: number; limit?: number };

/** A field that holds any distribution. */
export function distribution(description: string): TUnsafe<DistributionSpec> {
  return Type.Unsafe({ $ref: 'Distribution', description });
}

const MixtureComponent = object('MixtureComponent', 'One distribution of a mixture, with its probability.', {
  weight: nonNegative('Probability of this component (no unit). The weights add up to 1.'),
  distribution: distribution('The component.'),
});

const Mixture = variant('MixtureDistribution', 'mixture', 'One of several distributions, drawn at random.', {
  components: Type.Array(ref(MixtureComponent), { minItems: 1, description: 'The distributions and their weights.' }),
});

const Spliced = variant('SplicedDistribution', 'spliced', 'One distribution up to a threshold, another above it.', {
  body: distribution('Used up to and including the threshold, conditioned on lying there.'),
  tail: distribution('Used above the threshold, conditioned on lying there. It is not shifted.'),
  threshold: positive(`Where the tail takes over, ${UNIT}.`),
  tailWeight: nonNegative('Probability of a value above the threshold (no unit).', { maximum: 1 }),
});

const Truncated = variant('TruncatedDistribution', 'truncated', 'A distribution conditioned on lying in a range.', {
  distribution: distribution('The distribution before truncation.'),
  min: Type.Optional(nonNegative(`Smallest value kept, ${UNIT}.`)),
  max: Type.Optional(positive(`Largest value kept, ${UNIT}.`)),
});

const Scaled = variant('ScaledDistribution', 'scaled', 'shift + factor X, as for inflation or another currency.', {
  distribution: distribution('The distribution of X.'),
  factor: positive('What each value is multiplied by (no unit).'),
  shift: Type.Optional(
    Type.Number({ description: `What is then added, ${UNIT}. Left out, it is 0. No value may become negative.` }),
  ),
});

const Layer = variant(
  'LayerDistribution',
  'layer',
  'What a policy pays of a loss X: min(max(X - deductible, 0), limit). A loss under the deductible is a claim of 0.',
  {
    distribution: distribution('The distribution of the loss X.'),
    deductible: Type.Optional(nonNegative(`Part of each loss that is not paid, ${UNIT}. Left out, it is 0.`)),
    limit: Type.Optional(positive(`Most that is paid, ${UNIT}. Left out, there is no limit.`)),
  },
);

taggedUnion('Distribution', 'A distribution of amounts or of times, with the parameter names of R and actuar.', [
  Exponential,
  Gamma,
  Erlang,
  Weibull,
  Lognormal,
  Lomax,
  Pareto1,
  GeneralizedPareto,
  Burr,
  Loggamma,
  InverseGaussian,
  Benktander1,
  Benktander2,
  Uniform,
  Constant,
  Empirical,
  PhaseType,
  Mixture,
  Spliced,
  Truncated,
  Matched,
  Scaled,
  Layer,
]);

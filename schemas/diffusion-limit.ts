import { type Static, Type } from '@sinclair/typebox';
import { answerFields, probabilityFields, rowFields } from './answer.js';
import { distribution } from './distribution.js';
import { nonNegative, nullableNumber, object, positive, ref, taggedUnion, variant } from './named.js';
import { horizonList, optionFields, surplusList } from './options.js';
import { pathAnswerFields, pathRequestFields, samplePathFields } from './paths.js';

const interestForce = Type.Optional(
  nonNegative('Force of interest earned on the surplus, per unit of time. Only with the `fixed` rule.', { default: 0 }),
);

export const DiffusionModelSpec = taggedUnion('DiffusionModel', 'A surplus that moves as a Brownian motion.', [
  variant('BrownianModel', 'brownian', 'Drift and volatility are given.', {
    drift: Type.Number({ description: 'Premium less expected claims, in money per unit of time.' }),
    volatility: positive('Standard deviation of the claims of one unit of time, in money per square root of time.'),
    interestForce,
  }),
  variant('HeavyTrafficModel', 'heavy-traffic', 'Drift and volatility are those of compound Poisson claims.', {
    claims: distribution('Size of one claim, in money. Its variance must be finite.'),
    arrivalRate: positive('Expected claims per unit of time.'),
    loading: Type.Number({
      minimum: -1,
      description: 'Safety loading (no unit): 0.1 is 10% above the expected claims.',
    }),
    interestForce,
  }),
]);
export type DiffusionModelSpec = Static<typeof DiffusionModelSpec>;

export const DiffusionRule = taggedUnion('DiffusionRule', 'How the premium follows the claims.', [
  variant('FixedDiffusionRule', 'fixed', 'The premium ignores the claims.', {}),
  variant('RunningMeanDiffusionRule', 'running-mean', 'The premium follows the mean of all claims so far.', {}),
  variant(
    'DelayedDiffusionRule',
    'delayed',
    'The premium repays the claims after a lag. The surplus is the initial one, plus the drift, less the deviation ' +
      'of the claims of the last `lag` from their mean. That holds at time 0 too.',
    { lag: positive('Time until the premium reflects a claim, in units of time.') },
  ),
]);
export type DiffusionRule = Static<typeof DiffusionRule>;

const model = ref(DiffusionModelSpec, 'The insurer.');
const rule = Type.Optional(ref(DiffusionRule, 'How the premium follows the claims. Left out, it is `fixed`.'));

export const DiffusionLimitRuinRequest = object(
  'DiffusionLimitRuinRequest',
  'Asks for the probability of ruin of a surplus that moves as a diffusion.',
  {
    model,
    rule,
    surplus: surplusList,
    horizon: Type.Optional(
      Type.Array(horizonList.items, {
        minItems: 1,
        description: 'Horizons, in units of time. Left out, it is for ever.',
      }),
    ),
    ...optionFields,
  },
);
export type DiffusionLimitRuinRequest = Static<typeof DiffusionLimitRuinRequest>;

const WithJumps = object('WithJumps', 'The probability of ruin when claims come one by one.', probabilityFields);

const DiffusionLimitRuinRow = object('DiffusionLimitRuinRow', 'The probability of ruin from one surplus.', {
  surplus: nonNegative('Initial surplus, in money.'),
  horizon: Type.Optional(positive('Horizon, in units of time. Absent where it is for ever.')),
  ...rowFields,
  withJumps: Type.Optional(
    ref(
      WithJumps,
      'The true value for the compound Poisson claims under a fixed premium, whatever the `rule`. Only for `heavy-traffic`.',
    ),
  ),
});

export const DiffusionSummary = object('DiffusionSummary', 'What the model comes to.', {
  drift: Type.Number({ description: 'Premium less expected claims, in money per unit of time.' }),
  volatility: positive('Standard deviation of the claims of one unit of time, in money per square root of time.'),
  adjustmentCoefficient: nullableNumber(
    'Twice the drift over the squared volatility, ignoring interest, per unit of money. Null for a drift of 0 or ' +
      'less, and for `delayed`, whose probability falls faster than any exponential.',
  ),
});
export type DiffusionSummary = Static<typeof DiffusionSummary>;

export const DiffusionLimitRuinAnswer = object('DiffusionLimitRuinAnswer', 'Ruin probabilities of a diffusion.', {
  results: Type.Array(ref(DiffusionLimitRuinRow), {
    description: "One row for each surplus and, within that, each horizon, in the request's order.",
  }),
  summary: ref(DiffusionSummary, 'What the model comes to.'),
  ...answerFields,
});
export type DiffusionLimitRuinAnswer = Static<typeof DiffusionLimitRuinAnswer>;

export const DiffusionLimitPathsRequest = object('DiffusionLimitPathsRequest', 'Asks for paths of a diffusion.', {
  model,
  rule,
  horizon: Type.Optional(
    positive(
      'Horizon, in units of time. Left out, paths given ruin run until ruin, and others for a few times as long as ' +
        'ruin usually takes.',
    ),
  ),
  ...pathRequestFields,
});
export type DiffusionLimitPathsRequest = Static<typeof DiffusionLimitPathsRequest>;

const amounts = (description: string) => Type.Array(Type.Number({ description }), { description });

export const DiffusionPath = object('DiffusionPath', 'One path of a diffusion, as columns of equal length.', {
  ...samplePathFields,
  claimsDeviation: amounts(
    "Claims up to each point less their mean, in money: the volatility times Asmussen's w. A `brownian` model has " +
      'no mean claims, so there `claims` is the same.',
  ),
  likelyClaimsDeviation: Type.Optional(
    amounts(
      "The curve that `claimsDeviation` follows given ruin from a large surplus, in money: Asmussen's Corollary 1 " +
        'for `running-mean`, a straight line for `fixed`. Only with `givenRuin`, a positive drift and no interest.',
    ),
  ),
});
export type DiffusionPath = Static<typeof DiffusionPath>;

export const DiffusionLimitPathsAnswer = object('DiffusionLimitPathsAnswer', 'Paths of a diffusion.', {
  paths: Type.Array(ref(DiffusionPath), { description: 'The paths.' }),
  ...pathAnswerFields,
});
export type DiffusionLimitPathsAnswer = Static<typeof DiffusionLimitPathsAnswer>;

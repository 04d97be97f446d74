import { type Static, Type } from '@sinclair/typebox';
import { answerFields, probabilityFields, rowFields } from './answer.js';
import { distribution } from './distribution.js';
import { nonNegative, nullableNumber, object, positive, ref, taggedUnion, variant } from './named.js';
import { horizonList, optionFields, surplusList } from './options.js';
import { pathRequestFields } from './paths.js';
import { TailClass } from './risk-model.js';

const claims = distribution('Size of one claim, in money. Its mean must be finite.');
const arrivalRate = positive('Expected claims per unit of time. They arrive as a Poisson process.');
const loading = Type.Number({
  minimum: -1,
  maximum: 1e6,
  description: 'Safety loading (no unit): 0.1 charges 10% above the claims experience.',
});

export const AdaptedPremiumModelSpec = taggedUnion('AdaptedPremiumModel', 'An insurer that prices on its own claims.', [
  variant(
    'RunningMeanModel',
    'running-mean',
    'The premium rate is (1 + loading) times all claims so far, over the time so far.',
    {
      claims,
      arrivalRate,
      loading,
    },
  ),
  variant(
    'MovingWindowModel',
    'moving-window',
    'The premium rate is (1 + loading) times the claims of the last `window`, over its length. The claims before ' +
      'time 0 are drawn from the same model.',
    { claims, arrivalRate, loading, window: positive('How far back claims count, in units of time.') },
  ),
  variant(
    'WeightedHistoryModel',
    'weighted-history',
    "Time runs in periods. A period's premium is (1 + loading) times a weighted mean of the claims of earlier " +
      'periods. The claims before time 0 are drawn from the same model.',
    {
      claims: distribution('Total claims of one period, paid at its end, in money. Their mean must be finite.'),
      loading,
      weights: Type.Array(nonNegative('A weight (no unit).'), {
        minItems: 1,
        description: 'Weights of the last period, of the one before it, and so on (no unit). They add up to 1.',
      }),
    },
  ),
]);
export type AdaptedPremiumModelSpec = Static<typeof AdaptedPremiumModelSpec>;

const model = ref(AdaptedPremiumModelSpec, 'The insurer and its premium rule.');
const IN_TIME = 'in units of time (for `weighted-history` in periods, of which only whole ones count)';

export const AdaptedPremiumRuinRequest = object(
  'AdaptedPremiumRuinRequest',
  'Asks for the probability of ruin when the premium follows the claims.',
  {
    model,
    surplus: surplusList,
    horizon: Type.Optional(
      Type.Array(horizonList.items, { minItems: 1, description: `Horizons, ${IN_TIME}. Left out, it is for ever.` }),
    ),
    ...optionFields,
  },
);
export type AdaptedPremiumRuinRequest = Static<typeof AdaptedPremiumRuinRequest>;

const FixedPremium = object('FixedPremium', 'The probability of ruin under a fixed premium.', probabilityFields);

const RuinStage = object('RuinStage', 'The claims at one time on the most likely way to ruin.', {
  time: nonNegative('Time, in units of time.'),
  claimRate: nullableNumber('Claims per unit of time. Null if beyond the range of numbers.'),
  meanClaim: nullableNumber('Mean claim, in money. Null if infinite.'),
});

export const MostLikelyRuin = object(
  'MostLikelyRuin',
  'How ruin comes about from a large surplus: few and small claims keep the premium low, then many large ones follow.',
  {
    ruinTime: positive('Time of ruin, in units of time.'),
    switchoverTime: nonNegative('When claims turn from milder than usual to worse than usual, in units of time.'),
    stages: Type.Array(ref(RuinStage), { description: 'The claims at each twentieth of the time of ruin.' }),
  },
);
export type MostLikelyRuin = Static<typeof MostLikelyRuin>;

const AdaptedPremiumRuinRow = object('AdaptedPremiumRuinRow', 'The probability of ruin from one surplus.', {
  surplus: nonNegative('Initial surplus, in money.'),
  horizon: Type.Optional(positive('Horizon, as in the request. Absent where it is for ever.')),
  ...rowFields,
  fixedPremium: ref(FixedPremium, 'The same insurer with a fixed premium of (1 + loading) times the expected claims.'),
  mostLikelyRuin: Type.Optional(
    ref(
      MostLikelyRuin,
      'Only for `running-mean` with light tails and a positive surplus and loading, where that ruin comes within the ' +
        'horizon. It is left out with the approximations.',
    ),
  ),
});

const SmallLoadingExpansion = object(
  'SmallLoadingExpansion',
  "Both adjustment coefficients to the second order in the loading (Asmussen's Proposition 1).",
  {
    adjustmentCoefficient: nullableNumber('Under the running mean, per unit of money. Null if out of range.'),
    fixedPremiumAdjustmentCoefficient: nullableNumber(
      'Under a fixed premium, per unit of money. Null if out of range.',
    ),
  },
);

export const AdaptedPremiumSummary = object('AdaptedPremiumSummary', 'What the model comes to.', {
  premiumRate: nullableNumber('Expected premium, in money per unit of time or per period. Null if out of range.'),
  meanClaim: nonNegative("Mean claim, or mean of a period's claims, in money."),
  tail: TailClass,
  adjustmentCoefficient: nullableNumber(
    'The rate at which the probability of ever being ruined falls with the surplus, per unit of money. Null for a ' +
      'heavy tail or a loading of 0 or less, and where it falls faster than any exponential.',
  ),
  fixedPremiumAdjustmentCoefficient: nullableNumber(
    "Lundberg's exponent under the fixed premium, per unit of money. Null where none exists.",
  ),
  smallLoading: Type.Optional(
    ref(SmallLoadingExpansion, 'Only for `running-mean` with light tails and a positive loading.'),
  ),
});
export type AdaptedPremiumSummary = Static<typeof AdaptedPremiumSummary>;

export const AdaptedPremiumRuinAnswer = object('AdaptedPremiumRuinAnswer', 'Ruin with and without experience rating.', {
  results: Type.Array(ref(AdaptedPremiumRuinRow), {
    description: "One row for each surplus and, within that, each horizon, in the request's order.",
  }),
  summary: ref(AdaptedPremiumSummary, 'What the model comes to.'),
  ...answerFields,
});
export type AdaptedPremiumRuinAnswer = Static<typeof AdaptedPremiumRuinAnswer>;

export const AdaptedPremiumPathsRequest = object('AdaptedPremiumPathsRequest', 'Asks for paths under a premium rule.', {
  model,
  horizon: Type.Optional(
    positive(
      `Horizon, ${IN_TIME}. Left out, paths given ruin run until ruin, and others for a few times as long as ruin ` +
        'usually takes.',
    ),
  ),
  ...pathRequestFields,
});
export type AdaptedPremiumPathsRequest = Static<typeof AdaptedPremiumPathsRequest>;

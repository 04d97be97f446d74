import { type Static, Type } from '@sinclair/typebox';
import { answerFields, rowFields } from './answer.js';
import { distribution } from './distribution.js';
import { nonNegative, nullableNumber, object, oneOfStrings, ref } from './named.js';
import { optionFields, surplusList } from './options.js';
import { pathAnswerFields, pathRequestFields, samplePathFields } from './paths.js';
import { TailClass } from './risk-model.js';

export const MarkovChainModelSpec = object(
  'MarkovChainModel',
  'An insurer seen once a period, whose rate of interest follows a Markov chain.',
  {
    claims: distribution('Total claims of one period, paid at its end, in money.'),
    premium: distribution('Total premium of one period, in money.'),
    rates: Type.Array(Type.Number({ description: 'A rate of interest per period, above -1.' }), {
      minItems: 1,
      description: 'Rate of interest in each state, per period: 0.03 is 3%. Each is above -1, and may be negative.',
    }),
    transition: Type.Array(
      Type.Array(nonNegative('A probability.'), { minItems: 1, description: 'One row, adding up to 1.' }),
      { minItems: 1, description: 'Probability of moving from the state of a row to that of a column (no unit).' },
    ),
    premiumTiming: Type.Optional(
      oneOfStrings(['start', 'end'], {
        description: "`start`: the premium earns the period's interest. `end`: it arrives with the claims.",
        default: 'start',
      }),
    ),
  },
);
export type MarkovChainModelSpec = Static<typeof MarkovChainModelSpec>;

const periodCount = (description: string) =>
  Type.Integer({ minimum: 1, maximum: Number.MAX_SAFE_INTEGER, description });
const stateIndex = (description: string) => Type.Integer({ minimum: 0, description });
const INITIAL_STATE =
  'State of the chain at time 0, as an index into `rates` from 0. The first period earns the rate of the next state.';

/** The fields that pick the rows of an answer, besides the surplus. */
export const markovChainRowChoice = {
  periods: Type.Optional(
    Type.Array(periodCount('A number of periods.'), {
      minItems: 1,
      description: 'Horizons, in periods. Left out, the horizon is for ever.',
    }),
  ),
  initialState: Type.Optional(stateIndex(`${INITIAL_STATE} Left out, there is a row for each state.`)),
};

/** What a row repeats of them. */
export const markovChainCoordinates = {
  periods: Type.Optional(periodCount('Horizon, in periods. Absent where it is for ever.')),
  initialState: stateIndex(INITIAL_STATE),
};

export const MarkovChainRuinRequest = object(
  'MarkovChainRuinRequest',
  'Asks for the probability of ruin when interest follows a Markov chain.',
  {
    model: ref(MarkovChainModelSpec, 'The insurer.'),
    surplus: surplusList,
    ...markovChainRowChoice,
    ...optionFields,
  },
);
export type MarkovChainRuinRequest = Static<typeof MarkovChainRuinRequest>;

const MarkovChainRuinRow = object('MarkovChainRuinRow', 'The probability of ruin from one surplus and state.', {
  surplus: nonNegative('Initial surplus, in money.'),
  ...markovChainCoordinates,
  ...rowFields,
});

const nullableList = <Item>(items: object, description: string) =>
  Type.Unsafe<Item[] | null>({ type: ['array', 'null'], items, description });

const HienCoefficients = object('HienCoefficients', "The factors Dₙ of Hien's Theorem 3.1 for one horizon.", {
  periods: periodCount('The horizon n, in periods.'),
  values: Type.Array(nullableNumber('Dₙ for one initial state (no unit). Null if it overflows.'), {
    description: 'Dₙ for each initial state (no unit): ruin from a large surplus u has probability Dₙ P(claims > u).',
  }),
});

export const MarkovChainSummary = object('MarkovChainSummary', 'What the model comes to.', {
  meanClaim: nullableNumber('Mean claims of one period, in money. Null if infinite.'),
  meanPremium: nullableNumber('Mean premium of one period, in money. Null if infinite.'),
  loading: nullableNumber(
    '`meanPremium` over `meanClaim`, less 1 (no unit). Null if either is infinite or no claims are expected.',
  ),
  tail: TailClass,
  tailIndex: nullableNumber('The power β of a regularly varying claim tail (no unit), else null.'),
  stationaryDistribution: nullableList<number>(
    nonNegative('A probability.'),
    'Long-run share of periods in each state (no unit). Null where it depends on the initial state.',
  ),
  meanLogReturn: nullableNumber(
    'Long-run mean of ln(1 + rate), per period. Null where `stationaryDistribution` is null.',
  ),
  adjustmentCoefficient: nullableNumber(
    'An R with ruin probability at most exp(-R surplus) for every state and horizon, per unit of money. Null for ' +
      'heavy tails, a negative rate, or a premium that does not cover the mean claims.',
  ),
  powerLawExponent: nullableNumber(
    'The least k > 0 at which transition times diag((1 + rate)^-k) has spectral radius 1 on a class of states (no ' +
      'unit). Negative rates keep ultimate ruin from falling faster than surplus^-k. Null where there is none.',
  ),
  certainRuin: Type.Array(Type.Boolean({ description: 'Whether it is certain from this state.' }), {
    description: 'For each initial state, whether ruin is certain in the long run, whatever the surplus.',
  }),
  hienCoefficients: nullableList<Static<typeof HienCoefficients>>(
    ref(HienCoefficients),
    'Dₙ for each distinct horizon asked for, rising (no unit). Null unless the claim tail is regularly varying.',
  ),
  hienLimit: nullableList<number | null>(
    nullableNumber('The limit for one initial state (no unit). Null if infinite.'),
    'Limit of Dₙ for each initial state (no unit). Null unless the claim tail is regularly varying.',
  ),
});
export type MarkovChainSummary = Static<typeof MarkovChainSummary>;

export const MarkovChainRuinAnswer = object('MarkovChainRuinAnswer', 'Ruin probabilities under Markov interest.', {
  results: Type.Array(ref(MarkovChainRuinRow), {
    description: "One row for each surplus, horizon and initial state, in the request's order; the last runs fastest.",
  }),
  summary: ref(MarkovChainSummary, 'What the model comes to.'),
  ...answerFields,
});
export type MarkovChainRuinAnswer = Static<typeof MarkovChainRuinAnswer>;

export const DEFAULT_PATH_PERIODS = 100;

export const MarkovChainPathsRequest = object(
  'MarkovChainPathsRequest',
  'Asks for sample paths when interest follows a Markov chain.',
  {
    model: ref(MarkovChainModelSpec, 'The insurer.'),
    periods: Type.Optional(
      periodCount(
        `Horizon, in periods. Left out, it is for ever with \`givenRuin\`, and otherwise ${DEFAULT_PATH_PERIODS}.`,
      ),
    ),
    initialState: Type.Optional(Type.Integer({ minimum: 0, default: 0, description: INITIAL_STATE })),
    ...pathRequestFields,
  },
);
export type MarkovChainPathsRequest = Static<typeof MarkovChainPathsRequest>;

const MarkovChainPath = object('MarkovChainPath', 'One path, seen at time 0 and at the end of each period.', {
  ...samplePathFields,
  state: Type.Array(stateIndex('An index into `rates`.'), {
    description: 'At each point, the state whose rate the period up to it earned (an index); at first `initialState`.',
  }),
});
export type MarkovChainPath = Static<typeof MarkovChainPath>;

export const MarkovChainPathsAnswer = object('MarkovChainPathsAnswer', 'Sample paths, small enough to plot.', {
  paths: Type.Array(ref(MarkovChainPath), { description: 'The paths.' }),
  ...pathAnswerFields,
});
export type MarkovChainPathsAnswer = Static<typeof MarkovChainPathsAnswer>;

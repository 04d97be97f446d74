import { type Static, type TObject, type TProperties, type TSchema, Type } from '@sinclair/typebox';
import { AdaptedPremiumRuinRequest, AdaptedPremiumSummary } from './adapted-premium.js';
import { probabilityFields } from './answer.js';
import { DiffusionLimitRuinRequest, DiffusionSummary } from './diffusion-limit.js';
import { distribution } from './distribution.js';
import {
  MarkovChainModelSpec,
  MarkovChainSummary,
  markovChainCoordinates,
  markovChainRowChoice,
} from './markov-chain.js';
import { nonNegative, nullableNumber, object, positive, ref } from './named.js';
import { horizonList } from './options.js';
import { insurerRequest, RiskSummary } from './risk-model.js';
import {
  methodField,
  nullableRef,
  SolvedInterval,
  solvedAnswerFields,
  solverOptions,
  targetField,
  targetList,
} from './solved.js';

const capitalFields = {
  target: targetField,
  capital: nullableNumber('The least initial surplus that meets the target, in money. Null where none was found.'),
  capitalInterval: nullableRef(
    SolvedInterval,
    'Where the true capital lies, in money. Null where no capital is enough.',
  ),
  targetMet: Type.Boolean({ description: 'Whether a capital was found.' }),
  probability: nonNegative('Probability of ruin at `capital`, or without one the least that was found (no unit).', {
    maximum: 1,
  }),
  interval: probabilityFields.interval,
  method: methodField,
};
export type CapitalFields = Static<TObject<typeof capitalFields>>;

const asking = { target: targetList, ...solverOptions('capital') };
const optionalHorizon = {
  horizon: Type.Optional(positive('Horizon, as in the request. Absent where it is for ever.')),
};

const capitalAnswer = <Coordinates extends TProperties, Summary extends TSchema>(
  result: string,
  order: string,
  coordinates: Coordinates,
  summary: Summary,
) =>
  object(`${result}CapitalAnswer`, 'The capital that meets each target.', {
    results: Type.Array(
      ref(object(`${result}CapitalRow`, 'The capital that meets one target.', { ...coordinates, ...capitalFields })),
      { description: `One row for each ${order}, in the request's order.` },
    ),
    summary: ref(summary, 'What the model comes to.'),
    ...solvedAnswerFields,
  });

const BY_HORIZON = 'target and, within that, each horizon';

export const UltimateCapitalRequest = insurerRequest(
  'UltimateCapitalRequest',
  'Asks for the capital against ever being ruined.',
  asking,
);
export type UltimateCapitalRequest = Static<typeof UltimateCapitalRequest>;
export const UltimateCapitalAnswer = capitalAnswer('Ultimate', 'target', {}, RiskSummary);

export const FiniteTimeCapitalRequest = insurerRequest(
  'FiniteTimeCapitalRequest',
  'Asks for the capital against ruin by a horizon.',
  {
    horizon: horizonList,
    ...asking,
  },
);
export type FiniteTimeCapitalRequest = Static<typeof FiniteTimeCapitalRequest>;
export const FiniteTimeCapitalAnswer = capitalAnswer(
  'FiniteTime',
  BY_HORIZON,
  { horizon: positive('Horizon, in units of time.') },
  RiskSummary,
);

export const RandomHorizonCapitalRequest = insurerRequest(
  'RandomHorizonCapitalRequest',
  'Asks for the capital against ruin before a random time.',
  {
    horizon: distribution('The horizon, in units of time, independent of the insurer.'),
    ...asking,
  },
);
export type RandomHorizonCapitalRequest = Static<typeof RandomHorizonCapitalRequest>;
export const RandomHorizonCapitalAnswer = capitalAnswer('RandomHorizon', 'target', {}, RiskSummary);

export const MarkovChainCapitalRequest = object(
  'MarkovChainCapitalRequest',
  'Asks for the capital when interest follows a Markov chain.',
  {
    model: ref(MarkovChainModelSpec, 'The insurer.'),
    ...markovChainRowChoice,
    ...asking,
  },
);
export type MarkovChainCapitalRequest = Static<typeof MarkovChainCapitalRequest>;
export const MarkovChainCapitalAnswer = capitalAnswer(
  'MarkovChain',
  `${BY_HORIZON} and initial state`,
  markovChainCoordinates,
  MarkovChainSummary,
);

export const AdaptedPremiumCapitalRequest = object(
  'AdaptedPremiumCapitalRequest',
  'Asks for the capital when the premium follows the claims.',
  {
    model: AdaptedPremiumRuinRequest.properties.model,
    horizon: AdaptedPremiumRuinRequest.properties.horizon,
    ...asking,
  },
);
export type AdaptedPremiumCapitalRequest = Static<typeof AdaptedPremiumCapitalRequest>;
export const AdaptedPremiumCapitalAnswer = capitalAnswer(
  'AdaptedPremium',
  BY_HORIZON,
  optionalHorizon,
  AdaptedPremiumSummary,
);

export const DiffusionLimitCapitalRequest = object(
  'DiffusionLimitCapitalRequest',
  'Asks for the capital for a surplus that moves as a diffusion.',
  {
    model: DiffusionLimitRuinRequest.properties.model,
    rule: DiffusionLimitRuinRequest.properties.rule,
    horizon: DiffusionLimitRuinRequest.properties.horizon,
    ...asking,
  },
);
export type DiffusionLimitCapitalRequest = Static<typeof DiffusionLimitCapitalRequest>;
export const DiffusionLimitCapitalAnswer = capitalAnswer(
  'DiffusionLimit',
  BY_HORIZON,
  optionalHorizon,
  DiffusionSummary,
);

import { type Static, Type } from '@sinclair/typebox';
import { answerFields, rowFields } from './answer.js';
import { distribution } from './distribution.js';
import { nonNegative, object, ref } from './named.js';
import { optionFields, surplusList } from './options.js';
import { insurerRequest, RiskSummary } from './risk-model.js';

export const RandomHorizonRuinRequest = insurerRequest(
  'RandomHorizonRuinRequest',
  'Asks for the probability of ruin before a random time.',
  {
    surplus: surplusList,
    horizon: distribution(
      'The horizon, in units of time, independent of the insurer. An exponential one gives the Laplace transform of ' +
        'the time of ruin at its rate.',
    ),
    ...optionFields,
  },
);
export type RandomHorizonRuinRequest = Static<typeof RandomHorizonRuinRequest>;

const RandomHorizonRuinRow = object(
  'RandomHorizonRuinRow',
  'The probability of ruin by the random horizon, from one surplus.',
  { surplus: nonNegative('Initial surplus, in money.'), ...rowFields },
);

export const RandomHorizonRuinAnswer = object('RandomHorizonRuinAnswer', 'Ruin probabilities by a random horizon.', {
  results: Type.Array(ref(RandomHorizonRuinRow), { description: "One row for each surplus, in the request's order." }),
  summary: ref(RiskSummary, 'What the model comes to.'),
  ...answerFields,
});
export type RandomHorizonRuinAnswer = Static<typeof RandomHorizonRuinAnswer>;

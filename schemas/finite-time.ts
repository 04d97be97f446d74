import { type Static, Type } from '@sinclair/typebox';
import { answerFields, rowFields } from './answer.js';
import { nonNegative, object, positive, ref } from './named.js';
import { horizonList, optionFields, surplusList } from './options.js';
import { insurerRequest, RiskSummary } from './risk-model.js';
import { TimeOfRuin, TimeOfRuinOptions } from './time-of-ruin.js';

export const FiniteTimeRuinRequest = insurerRequest(
  'FiniteTimeRuinRequest',
  'Asks for the probability of ruin by a horizon.',
  {
    surplus: surplusList,
    horizon: horizonList,
    timeOfRuin: Type.Optional(ref(TimeOfRuinOptions, 'Adds the law of the time of ruin to each row. `{}` will do.')),
    ...optionFields,
  },
);
export type FiniteTimeRuinRequest = Static<typeof FiniteTimeRuinRequest>;

const FiniteTimeRuinRow = object('FiniteTimeRuinRow', 'The probability of ruin by one horizon, from one surplus.', {
  surplus: nonNegative('Initial surplus, in money.'),
  horizon: positive('Horizon, in units of time.'),
  ...rowFields,
  timeOfRuin: Type.Optional(
    ref(TimeOfRuin, 'When ruin happens, if asked for. Absent, with a warning, where ruin is impossible or too rare.'),
  ),
});

export const FiniteTimeRuinAnswer = object('FiniteTimeRuinAnswer', 'Ruin probabilities by surplus and horizon.', {
  results: Type.Array(ref(FiniteTimeRuinRow), {
    description: "Every horizon for the first surplus, then for the second, and so on, in the request's order.",
  }),
  summary: ref(RiskSummary, 'What the model comes to.'),
  ...answerFields,
});
export type FiniteTimeRuinAnswer = Static<typeof FiniteTimeRuinAnswer>;

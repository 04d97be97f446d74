import { type Static, Type } from '@sinclair/typebox';
import { answerFields, rowFields } from './answer.js';
import { nonNegative, object, ref } from './named.js';
import { optionFields, surplusList } from './options.js';
import { insurerRequest, RiskSummary } from './risk-model.js';

export const UltimateRuinRequest = insurerRequest(
  'UltimateRuinRequest',
  'Asks for the probability of ever being ruined.',
  {
    surplus: surplusList,
    ...optionFields,
  },
);
export type UltimateRuinRequest = Static<typeof UltimateRuinRequest>;

const UltimateRuinRow = object('UltimateRuinRow', 'The probability of ever being ruined, from one surplus.', {
  surplus: nonNegative('Initial surplus, in money.'),
  ...rowFields,
});

export const UltimateRuinAnswer = object('UltimateRuinAnswer', 'The ultimate ruin curve.', {
  results: Type.Array(ref(UltimateRuinRow), { description: "One row for each surplus, in the request's order." }),
  summary: ref(RiskSummary, 'What the model comes to.'),
  ...answerFields,
});
export type UltimateRuinAnswer = Static<typeof UltimateRuinAnswer>;

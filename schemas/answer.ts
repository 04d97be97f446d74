import { type Static, Type } from '@sinclair/typebox';
import { nonNegative, nullableNumber, object, oneOfStrings, ref } from './named.js';

export const Interval = object('Interval', 'Where the true value lies, truncation included.', {
  kind: oneOfStrings(['exact', 'bound', 'estimate', 'confidence'], {
    description:
      '`exact`: a closed form, with rounding only. `bound`: proved. `estimate`: from refinement, and cautious. ' +
      '`confidence`: 95%, from simulation.',
  }),
  lower: Type.Number({ description: 'Lower end, in the unit of the value.' }),
  upper: Type.Number({ description: 'Upper end, in the unit of the value.' }),
  standardError: Type.Optional(nonNegative('Standard error, in the unit of the value. Only with `confidence`.')),
  paths: Type.Optional(Type.Integer({ description: 'Paths simulated (a count). Only with `confidence`.' })),
});
export type Interval = Static<typeof Interval>;

export const Approximation = object('Approximation', 'A published formula whose conditions the model meets.', {
  name: Type.String({ description: 'Which formula, such as `cramer-lundberg`.' }),
  value: nullableNumber('The probability as the formula gives it. It may leave [0, 1], and is null at a pole.'),
  ratio: nullableNumber('`value` over `probability` (no unit). Null where that is no finite number.'),
});
export type Approximation = Static<typeof Approximation>;

export const Warning = object('Warning', 'Something to know before relying on the answer.', {
  code: Type.String({ description: 'Stable name of the cause, such as `certain-ruin` or `not-converged`.' }),
  message: Type.String({ description: 'The cause and what to do, in words.' }),
});
export type Warning = Static<typeof Warning>;

export const probabilityFields = {
  probability: nonNegative('Probability of ruin, a surplus strictly below zero (no unit).', { maximum: 1 }),
  interval: ref(Interval, 'Where the true probability lies.'),
};

/** What every row of ruin probabilities has besides its coordinates. */
export const rowFields = {
  ...probabilityFields,
  method: Type.String({ description: 'Name of the method that gave this row.' }),
  approximations: Type.Optional(
    Type.Array(ref(Approximation), { description: 'The published formulas that apply, unless switched off.' }),
  ),
};

/** What every answer has besides its results. */
export const answerFields = {
  converged: Type.Boolean({ description: 'Whether every interval meets the tolerance.' }),
  warnings: Type.Array(ref(Warning), { description: 'Things to know before relying on the answer.' }),
  engineVersion: Type.String({ description: 'Changes whenever the numerics do.' }),
};

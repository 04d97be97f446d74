import { type Static, type TObject, type TProperties, Type } from '@sinclair/typebox';
import { probabilityFields } from './answer.js';
import { nonNegative, nullableNumber, object, positive, ref, taggedUnion, variant } from './named.js';
import { horizonList, surplusList } from './options.js';
import {
  ExcessOfLoss,
  QUOTA_SHARE_PRICE,
  QuotaShare,
  RiskModelSpec,
  RiskSummary,
  reinsurerLoading,
} from './risk-model.js';
import {
  MODEL_ONLY,
  methodField,
  nullableRef,
  SolvedInterval,
  solvedAnswerFields,
  solverOptions,
  targetField,
  targetList,
} from './solved.js';

const { loading, commission } = QuotaShare.properties;
const { limit, share } = ExcessOfLoss.properties;
const SINGLE_TREATY =
  'The retention routes solve for a single treaty, not for a tower or a programme. Compare those on the ruin or capital routes.';

const OpenTreaty = taggedUnion(
  'OpenTreaty',
  'A single treaty whose retention is to be found.',
  [
    variant(
      'OpenQuotaShare',
      'quota-share',
      'A quota share without `retained`. Give `loading` or `commission`.',
      { loading, commission },
      QUOTA_SHARE_PRICE,
    ),
    variant(
      'OpenExcessOfLoss',
      'excess-of-loss',
      'An excess of loss without `retention`.',
      { limit, loading: reinsurerLoading, share },
      {
        'x-refused': { premium: 'A quoted `premium` holds for one retention only. Give `loading`, which prices all.' },
      },
    ),
  ],
  { 'x-refused': { tower: SINGLE_TREATY, programme: SINGLE_TREATY } },
);

const RetentionModelSpec = object('RetentionModel', 'An insurer whose retention is to be found.', {
  ...RiskModelSpec.properties,
  reinsurance: ref(OpenTreaty, 'The treaty, without its retention.'),
});
export type RetentionModelSpec = Static<typeof RetentionModelSpec>;

const asking = {
  model: ref(RetentionModelSpec, 'The insurer.'),
  surplus: surplusList,
  target: Type.Optional(
    Type.Array(targetList.items, {
      minItems: 1,
      description: `${targetList.description} Left out, \`retention\` is the safest one.`,
    }),
  ),
};

export const UltimateRetentionRequest = object(
  'UltimateRetentionRequest',
  'Asks for the retention against ever being ruined.',
  {
    ...asking,
    ...solverOptions('retention that meets a target'),
  },
  MODEL_ONLY,
);
export type UltimateRetentionRequest = Static<typeof UltimateRetentionRequest>;

export const FiniteTimeRetentionRequest = object(
  'FiniteTimeRetentionRequest',
  'Asks for the retention against ruin by a horizon.',
  {
    ...asking,
    horizon: horizonList,
    ...solverOptions('retention that meets a target'),
  },
  MODEL_ONLY,
);

const UNIT = 'the share kept for `quota-share` (no unit), money for `excess-of-loss`';
const INFINITE = 'Null for an infinite one, which is no reinsurance.';
const cededPremiumRate = nonNegative("The reinsurer's premium, in money per unit of time.");
const reinsured = Type.Boolean({ description: 'False where the retention is so high that nothing is ceded.' });

const RetentionPoint = object('RetentionPoint', 'The probability of ruin at one retention.', {
  retention: nullableNumber(`The retention: ${UNIT}. ${INFINITE}`),
  cededPremiumRate,
  ...probabilityFields,
});

const SafestRetention = object('SafestRetention', 'The retention at which ruin is least likely.', {
  ...RetentionPoint.properties,
  retentionInterval: nullableRef(
    SolvedInterval,
    'The retentions that may be the safest, which are many where the curve is flat. Null where only an infinite one may be.',
  ),
  reinsured,
});

const retentionFields = {
  target: Type.Optional(targetField),
  retention: nullableNumber(
    `The largest retention that meets the target, or without a target the safest: ${UNIT}. ${INFINITE} Null too ` +
      'where `targetMet` is false; the rest of the row then describes the safest.',
  ),
  retentionInterval: nullableRef(
    SolvedInterval,
    'Where the true retention lies. Null where it is surely infinite, or none meets the target.',
  ),
  targetMet: Type.Optional(Type.Boolean({ description: 'Whether a retention was found. Only with a target.' })),
  reinsured,
  cededPremiumRate,
  ...probabilityFields,
  method: methodField,
  safest: ref(SafestRetention, 'The retention at which ruin is least likely, whatever the target.'),
  curve: Type.Array(ref(RetentionPoint), {
    description: 'Every retention that was tried, rising. Those far from the answers have wider intervals.',
  }),
};
export type RetentionFields = Static<TObject<typeof retentionFields>>;

const RetentionSummary = object('RetentionSummary', 'What the model comes to without the treaty.', {
  ...Type.Omit(RiskSummary, ['grossPremiumRate', 'cededPremiumRate', 'netPremiumRate', 'lines']).properties,
  premiumRate: nullableNumber(
    'Premium net of expenses, in money per unit of time: the mean for random payments, the last step for a stepped one. Null if infinite.',
  ),
  leastRetention: nullableNumber(
    `The least retention that the premium can pay for: ${UNIT}. 0 if it can pay for any. ${INFINITE}`,
  ),
});
export type RetentionSummary = Static<typeof RetentionSummary>;

const retentionAnswer = <Coordinates extends TProperties>(result: string, order: string, coordinates: Coordinates) =>
  object(`${result}RetentionAnswer`, 'The safest retention, and the largest that meets each target.', {
    results: Type.Array(
      ref(
        object(`${result}RetentionRow`, 'The retention for one surplus.', {
          surplus: nonNegative('Initial surplus, in money.'),
          ...coordinates,
          ...retentionFields,
        }),
      ),
      { description: `One row for each ${order}, in the request's order; the last runs fastest.` },
    ),
    summary: ref(RetentionSummary, 'What the model comes to without the treaty.'),
    ...solvedAnswerFields,
  });

export const UltimateRetentionAnswer = retentionAnswer('Ultimate', 'surplus and target', {});
export const FiniteTimeRetentionAnswer = retentionAnswer('FiniteTime', 'surplus, horizon and target', {
  horizon: positive('Horizon, in units of time.'),
});

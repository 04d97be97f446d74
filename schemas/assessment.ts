import { type Static, type TObject, Type } from '@sinclair/typebox';
import { answerFields } from './answer.js';
import { FitAnswer, QqPoint } from './fit.js';
import { claimsFields, claimsQueryFields, FAMILY_NAMES, modelFields } from './fit-request.js';
import { nonNegative, nullableNumber, object, oneOfStrings, positive, ref } from './named.js';
import { optionFields } from './options.js';
import { RiskModelSpec, RiskSummary } from './risk-model.js';

export const DEFAULT_TARGET = 0.005;
export const DEFAULT_HORIZON = 1;

const { expenseRatio, interestForce, reinsurance } = RiskModelSpec.properties;
const { loading, families } = modelFields;

const askingFields = {
  tailThreshold: Type.Optional(positive('Where the tail starts, in money. Left out, several thresholds are averaged.')),
  families: Type.Optional(
    Type.Array(families.items, {
      minItems: families.minItems,
      maxItems: families.maxItems,
      description: 'Makes `model` the best of these families, as in `/v1/fit`. The range still allows for every tail.',
    }),
  ),
  target: Type.Optional(
    Type.Number({
      minimum: 1e-6,
      exclusiveMaximum: 1,
      default: DEFAULT_TARGET,
      description: 'The highest acceptable probability of ruin (no unit): 0.005 is 0.5%.',
    }),
  ),
  horizon: Type.Optional(
    Type.Number({ minimum: 1e-3, maximum: 100, default: DEFAULT_HORIZON, description: 'The horizon, in years.' }),
  ),
  premiumRate: Type.Optional(
    nonNegative('Gross premium, in money per year, in place of `loading`. It is no evidence about the claims.'),
  ),
  loading: Type.Optional(
    Type.Number({
      minimum: loading.minimum,
      maximum: loading.maximum,
      description:
        'Safety loading on the expected claims of `model` (no unit). Without it or `premiumRate`, it is 0.1.',
    }),
  ),
  expenseRatio,
  interestForce,
  surplus: Type.Optional(nonNegative('The capital held, in money. With it, the answer has `ruin`.')),
  seed: optionFields.seed,
};

/** The query that goes with a file sent as the body. */
export const AssessmentQuery: TObject = Type.Object(
  {
    ...claimsQueryFields,
    ...askingFields,
    reinsurance: Type.Optional(
      Type.String({
        minLength: 1,
        maxLength: 10_000,
        description: 'A treaty or several, as JSON: `{"type":"excess-of-loss","retention":50000,"loading":0.3}`.',
      }),
    ),
  },
  { additionalProperties: false },
);

export const AssessmentRequest = object(
  'AssessmentRequest',
  'Claims, as `amounts` or a `file`, and what is asked of them.',
  { ...claimsFields, ...askingFields, reinsurance },
);
export type AssessmentRequest = Static<typeof AssessmentRequest>;

const AssessedCapital = object('AssessedCapital', 'The least initial surplus that meets the target.', {
  best: nonNegative('The capital of `model`, as `/v1/capital/finite-time` gives it, in money.'),
  lower: nonNegative('Lower end of a 90% range for the true capital, given only these claims, in money.'),
  upper: nonNegative('Upper end of that range, in money.'),
  prudent: nonNegative('Where the probability of ruin, averaged over the uncertainty, meets the target, in money.'),
});

const probability = (description: string) => nonNegative(`${description} (no unit).`, { maximum: 1 });

const AssessedRuin = object('AssessedRuin', 'The probability of ruin by the horizon, from `surplus`.', {
  best: probability('That of `model`, as `/v1/ruin/finite-time` gives it'),
  lower: probability('Lower end of a 90% range for the true probability'),
  upper: probability('Upper end of that range'),
  averaged: probability('The mean over the uncertainty'),
});

const YearEnd = object('YearEnd', 'The total claims of `model` up to the horizon, at the level 1 - `target`.', {
  valueAtRisk: nonNegative('The least amount that the total stays within at that level, in money.'),
  tailValueAtRisk: nullableNumber('The mean of the quantiles above that level, in money. Null if infinite.'),
  capital: Type.Number({ description: '`valueAtRisk` less the premium, in money. It may be negative.' }),
});

const figureFields = {
  capital: ref(AssessedCapital, 'The capital that holds ruin by the horizon to the target.'),
  ruin: Type.Optional(ref(AssessedRuin, 'Only with `surplus`.')),
  yearEnd: ref(YearEnd, 'What counts only the surplus at the horizon.'),
};
const AssessedFigures = object('AssessedFigures', 'The main figures of an assessment.', figureFields);
export type AssessedFigures = Static<typeof AssessedFigures>;

const tailFields = {
  family: Type.Optional(oneOfStrings(FAMILY_NAMES, { description: 'The family of the tail, or of all claims.' })),
  threshold: Type.Optional(positive('Where the tail takes over from the observed claims, in money.')),
  tailCount: Type.Optional(Type.Integer({ description: 'Claims above `threshold` (a count).' })),
};

const Candidate = object(
  'AssessmentCandidate',
  'One account of the claim sizes, put in place of the claims of `model`.',
  {
    name: Type.String({ description: 'What it is, in words.' }),
    kind: oneOfStrings(['observed', 'tail', 'family'], {
      description: 'The claims as they are, a tail spliced to them, or one family for all of them.',
    }),
    ...tailFields,
    capital: nonNegative('Its capital, to a few percent, in money.'),
    weight: probability('Its share in the range and in the prudent capital'),
    chosen: Type.Boolean({ description: 'Whether `model` is this candidate.' }),
    reason: Type.String({ description: 'Why it was or was not believed, in words.' }),
  },
);
export type Candidate = Static<typeof Candidate>;

const Sensitivity = object('AssessmentSensitivity', 'The capital after one change to `model`, at the same premium.', {
  name: Type.String({ description: 'Stable name of the change, such as `higher-rate` or `without-largest-claim`.' }),
  description: Type.String({ description: 'The change, in words.' }),
  capital: nonNegative('The capital after it, to a few percent, in money.'),
});
export type Sensitivity = Static<typeof Sensitivity>;

const Driver = object('AssessmentDriver', 'The 90% range of the capital if only one thing were uncertain.', {
  name: Type.String({ description: '`tail`, `claim-rate`, `yearly-variation` or `ordinary-claims`.' }),
  description: Type.String({ description: 'What is uncertain, in words.' }),
  lower: nonNegative('Lower end, in money.'),
  upper: nonNegative('Upper end, in money.'),
  input: Type.String({ description: 'The field of the request that would narrow it most, such as `policyLimit`.' }),
  advice: Type.String({ description: 'What to give there, in words.' }),
});
export type Driver = Static<typeof Driver>;

const Assumption = object('AssessmentAssumption', 'Something that the figures take for granted.', {
  name: Type.String({ description: 'Stable name of its subject, such as `claim-sizes` or `premium`.' }),
  description: Type.String({ description: 'The assumption, in words.' }),
});
export type Assumption = Static<typeof Assumption>;

const AssessedSizes = object('AssessedSizes', 'The claim sizes of `model`, against those observed.', {
  ...tailFields,
  largestClaim: positive('The largest claim observed, in money.'),
  observedMean: positive('The mean of the claims observed, in money.'),
  mean: nullableNumber('The mean claim of `model` before reinsurance, in money. Null if infinite.'),
  qq: Type.Array(ref(QqPoint), { description: 'Up to 60 claims, rising, and closer together in the tail.' }),
});
export type AssessedSizes = Static<typeof AssessedSizes>;

const AssessedYear = object('AssessedYear', 'The claims of one calendar year.', {
  year: Type.Integer({ description: 'The year.' }),
  count: Type.Integer({ description: 'Claims dated in it (a count).' }),
  exposure: nonNegative('How much of it was observed, in years at the volume ahead.'),
  used: Type.Boolean({ description: 'Whether its count was used to judge growth and yearly variation.' }),
});

const AssessedCounts = object('AssessedCounts', 'The number of claims in the year ahead.', {
  rate: positive('Expected claims a year in `model`. It leaves `arrivalRate` for growth, or for an incomplete year.'),
  lower: positive('Lower end of a 90% range for the true rate, in claims a year.'),
  upper: positive('Upper end of that range, in claims a year.'),
  cv: nonNegative("Standard deviation of the year's factor on the rate in `model` (no unit); 0 for Poisson counts."),
  growth: Type.Number({ description: 'Yearly growth that `rate` allows for (no unit): 0.03 is 3%.' }),
  byYear: Type.Array(ref(AssessedYear), { description: 'Rising. Empty without dates.' }),
});
export type AssessedCounts = Static<typeof AssessedCounts>;

const { count, total, censoredCount, source, arrivals } = FitAnswer.properties;

export const AssessmentAnswer = object('AssessmentAnswer', 'The capital that claims call for, and how sure it is.', {
  target: probability('The highest acceptable probability of ruin'),
  horizon: positive('The horizon, in years.'),
  surplus: askingFields.surplus,
  ...figureFields,
  gross: Type.Optional(ref(AssessedFigures, 'The same without reinsurance. Only with `reinsurance`.')),
  drivers: Type.Array(ref(Driver), { description: 'The sources of uncertainty, widest first.' }),
  warnings: answerFields.warnings,
  assumptions: Type.Array(ref(Assumption), { description: 'What the figures take for granted.' }),
  count,
  total,
  censoredCount,
  arrivalRate: positive('Claims used per year observed, at `exposureAhead` if there is an `exposure`.'),
  model: ref(RiskModelSpec, 'The best single model, ready for the other routes. Time is in years.'),
  summary: ref(RiskSummary, 'What `model` comes to.'),
  sizes: ref(AssessedSizes, 'What lies behind the claims of `model`.'),
  counts: ref(AssessedCounts, 'What lies behind the arrivals of `model`.'),
  candidates: Type.Array(ref(Candidate), {
    description: 'The observed claims, the tails by weight, and the families.',
  }),
  sensitivities: Type.Array(ref(Sensitivity), { description: 'The capital under stated changes.' }),
  source,
  arrivals,
  converged: Type.Boolean({ description: 'Whether the figures of `model` meet the tolerance of their own routes.' }),
  engineVersion: answerFields.engineVersion,
});
export type AssessmentAnswer = Static<typeof AssessmentAnswer>;

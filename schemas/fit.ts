import { type Static, Type } from '@sinclair/typebox';
import { answerFields, Warning } from './answer.js';
import { distribution } from './distribution.js';
import { FAMILY_NAMES } from './fit-request.js';
import { ClaimsSource } from './fit-source.js';
import { nonNegative, nullableNumber, object, oneOfStrings, positive, ref } from './named.js';
import { RiskModelSpec } from './risk-model.js';

const FittedParameter = object('FittedParameter', 'A parameter that was estimated.', {
  name: Type.String({ description: 'Its name in the distribution.' }),
  estimate: Type.Number({ description: "The maximum-likelihood estimate, in the parameter's unit." }),
  standardError: nullableNumber(
    "From the observed information, in the parameter's unit. Null at a boundary, for a whole number, and for an " +
      'end of the support.',
  ),
});
export type FittedParameter = Static<typeof FittedParameter>;

export const QqPoint = object('QqPoint', 'One claim against the fit, for a QQ plot and a plot of the tails.', {
  observed: positive('The claim, in money.'),
  fitted: nullableNumber("The fit's quantile at `observedTail`, in money. Null if too large for a number."),
  observedTail: nonNegative('Share of the claims above this one, counting half of its ties (no unit).'),
  fittedTail: nonNegative("The fit's probability of a claim above this one (no unit)."),
});
export type QqPoint = Static<typeof QqPoint>;

const sharedFields = {
  parameters: Type.Array(ref(FittedParameter), { description: 'The estimates, with their standard errors.' }),
  mean: nullableNumber('Mean of `distribution`, in money. Null if infinite.'),
  logLikelihood: Type.Number({ description: 'Log-likelihood, with densities per unit of money.' }),
  kolmogorovSmirnov: nonNegative('Largest distance between the fitted and the observed distribution (no unit).'),
  andersonDarling: nullableNumber('The statistic A², which weighs the tails more (no unit). Null if infinite.'),
  atBoundary: Type.Boolean({ description: 'Whether the fit ran to the edge of its family. `warnings` says which.' }),
  warnings: Type.Array(ref(Warning), { description: 'Things to know before using this fit.' }),
  qq: Type.Array(ref(QqPoint), { description: 'Up to 60 claims, rising, and closer together in the tail.' }),
};

const Fit = object('Fit', 'One family, fitted by maximum likelihood.', {
  family: oneOfStrings(FAMILY_NAMES, { description: 'The family.' }),
  distribution: distribution(
    'A claim as it is recorded, in money: not below the reporting threshold, and capped at the policy limit. ' +
      'This is the one that goes with `arrivalRate`.',
  ),
  groundUp: distribution('The loss before any threshold or limit, in money. With neither, it is `distribution`.'),
  reportedShare: nonNegative(
    'Probability that a `groundUp` loss reaches the reporting threshold (no unit). Ground-up losses arrive at ' +
      '`arrivalRate` over this.',
  ),
  aic: Type.Number({ description: "Akaike's criterion: twice the parameters less twice `logLikelihood` (no unit)." }),
  deltaAic: nonNegative('`aic` less that of the best fit (no unit). Above 10, the data speak clearly against it.'),
  ...sharedFields,
});
export type Fit = Static<typeof Fit>;

const SkippedFamily = object('SkippedFamily', 'A family that cannot be fitted to these claims.', {
  family: oneOfStrings(FAMILY_NAMES, { description: 'The family.' }),
  reason: Type.String({ description: 'Why not, in words.' }),
});
export type SkippedFamily = Static<typeof SkippedFamily>;

const TailFit = object(
  'TailFit',
  'The claims themselves up to a threshold, and a generalized Pareto tail above it. The likelihood, the statistics ' +
    'and `qq` are those of the claims above the threshold, so they do not compare with `fits`.',
  {
    threshold: positive('Where the tail starts, in money.'),
    count: Type.Integer({ description: 'Claims above the threshold (a count).' }),
    shape: Type.Number({ description: 'Shape ξ of the tail (no unit). The tail index is 1 / ξ.' }),
    scale: positive('Scale of the tail, in money.'),
    distribution: distribution('Body and tail together: a claim as it is recorded, in money.'),
    ...sharedFields,
  },
);
export type TailFit = Static<typeof TailFit>;

const ThresholdPoint = object('ThresholdPoint', 'A point of the Hill plot and of the mean-excess plot.', {
  threshold: positive('A candidate for `tailThreshold`, in money.'),
  count: Type.Integer({ description: 'Claims above it (a count).' }),
  hill: nullableNumber("Hill's estimate of the shape ξ (no unit). Null if all those claims are censored."),
  hillStandardError: nullableNumber('Standard error of `hill` (no unit).'),
  meanExcess: nonNegative('Mean of the recorded claims above the threshold, less the threshold, in money.'),
  meanExcessStandardError: nonNegative('Standard error of `meanExcess`, in money.'),
});
export type ThresholdPoint = Static<typeof ThresholdPoint>;

const YearCount = object('YearCount', 'The claims of one calendar year.', {
  year: Type.Integer({ description: 'The year.' }),
  count: Type.Integer({ description: 'Claims dated in it (a count).' }),
  days: Type.Integer({ description: 'How much of it was observed, in days.' }),
  exposure: Type.Optional(nonNegative('The volume of the part that was observed, in the unit of `exposure`.')),
});

const Dispersion = object('Dispersion', 'Whether the claim counts look like those of a Poisson process.', {
  period: oneOfStrings(['month', 'quarter', 'year'], { description: 'The period whose counts look least so.' }),
  index: nonNegative('Variance of the counts over their mean (no unit); about 1 for Poisson arrivals.'),
  pValue: nonNegative('Two-sided probability of so extreme an index under Poisson arrivals (no unit).'),
});
export type Dispersion = Static<typeof Dispersion>;

const ObservedArrivals = object('ObservedArrivals', 'What lies behind the arrival rate.', {
  years: positive('How long claims were recorded, in years of 365.25 days.'),
  standardError: nonNegative('Standard error of `arrivalRate` if arrivals are Poisson, in claims per year.'),
  from: Type.Optional(Type.String({ description: 'First day of the period, as 2020-01-01.' })),
  to: Type.Optional(Type.String({ description: 'Last day of the period, as 2024-12-31.' })),
  exposureAhead: Type.Optional(positive('The yearly volume at which `arrivalRate` holds, in the unit of `exposure`.')),
  byYear: Type.Optional(Type.Array(ref(YearCount), { description: 'Claims in each calendar year, given dates.' })),
  dispersion: Type.Optional(ref(Dispersion, 'The test of the counts, where there are enough dates for it.')),
  cv: Type.Optional(
    nonNegative(
      "Standard deviation of a year's factor on the rate, beyond any growth, as `mixed-poisson` arrivals take it (no " +
        'unit). It is 0 where the counts may well be Poisson, and absent without counts of two years.',
    ),
  ),
});
export type ObservedArrivals = Static<typeof ObservedArrivals>;

export const FitAnswer = object('FitAnswer', 'Distributions fitted to claims, and a model made of the best.', {
  count: Type.Integer({ description: 'Claims used (a count).' }),
  total: positive('Sum of the claims used, each capped at its policy limit and moved by `inflation`, in money.'),
  censoredCount: Type.Integer({ description: 'Claims that reached their policy limit (a count).' }),
  arrivalRate: nullableNumber(
    'Claims used per year, at `exposureAhead` if there is an `exposure`. Null where the period of observation is unknown.',
  ),
  model: ref(RiskModelSpec, 'Ready for the ruin routes. Time is in years or, without `arrivalRate`, in claims.'),
  modelFamily: oneOfStrings(FAMILY_NAMES, { description: 'The family of the claims of `model`, or of their tail.' }),
  warnings: answerFields.warnings,
  source: ref(ClaimsSource, 'What was read, and what was left out.'),
  arrivals: Type.Optional(ref(ObservedArrivals, 'What lies behind `arrivalRate`, where there is one.')),
  fits: Type.Array(ref(Fit), { description: 'The fits, lowest AIC first.' }),
  skipped: Type.Array(ref(SkippedFamily), { description: 'The families that could not be fitted.' }),
  tail: Type.Optional(ref(TailFit, 'Empirical body with a generalized Pareto tail. Absent for too few claims.')),
  thresholds: Type.Array(ref(ThresholdPoint), { description: 'Up to 100 rising candidates for `tailThreshold`.' }),
  engineVersion: answerFields.engineVersion,
  modelThreshold: Type.Optional(
    positive('Only where `model` is a splice: where its tail takes over from the observed claims, in money.'),
  ),
});
export type FitAnswer = Static<typeof FitAnswer>;

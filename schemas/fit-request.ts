import { type Static, type TObject, Type } from '@sinclair/typebox';
import { nonNegative, object, oneOfStrings, positive } from './named.js';

export const FAMILY_NAMES = [
  'exponential',
  'gamma',
  'erlang',
  'weibull',
  'lognormal',
  'lomax',
  'pareto1',
  'generalized-pareto',
  'burr',
  'loggamma',
  'inverse-gaussian',
  'benktander1',
  'benktander2',
  'uniform',
  'constant',
] as const;
export type FamilyName = (typeof FAMILY_NAMES)[number];

export const TAIL_FAMILY_NAMES = ['generalized-pareto', 'lognormal', 'weibull'] as const;
export type TailFamilyName = (typeof TAIL_FAMILY_NAMES)[number];

export const DELIMITER_NAMES = ['comma', 'semicolon', 'tab', 'pipe', 'space', 'none'] as const;
export type DelimiterName = (typeof DELIMITER_NAMES)[number];

export const DECIMAL_SEPARATORS = ['point', 'comma'] as const;
export type DecimalSeparator = (typeof DECIMAL_SEPARATORS)[number];

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const COMBINE_RULES = ['sum', 'last'] as const;
export type CombineRule = (typeof COMBINE_RULES)[number];

export const DEFAULT_LOADING = 0.1;

const COLUMN = 'its heading, its letter (`B`) or its number from 1';
const shortText = (description: string) => Type.Optional(Type.String({ minLength: 1, maxLength: 500, description }));
const isoDate = (description: string) => Type.Optional(Type.String({ pattern: '^\\d{4}-\\d{2}-\\d{2}$', description }));

/** The options that only a file has. */
export const fileFields = {
  amountColumn: shortText(`The column of claim amounts: ${COLUMN}. Left out, it is found.`),
  dateColumn: shortText(`The column of claim dates: ${COLUMN}, or \`none\`. Left out, it is found.`),
  policyLimitColumn: shortText(
    `The column of each claim's policy limit: ${COLUMN}. An empty cell, 0 or a word means no limit.`,
  ),
  deductibleColumn: shortText(
    `The column of each claim's reporting threshold: ${COLUMN}. Amounts are whole losses, not the excess over it.`,
  ),
  claimColumn: shortText(
    `The column that tells which rows are one claim: ${COLUMN}, or \`none\` if every row is a claim.`,
  ),
  combine: Type.Optional(
    oneOfStrings(COMBINE_RULES, {
      description: 'How the rows of one claim become one: `sum` adds payments, and `last` takes the latest valuation.',
    }),
  ),
  valuationColumn: shortText(
    `The column of dates or numbers that tells \`last\` which row is the latest: ${COLUMN}. Left out, it is found.`,
  ),
  filterColumn: shortText(`The column in which to look for \`filterValue\`: ${COLUMN}.`),
  filterValue: shortText(
    'Only rows with this in `filterColumn` are used. Letter case and surrounding spaces do not matter.',
  ),
  sheet: shortText("The workbook's sheet: its name or its number from 1. Left out, it is found."),
  headerLine: Type.Optional(
    Type.Integer({
      minimum: 0,
      description: 'Number of the line or row that holds the headings, or 0 if there are none. Left out, it is found.',
    }),
  ),
  delimiter: Type.Optional(
    oneOfStrings(DELIMITER_NAMES, {
      description: 'What separates the fields of a text file; `none` for a single column. Left out, it is found.',
    }),
  ),
  decimalSeparator: Type.Optional(
    oneOfStrings(DECIMAL_SEPARATORS, {
      description: '`point` for 1,234.5 and `comma` for 1.234,5. Needed only where no amount in the file shows it.',
    }),
  ),
  encoding: shortText('Encoding of a text file without a byte-order mark, such as `windows-1251` or `shift_jis`.'),
};

/** What is known of the claims, whether they come as a file or as lists. */
const observationFields = {
  dateOrder: Type.Optional(
    oneOfStrings(DATE_ORDERS, {
      description: 'Order of day, month and year in dates such as 03/04/2020. Needed only where no date shows it.',
    }),
  ),
  reportingThreshold: Type.Optional(
    Type.Number({
      minimum: 0,
      description:
        'Claims below this amount were never recorded (left truncation), in money. Amounts are whole losses, not ' +
        'the excess over it. Rows below it are left out.',
    }),
  ),
  policyLimit: Type.Optional(
    positive('A claim of this amount or more is only known to have reached it (right censoring), in money.'),
  ),
  observedFrom: isoDate('First day on which claims were recorded, as 2020-01-01. Left out, that of the first claim.'),
  observedTo: isoDate('Last day on which claims were recorded, as 2024-12-31. Left out, that of the last claim.'),
  observedYears: Type.Optional(
    Type.Number({
      minimum: 1e-6,
      maximum: 1e9,
      description: 'How long claims were recorded, in years. Gives the arrival rate without dates, or overrides them.',
    }),
  ),
  inflation: Type.Optional(
    Type.Number({
      exclusiveMinimum: -1,
      maximum: 100,
      description:
        'Yearly rate by which each amount, threshold and limit is brought to `indexTo`, as 0.03 for 3% (no unit).',
    }),
  ),
  exposureAhead: Type.Optional(
    positive(
      'Volume of business in the year to come, in the unit of `exposure`. Left out, that of the last year observed.',
    ),
  ),
};

/** The options that say how to model the claims, once they are read. */
export const modelFields = {
  tailThreshold: Type.Optional(
    positive('Where `tail`, and any tail of `model`, starts, in money. Left out, the claims decide.'),
  ),
  families: Type.Optional(
    Type.Array(oneOfStrings(FAMILY_NAMES, { description: 'A family.' }), {
      minItems: 1,
      maxItems: 100,
      description: 'The families to fit, of which `model` then takes one. Left out, all are tried, and so are splices.',
    }),
  ),
  loading: Type.Optional(
    Type.Number({
      minimum: -1,
      maximum: 1e6,
      default: DEFAULT_LOADING,
      description: 'Safety loading of the premium in the ready `model` (no unit).',
    }),
  ),
};

const INDEX_TO =
  'The date (2025-07-01) or the year (2025, meaning its middle) to which `inflation` brings the money. Left out, the ' +
  'end of the observation.';
const DATE_OR_YEAR = '^\\d{4}(-\\d{2}-\\d{2})?$';
const EXPOSURE = 'Volume of business in each whole calendar year, in any one unit, such as policies';

/** The options that read claims, as they stand in the query of an upload. */
export const claimsQueryFields = {
  ...fileFields,
  ...observationFields,
  indexTo: Type.Optional(Type.String({ pattern: DATE_OR_YEAR, description: INDEX_TO })),
  exposure: Type.Optional(
    Type.String({ minLength: 1, maxLength: 10_000, description: `${EXPOSURE}, as \`2023:950,2024:1010\`.` }),
  ),
};

/** The claims and the options that read them, as they stand in a JSON body. */
export const claimsFields = {
  amounts: Type.Optional(
    Type.Array(Type.Number({ description: 'A claim, in money.' }), {
      minItems: 1,
      description: 'Claim amounts, in money. Zero and negative ones are left out and reported.',
    }),
  ),
  dates: Type.Optional(
    Type.Array(Type.Unsafe<string | null>({ type: ['string', 'null'], description: 'A date, or null if unknown.' }), {
      description: 'The date of each of `amounts`, best as 2020-01-31.',
    }),
  ),
  policyLimits: Type.Optional(
    Type.Array(
      Type.Unsafe<number | null>({
        type: ['number', 'null'],
        exclusiveMinimum: 0,
        description: 'A limit in money, or null for none.',
      }),
      { description: 'The policy limit of each of `amounts`, in money, where limits differ.' },
    ),
  ),
  deductibles: Type.Optional(
    Type.Array(
      Type.Unsafe<number | null>({
        type: ['number', 'null'],
        minimum: 0,
        description: 'A threshold in money, or null for none.',
      }),
      { description: 'The reporting threshold of each of `amounts`, in money, where thresholds differ.' },
    ),
  ),
  file: Type.Optional(Type.String({ contentEncoding: 'base64', description: 'A CSV or xlsx file, in base64.' })),
  ...fileFields,
  ...observationFields,
  indexTo: Type.Optional(
    Type.Union([Type.String({ pattern: DATE_OR_YEAR }), Type.Integer()], { description: INDEX_TO }),
  ),
  exposure: Type.Optional(
    Type.Unsafe<Record<string, number>>({
      type: 'object',
      additionalProperties: nonNegative('The volume of the year that is its key, in the unit of `exposure`.'),
      description: `${EXPOSURE}, as \`{"2023": 950, "2024": 1010}\`.`,
    }),
  ),
};
export type ClaimsRequest = Static<TObject<typeof claimsFields>>;

/** The query that goes with a file sent as the body. */
export const FitQuery: TObject = Type.Object({ ...claimsQueryFields, ...modelFields }, { additionalProperties: false });

export const FitRequest = object('FitRequest', 'Claims to fit: either `amounts` or a `file`.', {
  ...claimsFields,
  ...modelFields,
});
export type FitRequest = Static<typeof FitRequest>;

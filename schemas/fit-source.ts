import { type Static, Type } from '@sinclair/typebox';
import { DATE_ORDERS, DECIMAL_SEPARATORS, DELIMITER_NAMES } from './fit-request.js';
import { object, oneOfStrings, ref } from './named.js';

const SourceColumn = object('SourceColumn', 'A column of the file.', {
  letter: Type.String({ description: 'Its letter, as in a spreadsheet.' }),
  heading: Type.Optional(Type.String({ description: 'Its heading, if it has one.' })),
});
export type SourceColumn = Static<typeof SourceColumn>;

const LeftOutRow = object('LeftOutRow', 'A row that was left out.', {
  line: Type.Integer({ description: 'Number of its line in the file, or of its place in `amounts`, from 1.' }),
  value: Type.String({ description: 'The value at fault, shortened.' }),
});

const LeftOutRows = object('LeftOutRows', 'The rows that were left out for one reason.', {
  reason: oneOfStrings(
    [
      'missing',
      'not-a-number',
      'zero',
      'negative',
      'total',
      'below-threshold',
      'outside-period',
      'filtered',
      'combined',
    ],
    {
      description:
        'The amount is `missing`, `not-a-number`, `zero`, `negative` or `below-threshold`; the row is a `total` of ' +
        'other rows; its date is `outside-period`; it was `filtered` out by `filterValue`; or it was `combined` with ' +
        'another row of its claim.',
    },
  ),
  count: Type.Integer({ description: 'How many rows (a count).' }),
  examples: Type.Array(ref(LeftOutRow), { description: 'The first 20 of them.' }),
});
export type LeftOutRows = Static<typeof LeftOutRows>;

export const ClaimsSource = object('ClaimsSource', 'What was read. Fields that do not apply are absent.', {
  format: oneOfStrings(['json', 'csv', 'xlsx'], { description: 'What the claims came as.' }),
  encoding: Type.Optional(Type.String({ description: 'Encoding in which the text was read.' })),
  delimiter: Type.Optional(oneOfStrings(DELIMITER_NAMES, { description: 'What separates the fields.' })),
  sheet: Type.Optional(Type.String({ description: 'Name of the sheet that was read.' })),
  headerLine: Type.Optional(
    Type.Integer({ description: 'Number of the line of headings, or 0 for none. Nothing above it is read.' }),
  ),
  columns: Type.Optional(Type.Array(ref(SourceColumn), { description: "The file's columns, up to 200." })),
  amountColumn: Type.Optional(ref(SourceColumn, 'Where the amounts came from.')),
  dateColumn: Type.Optional(ref(SourceColumn, 'Where the dates came from.')),
  policyLimitColumn: Type.Optional(ref(SourceColumn, 'Where the policy limits came from.')),
  deductibleColumn: Type.Optional(ref(SourceColumn, 'Where the reporting thresholds came from.')),
  claimColumn: Type.Optional(ref(SourceColumn, 'What told which rows are one claim.')),
  valuationColumn: Type.Optional(ref(SourceColumn, "What told which of a claim's rows is the latest.")),
  filterColumn: Type.Optional(ref(SourceColumn, 'Where `filterValue` was looked for.')),
  indexedTo: Type.Optional(
    Type.String({ description: 'The day to which `inflation` brought the money, as 2024-12-31.' }),
  ),
  decimalSeparator: Type.Optional(oneOfStrings(DECIMAL_SEPARATORS, { description: 'How decimals were read.' })),
  dateOrder: Type.Optional(oneOfStrings(DATE_ORDERS, { description: 'How dates such as 03/04/2020 were read.' })),
  unit: Type.Optional(
    Type.String({ description: 'The currency or unit written beside the amounts. It scales nothing.' }),
  ),
  rowsRead: Type.Integer({ description: 'Rows below the headings that are not empty (a count).' }),
  rowsUsed: Type.Integer({ description: 'Rows that became claims (a count).' }),
  leftOut: Type.Array(ref(LeftOutRows), { description: 'All other rows, by reason.' }),
});
export type ClaimsSource = Static<typeof ClaimsSource>;

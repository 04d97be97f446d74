import type { Warning } from '../../../../schemas/answer.js';
import { ModelError } from '../../model-error.js';
import { type AmountColumn, readAmounts } from './amount-column.js';
import { isCurrency } from './number-text.js';
import { type Cell, listed, shown } from './table.js';

const TERMS = {
  policyLimitColumn: { name: 'limit', none: Infinity },
  deductibleColumn: { name: 'deductible', none: 0 },
};

const PLAINLY_NONE = /^(|-|n\/?a|none|nil|null|no (limit|deductible)|unlimited|inf(inity)?|∞)$/i;
const MAX_WORDS_LISTED = 13;

/** Each claim's limit or deductible. An empty cell, 0, or a word in any language stands for none. */
export function readCoverColumn(
  field: keyof typeof TERMS,
  cells: readonly Cell[],
  lines: readonly number[],
  amounts: AmountColumn,
  isClaim: (row: number) => boolean,
): { values: Float64Array; warnings: Warning[] } {
  const { name, none } = TERMS[field];
  const own = cells.map((cell, row) => (isClaim(row) ? cell : ''));
  const { values, unit } = readAmounts(own, lines, amounts.decimalSeparator);
  const fault = (row: number, what: string): ModelError =>
    new ModelError(
      `/${field}`,
      `The ${name} on line ${lines[row]}, "${shown(cells[row])}", ${what}. Write it as the amounts are, or leave it empty for no ${name}.`,
    );
  const firstNumber = values.findIndex((value) => value > 0);
  if (unit && unit !== amounts.unit && !(isCurrency(unit) && !amounts.unit))
    throw fault(firstNumber, 'is in another unit than the claim');
  const assumed = new Set<string>();
  const read = values.map((value, row) => {
    if (value > 0) return value;
    const text = shown(own[row]);
    if (PLAINLY_NONE.test(text) || value === none) return none;
    // -1 is another code for none. Any other text with a digit, such as 10% or 5m, is an amount that was not read.
    if (value !== 0 && value !== -1 && (/\d/.test(text) || firstNumber < 0)) throw fault(row, 'is no positive number');
    if (assumed.size < MAX_WORDS_LISTED) assumed.add(`"${text}"`);
    return none;
  });
  const message = `A ${name} of ${listed([...assumed].sort())} was taken to mean that the claim has none.`;
  return { values: read, warnings: assumed.size > 0 ? [{ code: `no-${name}-assumed`, message }] : [] };
}

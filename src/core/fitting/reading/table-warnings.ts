import type { Warning } from '../../../../schemas/answer.js';
import type { FitRequest } from '../../../../schemas/fit-request.js';
import { type ChosenColumns, columnName } from './choose-columns.js';
import type { Layout } from './layout.js';
import { listed, shown, words } from './table.js';

const COUNT = /^(count|freq(uency)?|weight|claim count|(number|no) of claims|anzahl)$/;

export function unusedColumnWarnings({ columns }: Layout, chosen: ChosenColumns, request: FitRequest): Warning[] {
  const warnings: Warning[] = [];
  const unused = columns.filter((column) => column.kind !== 'empty' && !Object.values(chosen).includes(column));
  const limit = unused.find(({ role, kind }) => role === 'limit' && kind === 'number');
  if (limit && !chosen.limit && request.policyLimit === undefined) {
    warnings.push({
      code: 'unused-limit-column',
      message: `${columnName(limit)} was not used. If it caps the claims, set \`policyLimitColumn\` to it.`,
    });
  }
  const date = unused.find(({ role }) => role === 'date' || role === 'loss-date');
  if (date && !chosen.date && request.dateColumn === undefined) {
    warnings.push({
      code: 'unread-date-column',
      message: `${columnName(date)} holds values such as "${shown(date.sample[0])}", which are no dates. Write them as 2020-01-31.`,
    });
  }
  const count = unused.find(
    ({ heading, sample }) => COUNT.test(words(heading)) && sample.some((cell) => Number(cell) > 1),
  );
  if (count) {
    warnings.push({
      code: 'unused-count-column',
      message: `${columnName(count)} was not used: each row was taken as one claim. Give grouped claims a row each.`,
    });
  }
  return warnings;
}

export function currencyWarnings(currencies: ReadonlySet<string>): Warning[] {
  if (currencies.size < 2) return [];
  const message = `The rows name several currencies (${listed([...currencies])}), and nothing was converted. Make sure that the amounts are all in one.`;
  return [{ code: 'mixed-currencies', message }];
}

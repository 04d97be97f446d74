import { type ClaimsRequest, fileFields } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import { readDates } from './date-column.js';
import { readFile } from './read-file.js';
import { checkRecordCount, type Records } from './records.js';
import { shown } from './table.js';

const LISTS = ['dates', 'policyLimits', 'deductibles'] as const;

function readLists(amounts: readonly number[], request: ClaimsRequest): Records {
  checkRecordCount(amounts.length, '/amounts');
  const fileOption = Object.keys(fileFields).find((field) => request[field as keyof ClaimsRequest] !== undefined);
  if (fileOption)
    throw new ModelError(`/${fileOption}`, `\`${fileOption}\` is for a file. Leave it out with \`amounts\`.`);
  for (const field of LISTS) {
    const length = request[field]?.length ?? amounts.length;
    if (length !== amounts.length) {
      throw new ModelError(
        `/${field}`,
        `There are ${length} \`${field}\` for ${amounts.length} \`amounts\`. Give one for each, or null.`,
      );
    }
  }
  const cells = request.dates?.map((date) => date ?? '');
  const dates = cells && readDates(cells, (row) => `/dates/${row}`, request.dateOrder);
  const unread = cells?.findIndex((cell, row) => cell !== '' && Number.isNaN(dates?.days[row])) ?? -1;
  if (unread >= 0) {
    throw new ModelError(
      `/dates/${unread}`,
      `"${shown(cells?.[unread])}" is no date from 1700 to 2199. Write it as 2020-01-31, or null if it is unknown.`,
    );
  }
  return {
    source: { format: 'json', ...(dates?.dateOrder && { dateOrder: dates.dateOrder }) },
    lines: Int32Array.from(amounts, (_, row) => row + 1),
    written: amounts,
    amounts,
    days: dates?.days,
    limits: request.policyLimits?.map((limit) => limit ?? Infinity),
    deductibles: request.deductibles?.map((deductible) => deductible ?? 0),
    writtenPeriod: dates?.writtenPeriod,
    warnings: [],
  };
}

/** The rows of the request's file or lists. */
export function readRecords(request: ClaimsRequest): Records {
  const { amounts, file } = request;
  if (file === undefined) {
    if (amounts) return readLists(amounts, request);
    throw new ModelError('/amounts', 'There are no claims. Give `amounts`, or a `file` in base64.');
  }
  const list = (['amounts', ...LISTS] as const).find((field) => request[field] !== undefined);
  if (list) throw new ModelError(`/${list}`, `Give either \`${list}\` or a \`file\`, not both.`);
  return readFile(file, request);
}

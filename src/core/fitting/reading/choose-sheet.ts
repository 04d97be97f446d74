import type { Warning } from '../../../../schemas/answer.js';
import type { ClaimsRequest } from '../../../../schemas/fit-request.js';
import { ModelError } from '../../model-error.js';
import { amountCandidates } from './find-amounts.js';
import { findLayout } from './layout.js';
import { firstRows, listed, shown, words } from './table.js';
import type { Sheet } from './workbook.js';

const MAX_SHEETS_SEARCHED = 50;

const names = (sheets: readonly Sheet[]): string => listed(sheets.map(({ name }) => `"${shown(name)}"`));

/** 0 for a sheet without numbers; more, the more clearly a heading names claim amounts. */
function promise(sheet: Sheet, { headerLine, amountColumn }: ClaimsRequest): number {
  // A damaged or oversized sheet is refused here; only one that holds no table is passed over below.
  if (firstRows(sheet.table(), 1).length === 0) return 0;
  try {
    const { columns } = findLayout(sheet.table, headerLine);
    if (amountColumn && columns.some(({ heading }) => words(heading) === words(amountColumn))) return 4;
    const [candidate] = amountCandidates(columns);
    // A page of notes may have a number or two under the word "claims".
    if (!candidate || (candidate.role !== 'amount' && candidate.sample.length < 3)) return 1;
    return candidate.role === 'unknown' ? 2 : 3;
  } catch (error) {
    if (error instanceof ModelError) return 0;
    throw error;
  }
}

export function chooseSheet(sheets: readonly Sheet[], request: ClaimsRequest): { sheet: Sheet; warnings: Warning[] } {
  const wanted = request.sheet;
  if (wanted !== undefined) {
    const sheet =
      sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase()) ??
      sheets[Number(wanted) - 1];
    if (sheet) return { sheet, warnings: [] };
    throw new ModelError('/sheet', `No sheet is called "${shown(wanted)}". The workbook has ${names(sheets)}.`);
  }
  const visible = sheets.filter(({ hidden }) => !hidden);
  if (visible.length <= 1) return { sheet: visible[0] ?? sheets[0], warnings: [] };
  const scores = visible.map((sheet) => (visible.length > MAX_SHEETS_SEARCHED ? 1 : promise(sheet, request)));
  const best = scores.reduce((a, b) => Math.max(a, b));
  const leaders = visible.filter((_, i) => scores[i] === best);
  if (best > 0 && leaders.length > 1) {
    throw new ModelError('/sheet', `The claims could be on any of the sheets ${names(leaders)}. Set \`sheet\` to one.`);
  }
  const [sheet] = leaders;
  const others = visible.filter((other, i) => other !== sheet && scores[i] > 1);
  const message = `Only the sheet "${shown(sheet.name)}" was read, though there are numbers on ${names(others)} too. \`sheet\` picks another.`;
  return { sheet, warnings: others.length > 0 ? [{ code: 'other-sheets', message }] : [] };
}

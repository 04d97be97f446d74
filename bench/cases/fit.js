import { strToU8, zipSync } from 'fflate';
import { claims, csv, lazyCase } from '../claims-files.js';

/** Each claim at three valuations, with one of three deductibles. */
function valuations(count) {
  const rows = claims(count).flatMap(({ day, amount }, i) => {
    const claim = `C${i},${new Date(day * 864e5).toISOString().slice(0, 10)},${500 * (i % 3)}`;
    return [0.6, 0.9, 1].map((share, k) => `${claim},${2025 + k}-12-31,${(share * amount).toFixed(2)}`);
  });
  return { file: Buffer.from(`claim no,date,deductible,valued at,amount\n${rows.join('\n')}\n`).toString('base64') };
}

/** `blankRows` of formatted cells without values follow the claims. */
function xlsx(count, blankRows = 0) {
  const heading = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const rows = claims(count).map(
    ({ day, amount }, i) =>
      `<row r="${i + 2}"><c r="A${i + 2}"><v>${day + 25_569}</v></c><c r="B${i + 2}"><v>${amount}</v></c></row>`,
  );
  const blanks = `<row>${'<c s="1"/>'.repeat(12)}</row>`.repeat(blankRows);
  const zip = zipSync({
    'xl/workbook.xml': strToU8('<workbook><sheets><sheet name="Claims" r:id="a"/></sheets></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8(
      '<Relationships><Relationship Id="a" Type="worksheet" Target="1.xml"/></Relationships>',
    ),
    'xl/1.xml': strToU8(
      `<worksheet><sheetData><row r="1">${heading('date')}${heading('amount')}</row>${rows.join('')}${blanks}</sheetData></worksheet>`,
    ),
  });
  return { file: Buffer.from(zip).toString('base64') };
}

const json = (count) => ({ amounts: claims(count).map(({ amount }) => amount) });

const fitCase = (...rest) => lazyCase('fit', ...rest);

export default [
  fitCase('100,000 claims as JSON', () => json(1e5), 3000),
  fitCase('100,000 claims as CSV', () => csv(1e5), 3000),
  fitCase('100,000 claims as xlsx', () => xlsx(1e5), 3000),
  fitCase(
    '100,000 claims, truncated and censored',
    () => ({ ...csv(1e5), reportingThreshold: 1000, policyLimit: 5e5 }),
    3000,
  ),
  fitCase(
    '100,000 claims at three valuations, with deductibles and inflation',
    () => ({ ...valuations(1e5), combine: 'last', deductibleColumn: 'deductible', inflation: 0.03 }),
    5000,
  ),
  fitCase("49 claims, and blank cells to Excel's last row", () => xlsx(49, 2 ** 20 - 50), 5000),
  fitCase('A million claims as JSON', () => json(1e6), 36_000),
  fitCase('A million claims as CSV', () => csv(1e6), 36_000),
  fitCase('A million claims as xlsx', () => xlsx(1e6), 36_000),
];

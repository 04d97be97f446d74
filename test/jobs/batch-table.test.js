import { parse } from 'csv-parse/sync';
import t from 'tap';
import { columnsOf, toCsv } from '#jobs/batch-table';

function table(answer, label) {
  const items = [
    {
      index: 0,
      head: { label, operation: 'a' },
      outcome: { succeeded: true, json: Buffer.from(JSON.stringify(answer)) },
    },
  ];
  return parse(Buffer.from(toCsv(items, columnsOf(items), true)), { columns: true });
}

t.test('text that a spreadsheet would run is disarmed, and negative numbers are not', async (t) => {
  for (const label of ['=1+1', '+1', '-1', '@x', ' =1', '\t=1', '\r1'])
    t.equal(table({ results: [{}] }, label)[0].label, `'${label}`);
  t.has(table({ results: [{ loading: -0.5, tiny: 1e-300, missing: null }] }, 'a;b\nc'), [
    { label: 'a;b\nc', loading: '-0.5', tiny: '1e-300', missing: '' },
  ]);
});

t.test('an answer without `results` has a line for each entry of its first list of objects', async (t) => {
  const fits = [{ distribution: { type: 'phase-type', initial: [1, 0] }, status: 'own' }, { aic: 2 }];
  const warnings = [{ code: 'one' }, { code: 'two' }];
  t.has(table({ count: 5, warnings, fits }), [
    { status: 'succeeded', 'distribution.initial': '[1,0]', aic: '', count: '5', warnings: 'one two' },
    { 'distribution.type': '', aic: '2', count: '5' },
  ]);
});

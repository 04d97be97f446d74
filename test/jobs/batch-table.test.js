import { parse } from 'csv-parse/sync';
import t from 'tap';
import { batchCsv, inPieces } from '#jobs/batch-csv';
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

t.test('large answers are cut between their rows, and the pieces give the same table', async (t) => {
  const rows = Array.from({ length: 60 }, (_, at) => ({
    at,
    text: '"],[{\\',
    list: [at, at],
    late: at > 50 ? 1 : undefined,
  }));
  const answers = [
    { others: [{ name: 'x', value: 1 }], results: rows, warnings: [{ code: 'a' }], converged: true },
    { warnings: [{ code: 'b' }], times: [1, 2], fits: rows, count: 2 },
    { results: [], text: 'x'.repeat(500) },
    { text: 'x'.repeat(500) },
  ];
  const outcomes = answers.map((answer) => ({ succeeded: true, json: Buffer.from(JSON.stringify(answer)) }));
  const items = [...outcomes, undefined].map((outcome, index) => ({ index, head: {}, outcome }));
  const pieces = [];
  for await (const piece of inPieces(items, 200)) pieces.push(piece);
  t.ok(pieces.length > 20);
  const columns = columnsOf(items);
  t.same([...new Set(pieces.flatMap(columnsOf))], columns);
  t.equal(
    Buffer.concat(pieces.map((piece, rank) => toCsv(piece, columns, rank === 0))).toString(),
    Buffer.from(toCsv(items, columns, true)).toString(),
  );
});

t.test('the table is made only as it is read, in tasks that belong to the caller', async (t) => {
  const json = Buffer.from(JSON.stringify({ results: Array(2000).fill({ text: 'x'.repeat(1000) }) }));
  const jobs = { items: async () => [{ index: 0, head: {}, outcome: { succeeded: true, json } }] };
  const client = { hold: () => {} };
  const tasks = [];
  const call = async ({ type, items }, asker) => {
    tasks.push({ type, bytes: items[0].outcome.json.length, asker });
    return [];
  };
  for await (const _firstPiece of await batchCsv({ total: 1 }, jobs, { call }, client)) break;
  t.equal(tasks.filter(({ type }) => type === 'csv').length, 1);
  t.ok(tasks.every(({ bytes, asker }) => bytes < json.length / 10 && asker === client));
});

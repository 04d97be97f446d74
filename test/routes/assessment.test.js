import { readFileSync } from 'node:fs';
import { LundbergClient } from 'lundberg';
import t from 'tap';
import { CORE_OPERATIONS } from '#jobs/operation-table';
import { startApp } from '../support/service.js';

const FILE = readFileSync(new URL('../../examples/synthetic-claims.csv', import.meta.url));
const api = await startApp(t, { operationsModule: CORE_OPERATIONS });
const client = new LundbergClient({ url: api.url });

t.test('an upload with a treaty in its query is the job with it in the body', async (t) => {
  const reinsurance = { type: 'quota-share', retained: 0.5, loading: 0.1 };
  const query = { reinsurance: JSON.stringify(reinsurance), target: 0.01 };
  const uploaded = await client.upload('assessment', FILE, { contentType: 'text/csv', query });
  const request = { file: FILE.toString('base64'), reinsurance, target: 0.01 };
  t.strictSame(await client.runJob('assessment', request), uploaded);
  for (const [name, gross] of Object.entries(uploaded.gross.capital)) {
    t.ok(Math.abs(uploaded.capital[name] / gross - 0.5) < 0.002, `half of the business needs half of ${name}`);
  }
});

t.test('a treaty in a query that is no JSON, or no treaty, is refused by name', async (t) => {
  for (const text of ['excess-of-loss', '{"type":"quota-share"}', 'null']) {
    const path = `/v1/assessment?reinsurance=${encodeURIComponent(text)}`;
    const { status, json } = await api.post(path, FILE, { headers: { 'content-type': 'text/csv' } });
    t.ok(status === 400 || status === 422, text);
    t.match(json.errors[0].pointer, /^\/reinsurance/);
  }
});

import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LundbergClient, ProblemError } from 'lundberg';
import t from 'tap';
import { MODEL } from '../support/operations.js';
import { launch } from '../support/processes.js';
import { startApp, temporaryFolder } from '../support/service.js';

const api = await startApp(t, { apiKeys: ['key'] });
const client = new LundbergClient({ url: `${api.url}/`, apiKey: 'key' });
const failureOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );

/** A server that gives scripted answers in turn, and notes what it was sent and when. */
async function scripted(t, ...answers) {
  const seen = [];
  const server = createServer((request, response) => {
    const answer = answers[Math.min(seen.length, answers.length - 1)];
    seen.push({ at: performance.now(), key: request.headers['idempotency-key'] });
    if (answer === 'reset') request.socket.destroy();
    else response.writeHead(answer.status, answer.headers).end(answer.body ?? '{}');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, seen };
}

t.test('calls, uploads and typed problems', async (t) => {
  t.equal((await client.call('test/echo', { model: MODEL, surplus: [0] })).results[0].probability, 1);
  const uploaded = await client.upload('test/lines', 'a\nb', {
    contentType: 'text/csv',
    query: { skip: 1, names: ['x', 'y'], scale: undefined },
  });
  t.same(uploaded.results, [{ lines: 1, names: ['x', 'y'] }]);
  const error = await failureOf(client.call('test/echo', { model: MODEL, surplus: [-1] }));
  t.type(error, ProblemError);
  t.match(error, {
    status: 400,
    code: 'invalid-request',
    message: /at least 0/,
    problem: { errors: [{ pointer: '/surplus/0' }] },
  });
  t.equal((await failureOf(new LundbergClient({ url: api.url }).getJob('1'))).code, 'unauthorized');
  t.equal((await failureOf(client.getJob('../../healthz'))).code, 'not-found');
});

t.test('jobs and batches', async (t) => {
  t.same((await client.runJob('test/spin', { milliseconds: 1, tag: 'x' })).results, [{ tag: 'x' }]);
  t.equal((await failureOf(client.runJob('test/fail', { how: 'nan' }))).code, 'numerical-failure');

  const endless = { milliseconds: 600_000 };
  const aborter = new AbortController();
  let id;
  const abort = (job) => {
    id = job.id;
    aborter.abort();
  };
  t.equal(
    (await failureOf(client.runJob('test/spin', endless, { signal: aborter.signal, onProgress: abort }))).name,
    'AbortError',
  );
  t.equal((await client.waitForJob(id)).status, 'cancelled');
  t.equal(
    (await failureOf(client.runJob('test/spin', endless, { onProgress: (job) => client.cancelJob(job.id) }))).code,
    'job-cancelled',
  );

  const items = Array.from({ length: 1001 }, () => ({ operation: 'test/fail', request: { how: 'none' } }));
  const batch = await client.waitForJob(await client.createBatch(items));
  const indices = [];
  for await (const { index } of client.batchResults(batch.id)) indices.push(index);
  t.same(indices, [...items.keys()]);
  t.match(await client.batchCsv(batch.id), /^index,label,operation,status,value/);
  for (let again = 0; again < 2; again++) await client.purgeJob(batch.id);
  t.equal((await failureOf(client.getJob(batch.id))).code, 'not-found');
});

t.test('retries obey Retry-After, and repeat a submission under one key', async (t) => {
  const { url, seen } = await scripted(t, { status: 429, headers: { 'retry-after': '1' } }, 'reset', {
    status: 202,
    body: '{"id":"a"}',
  });
  t.same(await new LundbergClient({ url }).createJob('test/echo', {}), { id: 'a' });
  t.ok(seen[1].at - seen[0].at >= 1000);
  t.match(seen[0].key, /^[0-9a-f-]{36}$/);
  t.same(
    seen.map(({ key }) => key),
    Array(3).fill(seen[0].key),
  );
});

t.test('retries end, and are not spent on what cannot pass', async (t) => {
  for (const [status, tries] of [
    [502, 2],
    [500, 1],
    [404, 1],
  ]) {
    const { url, seen } = await scripted(t, { status, body: '<html>' });
    t.match(await failureOf(new LundbergClient({ url, retries: 1 }).getJob('a')), { code: 'http-error', status });
    t.equal(seen.length, tries);
  }
  const { url, seen } = await scripted(t, {
    status: 503,
    headers: { 'retry-after': new Date(Date.now() + 3.6e6).toUTCString() },
  });
  t.match(await failureOf(new LundbergClient({ url }).getJob('a', { signal: AbortSignal.timeout(600) })), {
    name: /Abort|Timeout/,
  });
  t.ok(seen.length <= 1, 'a date is obeyed too');
});

t.test('the types follow from the name of the operation', async (t) => {
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/lundberg'));
  writeFileSync(
    join(folder, 'usage.mts'),
    `import { LundbergClient, type RequestOf, type Schemas } from 'lundberg';
     const client = new LundbergClient({ url: '' });
     const model: Schemas['RiskModel'] = ${JSON.stringify(MODEL)};
     export const direct: number = (await client.call('ruin/ultimate', { model, surplus: [1] })).results[0].probability;
     export const job: boolean = (await client.runJob('ruin/ultimate', { model, surplus: [1] })).converged;
     export const claimsOf = (request: RequestOf<'ruin/ultimate'>) => request.model.claims;
     export const named = (request: Schemas['UltimateRuinRequest']) => claimsOf(request);
     declare const portfolio: Schemas['Portfolio'];
     await client.call('ruin/ultimate', { portfolio, surplus: [1] });
     await client.createBatch([{ operation: 'ruin/ultimate', request: { portfolio, surplus: [1] } }]);
     // @ts-expect-error
     await client.call('ruin/ultimate', { surplus: [1] });
     // @ts-expect-error
     await client.call('ruin/ultimat', { model, surplus: [1] });
     // @ts-expect-error
     await client.call('ruin/ultimate', { model, surplus: 1 });
     // @ts-expect-error
     (await client.waitForJob(await client.createJob('ruin/ultimate', { model, surplus: [1] }))).result?.nothing;`,
  );
  const flags = '--strict --skipLibCheck --noEmit --module nodenext --target es2023 --lib es2023 usage.mts'.split(' ');
  const compiler = launch(
    process.execPath,
    [join(root, 'node_modules/typescript/bin/tsc'), ...flags],
    {},
    { cwd: folder },
  );
  t.equal(await compiler.ended, 0, 'tsc', { output: compiler.output() });
});

// What one key stores or queues leaves room for the others.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { Sqlite } from '#jobs/embedded/database';
import { JobTables } from '#jobs/embedded/job-tables';
import { ResultTable } from '#jobs/embedded/result-table';
import { BACKENDS } from '../support/backends.js';
import { launch, startCommand, TEST_COMMAND } from '../support/processes.js';
import { caller, eventually, newFile, startApp, temporaryFolder } from '../support/service.js';

const [EMBEDDED, REDIS] = BACKENDS;
const spin = (request) => ({ operation: 'test/spin', request: { milliseconds: 0, ...request } });

async function twoKeys(t, options) {
  const { url } = await startApp(t, { ...options, apiKeys: ['a', 'b'] });
  return ['a', 'b'].map((key) => caller(url, { 'x-api-key': key }));
}

/** Gives the finished batch, with the problem of its last item. */
async function store(api, count, padding) {
  const items = Array.from({ length: count }, (_, index) => spin({ padding, tag: String(index) }));
  const { id, batch } = await api.finished((await api.post('/v1/batches', { items })).json.id);
  return { id, ...batch, problem: (await api.get(`${batch.results}?offset=${count - 1}`)).json.items[0].problem };
}

for (const backend of BACKENDS) {
  t.test(backend.name, { skip: backend.skip }, async (t) => {
    const { options } = await backend.create(t);
    const [a, b] = await twoKeys(t, { ...options, maxJobMb: 1, maxKeyMb: 2, maxQueuedJobs: 6 });

    t.test('items fail past the bytes of a job and of a key, until a job is purged', async (t) => {
      const first = await store(a, 5, 300_000);
      t.match(first, {
        succeeded: 3,
        failed: 2,
        problem: { status: 422, code: 'storage-exceeded', detail: 'MAX_JOB_MB' },
      });
      t.has(await store(a, 20, 100_000), { succeeded: 10 });
      t.match(await store(a, 2, 100_000), { succeeded: 1, problem: { detail: /MAX_KEY_MB.*purge=true/ } });
      for (const length of [100_000, 400_000]) {
        const refused = await a.post('/v1/jobs', spin({ tag: 'x'.repeat(length) }));
        t.match(refused, { status: 422, json: { code: 'storage-exceeded', detail: 'MAX_KEY_MB' } });
      }
      t.has(await store(b, 3, 300_000), { succeeded: 3 });

      t.equal((await b.send('DELETE', `/v1/jobs/${first.id}?purge=true`)).status, 404);
      t.equal((await a.send('DELETE', `/v1/jobs/${first.id}?purge=yes`)).status, 400);
      t.equal((await a.send('DELETE', `/v1/jobs/${first.id}?other=1`)).status, 200);
      t.match(await a.send('DELETE', `/v1/jobs/${first.id}?purge=true`), {
        status: 200,
        json: { status: 'succeeded' },
      });
      t.equal((await a.get(first.results)).status, 404);
      const last = await store(a, 3, 300_000);
      t.has(last, { succeeded: 3 });
      await a.send('DELETE', `/v1/jobs/${last.id}?purge=true`);
    });

    t.test('cancelling frees the request, and purging stops the work', async (t) => {
      const body = spin({ milliseconds: 600_000, tag: 'x'.repeat(700_000) });
      for (const query of ['', '?purge=true', '']) {
        const { id } = (await a.post('/v1/jobs', body)).json;
        await a.jobOnce(id, ({ status }) => status === 'running');
        t.match(await a.send('DELETE', `/v1/jobs/${id}${query}`), { json: { status: 'cancelled' } });
      }
      await eventually(async () => (await a.metric('lundberg_tasks_running{lane="job"}')) === 0);
    });

    t.test("a queue full of one key's slow jobs takes another key's batch, and runs all of it next", async (t) => {
      const gates = [newFile(), newFile()];
      const flood = (index) => spin({ milliseconds: 600_000, until: gates[Math.min(index, 1)], tag: String(index) });
      const ids = [];
      for (let index = 0; index < 6; index++) ids.push((await a.post('/v1/jobs', flood(index))).json.id);
      t.match(await a.post('/v1/jobs', flood(6)), { status: 503, json: { code: 'queue-full' } });
      // Malformed items take next to no time, however busy the machine is.
      const { id } = (await b.post('/v1/batches', { items: [null, null, null] })).json;
      await sleep(1500);
      writeFileSync(gates[0], '');
      t.has((await b.finished(id)).batch, { failed: 3 });
      writeFileSync(gates[1], '');
      for (const each of ids) t.equal((await a.finished(each)).status, 'succeeded');
    });
  });

  t.test(`${backend.name}: a job that expires frees its key's bytes`, { skip: backend.skip }, async (t) => {
    const api = await startApp(t, { ...(await backend.create(t)).options, maxKeyMb: 1, jobRetentionHours: 1 / 3600 });
    const body = spin({ tag: 'x'.repeat(600_000) });
    t.equal((await api.post('/v1/jobs', body)).status, 202);
    t.ok(await eventually(async () => (await api.post('/v1/jobs', body)).status === 202));
  });
}

t.test('in a small Redis the cache yields to jobs, and no key takes all', { skip: REDIS.skip }, async (t) => {
  const { options, redis } = await REDIS.create(t);
  const [a, b] = await twoKeys(t, options);
  const cached = async () => Number(await redis.call('GET', 'lundberg:cache:bytes'));
  for (let tag = 0; (await cached()) < 24e6; tag++)
    await a.post('/v1/test/spin', spin({ padding: 2e6, tag: String(tag) }).request);
  await redis.call('CONFIG', 'SET', 'maxmemory', '16mb');
  t.equal((await a.get('/readyz')).status, 200, 'even where the cache alone has overfilled it');
  t.ok((await cached()) > 4e6);

  const filling = await store(a, 40, 500_000);
  t.match(filling, { problem: { code: 'storage-exceeded', detail: 'what the store has left' } });
  t.ok(filling.succeeded >= 12, `${filling.succeeded} stored`);
  t.ok((await cached()) < 4e6);
  t.match(await store(b, 1, 20e6), { failed: 1, problem: { code: 'storage-exceeded' } }, 'larger than Redis');
  t.has(await store(b, 2, 200_000), { succeeded: 2 });

  await redis.call('CONFIG', 'SET', 'maxmemory', '6mb');
  t.equal((await a.get('/readyz')).status, 503);
  t.equal((await a.send('DELETE', `/v1/jobs/${filling.id}?purge=true`)).status, 200, 'a full Redis can be purged');
  t.has(await store(b, 2, 1000), { succeeded: 2 });
});

t.test('on a small disk the cache yields to jobs, and no key takes all', async (t) => {
  const db = new Sqlite(newFile());
  const pages = (pragma) => Object.values(db.all(`PRAGMA ${pragma}`)[0])[0] * 4096;
  db.freeBytes = () => (8e6 - pages('page_count') + pages('freelist_count')) / 2;
  const cache = new ResultTable(db, 1e9);
  const jobs = new JobTables(db, { maxUnfinishedJobs: 1e3, maxJobBytes: 1e9, maxOwnerBytes: 1e9 }, cache);
  const request = new Uint8Array(1e5);
  const fill = (owner) => {
    let count = 0;
    while (!jobs.add({ id: owner + count, owner, items: [{ head: {}, request }] })) count++;
    return count;
  };
  for (let key = 0; key < 100; key++) cache.put(String(key), request);
  t.ok(cache.bytes > 3e6 && cache.bytes < 4e6);
  t.ok(fill('a') >= 45, 'three fifths of the disk, as without a cache');
  t.ok(fill('b') >= 15);
  t.ok(cache.bytes < 1e6 && db.freeBytes() > 0);
});

t.test('a server starts on a disk that takes no writes, and answers direct calls', async (t) => {
  const used = await EMBEDDED.create();
  await (await startApp(t, used.options)).app.close();
  for (const DATA_DIR of [used.options.dataDir, join(temporaryFolder(), 'new')]) {
    // tap preloads a handler that turns the signal of a refused write, which Node ignores, into an exit.
    const words = ['-c', 'unset NODE_OPTIONS; ulimit -f 0; exec "$@"', 'sh', process.execPath, TEST_COMMAND];
    const server = launch('sh', words, { DATA_DIR, PORT: '0', WORKERS: '1' });
    const api = caller((await server.says(/listening at (http:[^"]+)/))[1]);
    t.equal((await api.post('/v1/test/spin', { milliseconds: 20 })).status, 200);
    t.match(await api.post('/v1/jobs', spin()), { status: 503, json: { code: 'store-unavailable' } });
    t.equal((await api.get('/readyz')).status, 503);
    t.equal(await server.stop('SIGTERM'), 0);
  }
});

t.test('two servers on one folder compute each item once, and one takes over from a killed one', async (t) => {
  const { options, environment } = await EMBEDDED.create();
  const other = await startCommand([], { ...environment, CACHE: 'off' });
  t.teardown(() => other.stop());
  const api = await startApp(t, { ...options, cache: false });
  const [trace, until] = [newFile(), newFile()];
  const submit = async (count, request) => {
    const items = Array.from({ length: count }, () => spin({ trace, ...request }));
    const { id } = (await api.post('/v1/batches', { items })).json;
    await caller(other.url).submit('test/spin', { milliseconds: 0 });
    return id;
  };
  await api.finished(await submit(200, { milliseconds: 2 }));
  t.equal(readFileSync(trace, 'utf8'), 'run\n'.repeat(200));

  const id = await submit(2, { milliseconds: 600_000, until });
  await eventually(() => readFileSync(trace, 'utf8') === 'run\n'.repeat(202));
  await other.stop('SIGKILL');
  writeFileSync(until, '');
  t.has((await api.finished(id)).batch, { succeeded: 2 });
  t.equal(readFileSync(trace, 'utf8'), 'run\n'.repeat(203));
});

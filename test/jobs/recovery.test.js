import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { BACKENDS } from '../support/backends.js';
import { startCommand } from '../support/processes.js';
import { caller, eventually, startApp, temporaryFolder } from '../support/service.js';

const [EMBEDDED, REDIS] = BACKENDS;
// bench/service-kills.js does the same at full size, with real operations.
const JOBS = 60;
const KILLS = 3;

const held = () => ({ milliseconds: 600_000, until: join(temporaryFolder(), 'go') });
const isReady = async (api) => (await api.get('/readyz')).status === 200;

/** Whatever befalls the store between `fail` and the function that it gives, jobs finish and direct calls go on. */
async function survives(t, api, fail) {
  const request = held();
  const running = await api.submit('test/spin', request);
  await api.jobOnce(running, ({ status }) => status === 'running');
  const queued = await api.submit('test/spin', { milliseconds: 1 });
  const recover = await fail();
  writeFileSync(request.until, '');

  const unavailable = { status: 503, headers: { 'retry-after': '1' }, json: { code: 'store-unavailable' } };
  const [submitted, readiness] = await Promise.all([
    api.post('/v1/jobs', { operation: 'test/spin', request: { milliseconds: 2 } }),
    api.get('/readyz'),
  ]);
  t.match(submitted, unavailable);
  t.match(readiness, unavailable);
  t.equal((await api.post('/v1/test/spin', { milliseconds: 20 })).status, 200);
  t.equal((await api.get('/healthz')).status, 200);
  t.equal(await api.metric('lundberg_store_up'), 0);

  await recover();
  await eventually(() => isReady(api));
  for (const id of [running, queued, await api.submit('test/spin', { milliseconds: 3 })]) {
    t.equal((await api.finished(id)).status, 'succeeded');
  }
}

for (const backend of BACKENDS) {
  t.test(`${backend.name}: a store that refuses writes`, { skip: backend.skip }, async (t) => {
    const { options, refuseWrites } = await backend.create(t);
    await survives(t, await startApp(t, options), refuseWrites);
  });

  t.test(
    `${backend.name}: ${JOBS} jobs outlive ${KILLS} kills, with the same results`,
    { skip: backend.skip },
    async (t) => {
      const requests = Array.from({ length: JOBS }, (_, index) => ({
        rounds: 1,
        count: 4,
        terms: 100 + index,
        chunkMs: 3,
      }));
      const { options, environment } = await backend.create(t);
      const steady = backend === EMBEDDED ? undefined : await startApp(t, { ...options, runJobs: false });
      const ids = [];
      let victim;
      const restart = async () => {
        victim = await startCommand([steady ? 'worker' : 'serve'], { ...environment, WORKERS: '2', CACHE: 'off' });
        return steady ?? caller(victim.url);
      };
      t.teardown(() => victim.stop());

      let interrupted = 0;
      for (let kill = 0; kill < KILLS; kill++) {
        const api = await restart();
        const share = requests.slice(ids.length, ids.length + JOBS / KILLS);
        ids.push(...(await Promise.all(share.map((request) => api.submit('test/chunks', request)))));
        interrupted += await api.metric('lundberg_jobs_unfinished');
        await victim.stop('SIGKILL');
      }
      t.ok(interrupted >= KILLS, 'the kills met unfinished jobs');

      const [api, undisturbed] = [await restart(), await startApp(t)];
      const [results, expected] = [[], []];
      for (const [index, id] of ids.entries()) {
        results.push(JSON.stringify((await api.finished(id)).result));
        expected.push((await undisturbed.post('/v1/test/chunks', { ...requests[index], chunkMs: 0 })).text);
      }
      t.equal(new Set(ids).size, JOBS);
      t.strictSame(results, expected);
    },
  );

  t.test(
    `${backend.name}: a job under way at a shutdown goes to the next server`,
    { skip: backend.skip },
    async (t) => {
      // So long a lease that only handing the job back can pass the test.
      const options = { ...(await backend.create(t)).options, jobLeaseSeconds: 3600 };
      const first = await startApp(t, options);
      const request = held();
      const id = await first.submit('test/spin', request);
      await first.jobOnce(id, ({ estimate }) => estimate);
      await first.app.close();
      writeFileSync(request.until, '');
      t.equal((await (await startApp(t, options)).finished(id)).status, 'succeeded');
    },
  );
}

t.test('Redis killed and started again', { skip: REDIS.skip }, async (t) => {
  const { options, redis } = await REDIS.create(t);
  await survives(t, await startApp(t, options), () => redis.stop().then(() => redis.start));
});

t.test('Redis frozen for a while', { skip: REDIS.skip }, async (t) => {
  const { options, redis } = await REDIS.create(t);
  await survives(t, await startApp(t, options), () => redis.signal('SIGSTOP') && (() => redis.signal('SIGCONT')));
});

t.test('Redis absent at the start, and at the end', { skip: REDIS.skip }, async (t) => {
  const { options, redis } = await REDIS.create(t);
  await redis.stop();
  const api = await startApp(t, options);
  t.equal((await api.post('/v1/test/spin', { milliseconds: 0 })).status, 200);
  t.notOk(await isReady(api));
  await redis.start();
  await eventually(() => isReady(api));
  t.equal((await api.finished(await api.submit('test/spin', { milliseconds: 0 }))).status, 'succeeded');
  await redis.stop();
  await t.resolves(api.app.close());
});

t.test('jobs whose parts never reached the queue, or were lost from it, are found', { skip: REDIS.skip }, async (t) => {
  const { options, redis } = await REDIS.create(t);
  const front = await startApp(t, { ...options, runJobs: false });
  const item = { operation: 'test/spin', request: { milliseconds: 0 } };
  const ids = [
    await front.submit(item.operation, item.request),
    (await front.post('/v1/batches', { items: [item, item] })).json.id,
  ];
  await front.app.close();
  await redis.call('DEL', await redis.call('KEYS', 'lundberg:parts:*'));
  await redis.call('ZPOPMAX', 'lundberg:owner::backlog');
  const api = await startApp(t, options);
  for (const id of ids) t.equal((await api.finished(id)).status, 'succeeded');
});

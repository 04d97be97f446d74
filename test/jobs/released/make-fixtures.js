// Writes the stores that `released.test.js` opens, by running a built release and killing it in the middle of a batch.
// Usage: node test/jobs/released/make-fixtures.js FOLDER_OF_THE_RELEASE. Never rewrite the files of an earlier release.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Redis } from 'ioredis';
import { startCommand, startRedis } from '../../support/processes.js';
import { caller, temporaryFolder } from '../../support/service.js';

const release = process.argv[2];
const { version } = JSON.parse(readFileSync(join(release, 'package.json'), 'utf8'));

const ultimate = (claims, surplus) => ({
  operation: 'ruin/ultimate',
  request: {
    model: { claims, arrivals: { type: 'poisson', rate: 1 }, premium: { type: 'loading', loading: 0.25 } },
    surplus,
  },
});
const exponential = (...surplus) => ultimate({ type: 'exponential', rate: 1 }, surplus);
const simulation = {
  operation: 'ruin/finite-time',
  request: { ...exponential(0).request, horizon: [100], method: 'simulation', tolerance: 1e-9, maxPaths: 150_000 },
};

/** Gives what was submitted, and the release's own answers about the jobs that had ended. */
async function fill(environment) {
  const server = await startCommand([], { ...environment, API_KEYS: 'key' }, join(release, 'dist/bin/lundberg.js'));
  const api = caller(server.url, { 'x-api-key': 'key' });
  const submit = async (path, body, headers) => (await api.post(path, body, { headers })).json.id;
  const idempotent = { key: 'quote-17', body: exponential(0, 5) };
  const ended = [
    await submit('/v1/jobs', idempotent.body, { 'idempotency-key': idempotent.key }),
    await submit('/v1/jobs', ultimate({ type: 'lomax', shape: 0.5, scale: 1 }, [1])),
    await submit('/v1/batches', { items: [{ ...exponential(1, 2), label: '=Å, "x"' }, exponential(-1), null] }),
  ];
  for (const id of ended) await api.finished(id);
  ended.push(await submit('/v1/jobs', { ...simulation, request: { ...simulation.request, maxPaths: 1e9 } }));
  await api.send('DELETE', `/v1/jobs/${ended[3]}`);
  const paths = [
    ...ended.map((id) => `/v1/jobs/${id}`),
    ...['', '.csv'].map((end) => `/v1/batches/${ended[2]}/results${end}`),
  ];
  const answers = {};
  for (const path of paths) answers[path] = (await api.get(path)).text;

  const cutShort = await submit('/v1/batches', { items: [exponential(3), simulation, exponential(4)] });
  await api.jobOnce(cutShort, ({ batch }) => batch.succeeded === 1);
  // So long a list is stored in its packed form.
  const values = Array.from({ length: 1000 }, (_, index) => 1 + (index % 7));
  const queued = await submit('/v1/jobs', ultimate({ type: 'empirical', values }, [0]));
  if ((await api.get(`/v1/jobs/${queued}`)).json.status !== 'queued') throw new Error('Too late; run this again');
  await server.stop('SIGKILL');
  return { idempotent: { ...idempotent, id: ended[0] }, answers, cutShort, queued };
}

function save(store, contents) {
  writeFileSync(new URL(`${version}-${store}.json.gz`, import.meta.url), gzipSync(JSON.stringify(contents)));
}

const DATA_DIR = temporaryFolder();
const inSqlite = await fill({ DATA_DIR });
const files = ['lundberg.sqlite', 'lundberg.sqlite-wal'].map((name) => [
  name,
  readFileSync(join(DATA_DIR, name), 'base64'),
]);
save('embedded', { ...inSqlite, files: Object.fromEntries(files) });

const server = await startRedis();
const inRedis = await fill({ REDIS_URL: server.url });
const redis = new Redis(server.url);
// As commands, since the format of DUMP is tied to a version of Redis. The stream of BullMQ's events is never read.
const WRITERS = {
  string: async (key) => ['SET', key, await redis.get(key)],
  hash: async (key) => ['HSET', key, ...Object.entries(await redis.hgetall(key)).flat()],
  list: async (key) => ['RPUSH', key, ...(await redis.lrange(key, 0, -1))],
  set: async (key) => ['SADD', key, ...(await redis.smembers(key))],
  zset: async (key) => ['ZADD', key, ...(await redis.zrange(key, 0, -1, 'WITHSCORES')).flat().reverse()],
};
const commands = [];
for (const key of await redis.keys('*')) {
  const [type, lifeMs] = [await redis.type(key), await redis.pttl(key)];
  if (type !== 'stream') commands.push(await WRITERS[type](key));
  // The dead worker's leases would only make the test wait.
  if (lifeMs > 0) commands.push(['PEXPIRE', key, lifeMs > 60_000 ? lifeMs : 1]);
}
save('Redis', { ...inRedis, commands });
redis.disconnect();
await server.stop();

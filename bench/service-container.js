// What a container can take: its largest requests one by one, then all at once from three keys, and what it must refuse.
// The server is told its limit through MEMORY_MB, and its peak resident memory must stay below that. Linux only.
// Usage: node bench/service-container.js [megabytes] [cores]
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { MEGABYTE } from '#jobs/limits';
import { memoryToCompute, planMemory } from '#jobs/memory';
import { withDefaults } from '#jobs/settings';
import { caller } from '../test/support/service.js';
import { closedForm, report, serve, settled, ultimate } from './service.js';

const [memoryMb = 512, cores = 2] = process.argv.slice(2).map(Number);
const { workers, cacheMemoryMb, maxBodyMb } = withDefaults({}, { cores, memoryMb });
const { workingBytes } = planMemory(memoryMb, workers, cacheMemoryMb);
const KEYS = ['a', 'b', 'c'];
const dockerfile = readFileSync(new URL('../Dockerfile', import.meta.url), 'utf8');
const allocator = Object.fromEntries([...dockerfile.matchAll(/(MALLOC_\w+)=(\d+)/g)].map(([, ...setting]) => setting));

/** Just under both limits, for units that take so many bytes in the body and in the normal form. */
function largest(bodyBytes, normalBytes, rows = 0) {
  const memory = memoryToCompute({ length: normalBytes }, rows);
  return Math.floor(0.98 * Math.min((maxBodyMb * MEGABYTE) / bodyBytes, workingBytes / memory));
}
const claims = largest(20, 32 / 3);
// A fit takes two million rows, and an answer has at most 100,000.
const lines = Math.min(1_990_000, largest(18, 24));
const rows = Math.min(100_000, largest(20, 32 / 3, 1));

// Each is new, so that none comes from the cache.
const amounts = (length) => Array.from({ length }, () => -Math.log(Math.random()));
const json = (path, body) => ({ path, body: Buffer.from(JSON.stringify(body)) });
const list = () => ultimate({ type: 'empirical', values: amounts(claims) }, [10]);
const table = () => ({ ...closedForm(0), surplus: amounts(rows) });
const line = (amount, index) => `2020-01-${10 + (index % 19)},${(100 + amount).toFixed(2)}\n`;

/** Tries again after a 503 or a lost connection, as a client should. */
async function send(api, { path, body, type = 'application/json' }) {
  for (;;) {
    const answer = await (body ? api.post(path, body, { headers: { 'content-type': type } }) : api.get(path)).catch(
      () => {},
    );
    if (answer && answer.status !== 503) return answer;
    // It throws if the server has died.
    peak();
    await sleep(2000 * (1 + 2 * Math.random()));
  }
}

const LOADS = {
  [`${claims} claims in a list`]: (api) => send(api, json('/v1/ruin/ultimate', list())),
  [`a file of ${lines} dated claims`]: (api) =>
    send(api, {
      path: '/v1/fit?families=lognormal',
      body: `date,amount\n${amounts(lines).map(line).join('')}`,
      type: 'text/csv',
    }),
  [`${rows} rows`]: (api) => send(api, json('/v1/ruin/ultimate', table())),
  [`${rows} rows in a batch, and its CSV`]: async (api) => {
    const accepted = await send(
      api,
      json('/v1/batches', { items: [{ operation: 'ruin/ultimate', request: table() }] }),
    );
    if (accepted.status !== 202) return accepted;
    await api.get(`/v1/jobs/${accepted.json.id}/events`);
    const { batch } = await api.finished(accepted.json.id);
    return batch.failed ? { status: 'failed' } : send(api, { path: batch.csv });
  },
  'the largest body of ones': (api) =>
    send(api, { path: '/v1/ruin/ultimate', body: `{"surplus":[${'1,'.repeat((maxBodyMb * MEGABYTE) / 2 - 10)}1]}` }),
};

const server = await settled(
  await serve({ MEMORY_MB: String(memoryMb), WORKERS: String(workers), API_KEYS: KEYS.join(), ...allocator }),
);
const peak = () => Math.round(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))[1] / 1024);
const apis = KEYS.map((key) => caller(server.url, { 'x-api-key': key }));
report(`${memoryMb} MB: ${workers} workers, bodies of ${maxBodyMb} MB, ${peak()} MB at the start`);
for (const [name, load] of Object.entries(LOADS)) {
  const { status } = await load(apis[0]);
  report(
    `${name}: ${status}; peak so far ${peak()} MB`,
    status === (name.endsWith('ones') ? 422 : 200) && peak() < memoryMb,
  );
}
const answers = await Promise.all(
  apis.flatMap((api) => Object.values(LOADS).map(async (load) => (await load(api)).status)),
);
const areExpected = answers.every((status) => [200, 422].includes(status));
report(
  `all at once from ${KEYS.length} keys: ${answers.join(' ')}; peak ${peak()} MB`,
  areExpected && peak() < memoryMb,
);
await server.stop();

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import t from 'tap';
import { DIRECT_WORK_LIMIT } from '#core/context';
import { MODEL } from '../support/operations.js';
import { eventually, newFile, startApp } from '../support/service.js';

const api = await startApp(t, { maxQueuedCalls: 1, cacheMemoryMb: 1 });
const [ECHO, SPIN] = ['/v1/test/echo', '/v1/test/spin'];
const FOR_EVER = 600_000;
const RUNNING = 'lundberg_tasks_running{lane="direct"}';

const cacheStatus = (response) => response.headers['cache-status'];
const metricReaches = (series, value) => eventually(async () => (await api.metric(series)) === value);

t.test('key order, spelt-out defaults and the spelling of numbers share one cached answer', async (t) => {
  const first = await api.post(ECHO, { model: MODEL, surplus: [0, 10] });
  t.equal(cacheStatus(first), 'lundberg; fwd=miss; stored');
  t.match(first.json, { results: [{ workLimit: DIRECT_WORK_LIMIT }], engineVersion: /^\d+\.\d+\.\d+\+[0-9a-f]{12}$/ });
  const { claims, ...rest } = MODEL;
  const spellings = [
    { model: MODEL, surplus: [0, 10] },
    { seed: 1, surplus: [0, 10], method: 'auto', model: { interestForce: 0, ...rest, claims } },
    `{ "surplus": [-0.0, 1e1], "model": ${JSON.stringify(MODEL)} }${' '.repeat(2 ** 21)}`,
  ];
  for (const body of spellings) {
    const again = await api.post(ECHO, body);
    t.same([cacheStatus(again), again.text], ['lundberg; hit', first.text]);
  }
  t.match(cacheStatus(await api.post(ECHO, { model: MODEL, surplus: [10, 0] })), 'miss', 'the order of a list matters');
  t.match(cacheStatus(await api.post(ECHO, { model: MODEL, surplus: [0, 10], seed: 2 })), 'miss');
});

t.test('with the cache off, every call is computed and gives the same bytes', async (t) => {
  const uncached = await startApp(t, { cache: false });
  const cached = await api.post(ECHO, { model: MODEL, surplus: [3] });
  for (let call = 0; call < 2; call++) {
    const response = await uncached.post(ECHO, { seed: 1, surplus: [3], model: MODEL });
    t.same([cacheStatus(response), response.text], ['lundberg; fwd=bypass', cached.text]);
  }
});

t.test('the cache keeps within its bytes, and drops the oldest', async (t) => {
  const large = (tag) => ({ model: MODEL, surplus: [1], tag: String(tag).padEnd(20_000) });
  for (let tag = 0; tag < 80; tag++) await api.post(ECHO, large(tag));
  const bytes = await api.metric('lundberg_cache_bytes');
  t.ok(bytes > 0.9 * 2 ** 20 && bytes <= 2 ** 20);
  t.equal(cacheStatus(await api.post(ECHO, large(79))), 'lundberg; hit');
  t.not(cacheStatus(await api.post(ECHO, large(1))), 'lundberg; hit');
});

t.test('identical calls under way are computed once, and outlive a caller who leaves', async (t) => {
  const request = { milliseconds: FOR_EVER, until: newFile(), trace: newFile() };
  const leaver = new AbortController();
  const left = api.post(SPIN, request, { signal: leaver.signal }).catch((error) => error.name);
  await eventually(() => existsSync(request.trace));
  let arrived = 0;
  api.app.server.on('request', (message) => message.on('end', () => arrived++));
  const stayers = [api.post(SPIN, request), api.post(SPIN, request)];
  await eventually(() => arrived === 2);
  leaver.abort();
  t.equal(await left, 'AbortError');
  t.equal(await api.metric(RUNNING), 1);
  writeFileSync(request.until, '');
  t.same((await Promise.all(stayers)).map(cacheStatus), Array(2).fill('lundberg; fwd=miss; collapsed'));
  t.equal(readFileSync(request.trace, 'utf8'), 'run\n');
});

t.test('a caller who hangs up stops the work, whether or not it listens', async (t) => {
  for (const deaf of [false, true]) {
    const caller = new AbortController();
    const call = api.post(SPIN, { milliseconds: FOR_EVER, deaf }, { signal: caller.signal });
    await metricReaches(RUNNING, 1);
    caller.abort();
    await t.rejects(call);
    await metricReaches(RUNNING, 0);
  }
  t.equal((await api.post(SPIN, { milliseconds: 0 })).status, 200);
});

t.test('a full queue is a 503 with Retry-After, while cached calls and probes go on', async (t) => {
  await api.post(ECHO, { model: MODEL, surplus: [7] });
  const until = newFile();
  const held = ['a', 'b', 'c'].map((tag) => api.post(SPIN, { milliseconds: FOR_EVER, until, tag }));
  await metricReaches(RUNNING, 2);
  await metricReaches('lundberg_tasks_waiting{lane="direct"}', 1);
  t.match(await api.post(ECHO, { model: MODEL, surplus: [8] }), {
    status: 503,
    headers: { 'retry-after': '1' },
    json: { code: 'queue-full' },
  });
  t.equal((await api.post(ECHO, { model: MODEL, surplus: [7] })).status, 200);
  t.equal((await api.get('/healthz')).status, 200);
  t.match(
    await api.finished(await api.submit('test/spin', { milliseconds: 0 })),
    { status: 'succeeded' },
    'and so do jobs',
  );
  writeFileSync(until, '');
  t.same(
    (await Promise.all(held)).map(({ status }) => status),
    [200, 200, 200],
  );
});

t.test('large bodies under way are bounded together, and small calls are not held up by them', async (t) => {
  const small = await startApp(t, { maxBodyMb: 1, workers: 2 });
  const until = newFile();
  const large = (letter) => small.post(SPIN, { milliseconds: FOR_EVER, until, tag: letter.repeat(1e6) });
  const held = [...'abcd'].map(large);
  await eventually(
    async () => (await small.metric('lundberg_tasks_waiting{lane="direct"}')) + (await small.metric(RUNNING)) === 4,
  );
  t.match(await large('e'), { status: 503, json: { code: 'queue-full' } });
  t.equal((await small.post('/v1/jobs', { operation: 'test/spin', request: { milliseconds: 0 } })).status, 202);
  writeFileSync(until, '');
  t.same(
    (await Promise.all(held)).map(({ status }) => status),
    [200, 200, 200, 200],
  );
  t.equal((await large('e')).status, 200);

  const chunked = (bytes) =>
    fetch(small.url + SPIN, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: new Blob([bytes]).stream(),
      duplex: 'half',
    });
  t.equal((await chunked(Buffer.alloc(8e6))).status, 413);
  t.equal((await chunked('{"milliseconds":0}')).status, 200);
});

t.test('a crashed thread is a 503, and is replaced', async (t) => {
  for (let crash = 0; crash < 3; crash++) {
    t.match(await api.post('/v1/test/fail', { how: 'crash' }), { status: 503, json: { code: 'worker-failed' } });
  }
  t.equal((await api.post('/v1/test/fail', { how: 'none' })).status, 200);
  t.equal(await api.metric('lundberg_thread_crashes_total'), 3);
});

t.test('a million claims are taken', async (t) => {
  const values = Array.from({ length: 1e6 }, (_, index) => index + 0.25);
  const { json } = await api.post(ECHO, { model: { ...MODEL, claims: { type: 'empirical', values } }, surplus: [1] });
  t.equal(json.results[0].claims, 1e6);
});

t.test('a file is taken as the body, with its options coerced from the query', async (t) => {
  const upload = (query, file = 'a\nb\nc') =>
    api.post(`/v1/test/lines?${query}`, file, { headers: { 'content-type': 'text/csv; charset=utf-8' } });
  const fromFile = await upload('skip=1&names=x,y&names=z');
  t.same(fromFile.json.results, [{ lines: 2, names: ['x', 'y', 'z'] }]);
  t.equal((await api.post('/v1/test/lines', { text: 'a\nb\nc', skip: 1, names: ['x', 'y', 'z'] })).text, fromFile.text);
  const untyped = await fetch(`${api.url}/v1/test/lines`, { method: 'POST', body: Buffer.from('a') });
  t.equal(untyped.status, 200);
  t.equal((await upload('', 'a\n'.repeat(100_000))).json.results[0].lines, 100_001);
  for (const [query, pointer] of [
    ['skip=many', '/skip'],
    ['skipp=1', '/skipp'],
    ['scale=Infinity', '/scale'],
    ['scale=', '/scale'],
  ]) {
    t.match(await upload(query), { status: 400, json: { errors: [{ pointer }] } }, query);
  }
  t.match(await api.post('/v1/test/lines', 'a', { headers: { 'content-type': 'text/html' } }), {
    status: 415,
    text: 'text/csv',
  });
});

import { pino } from 'pino';
import t from 'tap';
import { caller, startApp } from '../support/service.js';

const SPIN = '/v1/test/spin';
const QUICK = { milliseconds: 0 };

t.test('API keys guard /v1 and nothing else, and stay out of the log', async (t) => {
  const lines = [];
  const log = pino({ level: 'trace' }, { write: (line) => lines.push(line) });
  const api = await startApp(t, { apiKeys: ['first-secret', 'second-secret'] }, log);
  const statusWith = async (headers) => (await api.post(SPIN, QUICK, { headers })).status;

  t.match(await api.post(SPIN, QUICK), {
    status: 401,
    headers: { 'www-authenticate': 'Bearer' },
    json: { code: 'unauthorized' },
  });
  t.equal(await statusWith({ authorization: 'Bearer first-secret' }), 200);
  t.equal(await statusWith({ 'x-api-key': 'second-secret' }), 200);
  for (const key of ['', 'first-secre', 'first-secret2', 'first-secret,second-secret']) {
    t.equal(await statusWith({ 'x-api-key': key }), 401, 'a cached answer needs a key too');
  }
  t.equal((await api.post('/%761/test/spin', QUICK)).status, 401);
  t.equal((await api.get('/v1/jobs/1?key=first-secret')).status, 401);
  for (const path of ['/healthz', '/readyz', '/metrics', '/openapi.json', '/docs'])
    t.equal((await api.get(path)).status, 200, path);
  t.ok(lines.length > 10);
  t.notMatch(lines.join(''), 'secre');

  t.test('request ids are in answers and in the log', async (t) => {
    const idFor = async (id) =>
      (await api.get('/healthz', { headers: { 'x-request-id': id } })).headers['x-request-id'];
    t.equal(await idFor('quote-17'), 'quote-17');
    t.match(await idFor('"odd" <id>'), /^[0-9a-f-]{36}$/);
    t.match(JSON.parse(lines.find((line) => line.includes('quote-17'))), {
      requestId: 'quote-17',
      path: '/healthz',
      status: 200,
    });
  });

  t.test('metrics count by route, not by path', async (t) => {
    await api.get('/made-up');
    const count = (labels) => api.metric(`lundberg_http_request_duration_seconds_count{${labels}}`);
    t.equal(await count('method="POST",route="/v1/test/spin",status="200"'), 2);
    t.equal(await count('method="GET",route="unknown",status="404"'), 1);
    t.equal(await api.metric('lundberg_answers_total{source="memory"}'), 1);
    t.equal(await api.metric('lundberg_store_up'), 1);
    t.ok((await api.metric('process_resident_memory_bytes')) > 0);
  });
});

t.test('the rate limit is for each key, counts wrong keys by address, and spares the probes', async (t) => {
  const api = await startApp(t, { apiKeys: ['a', 'b'], rateLimit: 2 });
  for (const [key, status] of [
    ['a', 200],
    ['b', 200],
    ['wrong', 401],
  ]) {
    const keyed = caller(api.url, { 'x-api-key': key });
    for (let call = 0; call < 2; call++) t.equal((await keyed.post(SPIN, QUICK)).status, status);
    const limited = await keyed.post(SPIN, QUICK, { headers: { 'x-forwarded-for': '192.0.2.1' } });
    t.match(limited, {
      status: 429,
      headers: { 'retry-after': /^\d+$/, 'content-type': 'problem+json' },
      json: { code: 'rate-limited' },
    });
  }
  for (let call = 0; call < 3; call++) t.equal((await api.get('/readyz')).status, 200);
});

t.test('behind a trusted proxy, callers are told apart by X-Forwarded-For', async (t) => {
  const api = await startApp(t, { rateLimit: 1, trustedProxies: ['127.0.0.1'] });
  const statuses = [];
  for (const address of ['192.0.2.1', '192.0.2.2', '192.0.2.1']) {
    statuses.push((await api.post(SPIN, QUICK, { headers: { 'x-forwarded-for': address } })).status);
  }
  t.same(statuses, [200, 200, 429]);
});

import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import t from 'tap';
import { MODEL } from '../support/operations.js';
import { startApp } from '../support/service.js';

const api = await startApp(t, { maxBodyMb: 16 });
const ECHO = '/v1/test/echo';
const withClaims = (claims) => ({ model: { ...MODEL, claims }, surplus: [1] });

function isProblem(t, response, status, code, pointer, ...phrases) {
  t.match(response, { status, headers: { 'content-type': 'application/problem+json', 'x-request-id': /./ } });
  t.has(response.json, { status, code, type: `urn:lundberg:problem:${code}` });
  const message =
    pointer === undefined
      ? response.json.detail
      : response.json.errors.find((error) => error.pointer === pointer)?.message;
  for (const phrase of phrases) t.match(message, phrase);
}

t.test('a wrong shape is a 400 that names the field and the cure', async (t) => {
  const good = { model: MODEL, surplus: [1] };
  const cases = [
    [{ ...good, tolerence: 0.1 }, '/tolerence', 'Did you mean `tolerance`?'],
    [{ ...good, model: { ...MODEL, interest_force: 0 } }, '/model/interest_force', 'Did you mean `interestForce`?'],
    [{ ...good, model: { ...MODEL, interest: 0 } }, '/model/interest', 'Did you mean `interestForce`?'],
    [{ ...good, 'a/b~': 1 }, '/a~1b~0', 'Unknown field'],
    [
      withClaims({ type: 'gamma', shape: 2, scale: 1 }),
      '/model/claims/scale',
      /^Unknown field "scale"\. Missing here: `rate`/,
    ],
    [withClaims({ type: 'gamma', shape: 2, scale: 1 }), '/model/claims/rate', 'one over the scale'],
    [withClaims({ type: 'lognorml' }), '/model/claims/type', 'Did you mean `lognormal`?', '`phase-type`'],
    [withClaims({ type: 'pareto', shape: 2 }), '/model/claims/type', 'Use `lomax`', '`pareto1` {shape, min}'],
    [withClaims({ type: 'constructor' }), '/model/claims/type', 'one of `exponential`'],
    [withClaims({ rate: 1 }), '/model/claims/type', '`type` is missing', '`exponential`'],
    [withClaims({ type: 'exponential', rate: -1 }), '/model/claims/rate', 'above 0, not -1'],
    [withClaims({ type: 'exponential', rate: '1' }), '/model/claims/rate', 'a number, not "1"'],
    [withClaims({ type: 'exponential', rate: null }), '/model/claims/rate', 'a number, not null'],
    [withClaims(null), '/model/claims', 'an object, not null'],
    [{ ...good, surplus: 5 }, '/surplus', 'Write [5]'],
    [{ ...good, surplus: [] }, '/surplus', 'at least 1 entry'],
    [{ ...good, surplus: [1, -2] }, '/surplus/1', '`surplus[1]` must be at least 0'],
    [{ ...good, method: 'simulate' }, '/method', 'Did you mean `simulation`?'],
    [{ ...good, seed: 1.5 }, '/seed', 'a whole number'],
    [JSON.stringify(good).replace('[1]', '[1e999]'), '/surplus/0', 'too large'],
    [JSON.stringify(good).replace('{', '{"__proto__":{},'), '/__proto__', 'Unknown field'],
    [[], '', 'The body must be an object'],
    ['null', '', 'The body must be an object'],
  ];
  for (const [body, pointer, ...phrases] of cases) {
    isProblem(t, await api.post(ECHO, body), 400, 'invalid-request', pointer, ...phrases);
  }
  isProblem(t, await api.post(`${ECHO}?tolerance=0.1`, good), 400, 'invalid-request', undefined, 'remove ?tolerance');
});

t.test('faults are told together, but never by the thousand', async (t) => {
  const some = await api.post(ECHO, { model: MODEL, surplus: [-1], seed: -1 });
  t.same(
    some.json.errors.map(({ pointer }) => pointer),
    ['/surplus/0', '/seed'],
  );
  t.equal((await api.post(ECHO, { model: MODEL, surplus: Array(1000).fill(-1) })).json.errors.length, 20);
  const many = await api.post(ECHO, withClaims({ type: 'empirical', values: Array(500_000).fill('x') }));
  isProblem(t, many, 400, 'invalid-request', '/model/claims/values/0', 'a number');
  t.ok((await api.post(ECHO, { ['k'.repeat(100_000)]: 1 })).text.length < 2000, 'long names are cut');
});

t.test('limits are refused with the field and the limit', async (t) => {
  const [open, close] = ['{"type":"mixture","components":[{"weight":1,"distribution":', '}]}'];
  const nested = (depth) =>
    JSON.stringify(withClaims('X')).replace(
      '"X"',
      open.repeat(depth) + JSON.stringify(MODEL.claims) + close.repeat(depth),
    );
  t.equal((await api.post(ECHO, nested(20))).status, 200);
  for (const depth of [21, 5000]) {
    const response = await api.post(ECHO, nested(depth));
    isProblem(t, response, 422, 'limit-exceeded', undefined, '`model.claims` is nested more than 64');
    t.match(response.json.errors[0].pointer, /^\/model\/claims\/components\/0/);
  }
  const long = JSON.stringify(withClaims({ type: 'empirical', values: [] })).replace('[]', `[${'1,'.repeat(5e6)}1]`);
  isProblem(t, await api.post(ECHO, long), 422, 'limit-exceeded', '/model/claims/values', '5000000');
  isProblem(t, await api.post(ECHO, '['.repeat(3e6)), 422, 'limit-exceeded', '', 'objects and lists');
  isProblem(t, await api.post(ECHO, Buffer.alloc(40 * 2 ** 20)), 413, 'body-too-large', undefined, '16 MB');
});

t.test('bodies that are not JSON', async (t) => {
  isProblem(t, await api.post(ECHO, '{"model":'), 400, 'malformed-json', '', 'not valid JSON');
  isProblem(t, await api.post(ECHO, ''), 400, 'malformed-json', '', 'empty');
  isProblem(t, await api.post(ECHO, Buffer.from('"é"', 'latin1')), 400, 'malformed-json', '', 'UTF-8');
  for (const type of ['text/plain', 'application/x-www-form-urlencoded', 'nonsense']) {
    isProblem(
      t,
      await api.post(ECHO, '{}', { headers: { 'content-type': type } }),
      415,
      'unsupported-media-type',
      undefined,
      'Content-Type',
    );
  }
  isProblem(t, await api.post(ECHO), 415, 'unsupported-media-type', undefined, 'application/json');
  const clean = JSON.stringify(withClaims(MODEL.claims));
  const marked = await api.post(ECHO, `\uFEFF${clean}`, {
    headers: { 'content-type': 'Application/JSON; charset=UTF-8' },
  });
  t.equal(marked.text, (await api.post(ECHO, clean)).text, 'a byte-order mark changes nothing');
});

t.test('wrong paths, methods and HTTP', async (t) => {
  isProblem(t, await api.post('/v1/test/ecko', {}), 404, 'not-found', undefined, 'Did you mean `/v1/test/echo`?');
  isProblem(t, await api.get('/docs/static/nothing.js'), 404, 'not-found');
  const wrongMethod = await api.get(ECHO);
  isProblem(t, wrongMethod, 405, 'method-not-allowed', undefined, 'takes POST');
  t.equal(wrongMethod.headers.allow, 'POST');
  t.equal((await api.send('PUT', '/v1/jobs/1', {})).headers.allow, 'GET, HEAD, DELETE');
  isProblem(t, await api.get('/v1/jobs/%zz'), 400, 'invalid-request');
  isProblem(t, await api.get(`/v1/jobs/${'a'.repeat(500)}`), 404, 'not-found');
  const raw = await text(connect(new URL(api.url).port, '127.0.0.1').end('HELLO\r\n\r\n'));
  t.match(raw, /^HTTP\/1.1 400 .*problem\+json.*"code":"invalid-request"/s);
});

t.test('what goes wrong while computing', async (t) => {
  isProblem(
    t,
    await api.post(ECHO, withClaims({ type: 'exponential', rate: 13 })),
    422,
    'invalid-model',
    '/model/claims/rate',
    'unlucky',
  );
  for (const how of ['nan', 'infinity']) {
    isProblem(t, await api.post('/v1/test/fail', { how }), 422, 'numerical-failure', '', '/results/0/value');
  }
  const thrown = await api.post('/v1/test/fail', { how: 'throw' });
  isProblem(t, thrown, 500, 'internal-error');
  t.notMatch(thrown.text, 'secret');
});

t.test('no JSON in any field gives a 500', async (t) => {
  const places = [
    (value) => value,
    withClaims,
    (type) => withClaims({ type }),
    (surplus) => ({ model: MODEL, surplus }),
  ];
  const statuses = new Set();
  for (const [place, value] of fc.sample(fc.tuple(fc.constantFrom(...places), fc.jsonValue()), {
    seed: 1,
    numRuns: 150,
  })) {
    const request = place(value);
    statuses.add((await api.post(ECHO, JSON.stringify(request))).status);
    statuses.add((await api.post('/v1/jobs', { operation: 'test/echo', request })).status);
  }
  t.same(
    [...statuses].filter((status) => status > 202),
    [400],
  );
});

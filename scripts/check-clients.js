// Generates a client from the OpenAPI 3.0 form, compiles it, and calls every operation of a real server through it.
// A proxy records each exchange, which must equal what the client was given and what it read. See docs/clients.md.
//   node scripts/check-clients.js csharp|java
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { routesOf } from '../test/support/answers.js';
import { launch, REAL_COMMAND, startCommand } from '../test/support/processes.js';
import { nameOf, requestsOf, sampleOf } from '../test/support/schema-samples.js';
import { caller, temporaryFolder } from '../test/support/service.js';
import { GENERATORS } from './clients/generators.js';

const generate = GENERATORS[process.argv[2]];
if (!generate) throw new Error(`Name a language: ${Object.keys(GENERATORS).join(' or ')}`);

const KEY = 'a-key-for-this-check';
const server = await startCommand([], { HOST: '127.0.0.1', API_KEYS: KEY }, REAL_COMMAND);
const api = caller(server.url);
const { schemas } = (await api.get('/openapi.json')).json.components;
const form = await api.get('/openapi-3.0.json');
const routes = routesOf(form.json);

let exchange;
const proxy = createServer(async (request, response) => {
  const sent = await text(request);
  const headers = { authorization: request.headers.authorization ?? '' };
  if (sent) headers['content-type'] = request.headers['content-type'];
  exchange = { sent, ...(await api.send(request.method, request.url, sent || undefined, { headers })) };
  response.writeHead(exchange.status, { 'content-type': exchange.headers['content-type'] }).end(exchange.text);
}).listen(0, '127.0.0.1');
await once(proxy, 'listening');
const url = `http://127.0.0.1:${proxy.address().port}`;

const cwd = temporaryFolder();
writeFileSync(join(cwd, 'openapi-3.0.json'), form.text);
const client = generate(cwd, url);
const driver = spawn(client.driver[0], [...client.driver.slice(1), url, KEY], {
  cwd,
  stdio: ['pipe', 'pipe', 'inherit'],
});
const replies = createInterface({ input: driver.stdout })[Symbol.asyncIterator]();

async function ask(command) {
  driver.stdin.write(`${JSON.stringify(command)}\n`);
  return JSON.parse((await replies.next()).value);
}

const tally = { passed: 0, failed: 0 };
function record(name, faults) {
  tally[faults.length > 0 ? 'failed' : 'passed']++;
  if (faults.length > 0) console.log(`${name}: ${faults.slice(0, 3).join('; ').slice(0, 600)}`);
}

/** A client may fill in a field's default, and has one value for an optional field that is null or left out. */
const sameAsLeftOut = new Set(
  Object.values(schemas).flatMap(({ properties = {}, required = [] }) =>
    Object.entries(properties)
      .filter(([name]) => !required.includes(name))
      .flatMap(([name, field]) =>
        [field.default, sampleOf(schemas, field, true) === null ? null : undefined]
          .filter((value) => value !== undefined)
          .map((value) => JSON.stringify([name, value])),
      ),
  ),
);

function differences(given, copy, path = '') {
  if (typeof given === 'object' && given !== null && typeof copy === 'object' && copy !== null) {
    const isExcused = (key) => (key in copy ? !(key in given) : given[key] === null);
    return Object.entries({ ...given, ...copy })
      .filter(([key, value]) => !(isExcused(key) && sameAsLeftOut.has(JSON.stringify([key, value]))))
      .flatMap(([key]) => differences(given[key], copy[key], `${path}/${key}`));
  }
  const isSameInstant = /^\d{4}-.*T.*Z$/.test(given) && Date.parse(given) === Date.parse(copy);
  const areNumbers = typeof given === 'number' && typeof copy === 'number';
  const isRounded = areNumbers && Math.abs(copy - given) <= client.rounding * Math.abs(given);
  if (given === copy || isSameInstant || isRounded) return [];
  return [`${path} is ${JSON.stringify(copy)}, not ${JSON.stringify(given)}`];
}

/** Each class keeps every field, and every null. A variant is read as its union, so its class must be found. */
async function checkClasses() {
  for (const [name, schema] of Object.entries(form.json.components.schemas)) {
    if (!schemas[name].properties) continue;
    for (const nulls of [false, true]) {
      const given = sampleOf(schemas, schemas[name], nulls);
      const { value, error } = await ask({ schema: schema.allOf ? nameOf(schema.allOf[0]) : name, value: given });
      record(`class ${name}`, error ? [error] : differences(given, value));
    }
  }
}

const uncalled = new Set(routes.map(({ operationId }) => operationId));

async function call(route, name, { body, ...given }, isRefused = false) {
  const { operationId, tags, parameters = [] } = route;
  uncalled.delete(operationId);
  exchange = undefined;
  const values = parameters.map((parameter) => given[parameter.name] ?? null);
  const { value, error } = await ask({
    operationId,
    tag: tags[0],
    arguments: client.order(values, body ? [body] : []),
  });
  const faults = error ? [error] : differences(exchange.json ?? exchange.text, value, 'read ');
  if (exchange && body) faults.push(...differences(body, JSON.parse(exchange.sent), 'sent '));
  if (exchange && exchange.status >= 300 !== isRefused) faults.push(`status ${exchange.status}: ${exchange.text}`);
  record(`${operationId} ${name}`, faults);
  return exchange?.json;
}

async function checkOperations() {
  const routeOf = (name) => routes.find(({ operationId }) => operationId === name);
  const items = [];
  for (const route of routes.filter(({ requestBody, tags }) => requestBody && !tags.includes('jobs'))) {
    const requests = requestsOf(route);
    for (const [name, body] of requests) await call(route, name, { body });
    items.push({ operation: route.path.replace('/v1/', ''), request: requests[0][1] });
  }
  await call(routeOf('ruinUltimate'), 'refused', { body: { surplus: [1] } }, true);
  await call(routeOf('getJob'), 'refused', { id: 'none' }, true);
  const job = await call(routeOf('createJob'), 'of one', { body: items[0] });
  const batch = await call(routeOf('createBatch'), 'of every operation', { body: { items } });
  for (const { id } of [job, batch]) {
    // The events end when the job does.
    await call(routeOf('getJobEvents'), 'to the end', { id });
    const { status, batch: counts } = await call(routeOf('getJob'), 'finished', { id });
    record('a job succeeds', status === 'succeeded' && !counts?.failed ? [] : [status, JSON.stringify(counts)]);
  }
  for (const route of routes.filter(({ operationId }) => uncalled.has(operationId))) {
    await call(route, 'once', { id: route.method === 'GET' ? batch.id : job.id, limit: 1000, purge: true });
  }
}

async function checkExample() {
  const example = launch(client.example[0], client.example.slice(1), { LUNDBERG_KEY: KEY }, { cwd });
  const hasRun = (await example.ended) === 0;
  // It prints one probability twice: from a direct call, and from a job.
  const isTheAnswer = (line) => Math.abs(line / exchange.json.result?.results[0].probability - 1) < 1e-12;
  const isRight = hasRun && example.output().split('\n').filter(isTheAnswer).length === 2;
  record("the manual's example", isRight ? [] : [example.output()]);
}

try {
  await checkClasses();
  await checkOperations();
  await checkExample();
} finally {
  driver.kill();
  proxy.close().closeAllConnections();
  await server.stop('SIGTERM');
}
console.log(`${routes.length - uncalled.size} of ${routes.length} operations called`);
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;

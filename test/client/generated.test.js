// Generates a client with an outside tool, type-checks it, and calls every route of the real table through it.
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createClient } from '@hey-api/openapi-ts';
import t from 'tap';
import { operations } from '#core/operations';
import { CORE_OPERATIONS } from '#jobs/operation-table';
import { answerChecker, checkerFor30, jsonSchemaOf, routesOf } from '../support/answers.js';
import { launch } from '../support/processes.js';
import { startApp, temporaryFolder } from '../support/service.js';

const modules = fileURLToPath(new URL('../../node_modules', import.meta.url));
const api = await startApp(t, { operationsModule: CORE_OPERATIONS, workers: 2, apiKeys: ['key'] });
const document = (await api.get('/openapi.json')).json;
const routes = routesOf(document);
const folder = temporaryFolder();

const examplesOf = (route) => Object.values(route.requestBody?.content['application/json'].examples ?? {});

/** Every example as a typed call, and mistakes that the types must catch. */
const USAGE = `
import * as sdk from './sdk/sdk.gen.js';
import type { Distribution } from './sdk/types.gen.js';
export const calls = () => [
  ${routes.flatMap((route) => examplesOf(route).map(({ value }) => `sdk.${route.operationId}({ body: ${JSON.stringify(value)} })`)).join(',\n')}
];
export const fine: Distribution = { type: 'truncated', distribution: { type: 'gamma', shape: 1, rate: 1 } };
// @ts-expect-error
export const wrongField: Distribution = { type: 'truncated', distribution: { type: 'gamma', shape: 1, scale: 1 } };
// @ts-expect-error
export const wrongRequest = () => sdk.createJob({ body: { operation: 'ruin/ultimate', request: {} } });
export const probability = async (body: Parameters<typeof sdk.ruinUltimate>[0]['body']): Promise<number> =>
  (await sdk.ruinUltimate({ body, throwOnError: true })).data.results[0].probability;
`;

t.test('the client is generated, and it type-checks with every example', async (t) => {
  symlinkSync(modules, join(folder, 'node_modules'));
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  writeFileSync(join(folder, 'usage.ts'), USAGE);
  const output = { path: join(folder, 'sdk'), module: { extension: '.js' } };
  await createClient({ input: structuredClone(document), output, logs: { level: 'silent', file: false } });
  const flags = '--strict --skipLibCheck --module nodenext --target es2023 --types node usage.ts'.split(' ');
  const compiler = launch(process.execPath, [join(modules, 'typescript/bin/tsc'), ...flags], {}, { cwd: folder });
  t.equal(await compiler.ended, 0, 'tsc', { output: compiler.output() });
});

t.test('every route is called through it, and each answer matches its schema in both forms', async (t) => {
  const sdk = await import(pathToFileURL(join(folder, 'sdk/sdk.gen.js')));
  const checkers = [answerChecker(document), checkerFor30((await api.get('/openapi-3.0.json')).json)];
  const faultsOf = (schema, value) => checkers.flatMap((check) => check(schema, value));
  const uncalled = new Set(routes.map(({ operationId }) => operationId));
  const common = { baseUrl: api.url, auth: 'key' };
  const routeOf = (name) => routes.find(({ operationId }) => operationId === name);

  async function call(name, options, status = 200) {
    uncalled.delete(name);
    const { data, error, response } = await sdk[name]({ ...common, ...options });
    t.equal(response.status, status, name, { error });
    const schema = error ? { $ref: '#/components/schemas/Problem' } : jsonSchemaOf(routeOf(name), status);
    if (schema) t.same(faultsOf(schema, data ?? error), [], name);
    return data ?? error;
  }

  async function follow({ id }) {
    uncalled.delete('getJobEvents');
    const { stream } = await sdk.getJobEvents({ ...common, path: { id } });
    for await (const event of stream) t.same(faultsOf(jsonSchemaOf(routeOf('getJob'), 200), event), []);
    t.equal((await call('getJob', { path: { id } })).status, 'succeeded');
    return { path: { id } };
  }

  const items = [];
  for (const { name } of operations) {
    const route = routes.find(({ path }) => path === `/v1/${name}`);
    const [{ value }] = examplesOf(route);
    await call(route.operationId, { body: value });
    items.push({ operation: name, request: value });
  }
  t.equal((await call('ruinUltimate', { body: {} }, 400)).code, 'invalid-request');

  const job = await follow(await call('createJob', { body: examplesOf(routeOf('createJob'))[0].value }, 202));
  await call('cancelJob', job);
  const batch = await follow(await call('createBatch', { body: { items } }, 202));
  const page = await call('getBatchResults', { ...batch, query: { limit: 1000 } });
  t.same(
    page.items.map(({ status }) => status),
    items.map(() => 'succeeded'),
  );
  const csv = await call('getBatchCsv', batch);
  t.same(
    items.filter(({ operation }) => !csv.includes(`,${operation},succeeded,`)),
    [],
  );
  for (const probe of ['getHealth', 'getReadiness', 'getMetrics']) await call(probe);
  t.same([...uncalled], []);
});

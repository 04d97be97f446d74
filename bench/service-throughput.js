// Cached answers against a bare Fastify route that takes the same body and returns the same answer.
import autocannon from 'autocannon';
import { closedForm, quantile, report, serve, settled } from './service.js';

const BARE = `
  import fastify from 'fastify';
  const answer = JSON.parse(process.env.ANSWER);
  await fastify().post('/v1/ruin/ultimate', async () => answer).listen({ host: '127.0.0.1', port: process.env.PORT });`;
// Many short turns, since the speed of a shared machine drifts from one second to the next.
const ROUNDS = 25;
const SECONDS = 1;

const body = JSON.stringify(closedForm(10));

async function rateOf({ url }) {
  const load = {
    url: `${url}/v1/ruin/ultimate`,
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  };
  const result = await autocannon({ ...load, connections: 32, pipelining: 4, duration: SECONDS });
  if (result.non2xx + result.errors > 0) throw new Error('Some requests failed');
  return result['2xx'] / result.duration;
}

const [quiet, logging] = [await settled(await serve({ LOG_LEVEL: 'warn' })), await settled(await serve())];
const { text } = await quiet.post('/v1/ruin/ultimate', body);
const bare = await serve({ ANSWER: text }, ['--input-type=module', '--eval', BARE]);
const servers = [bare, quiet, logging];
const rates = servers.map(() => []);
for (let round = 0; round < ROUNDS; round++) {
  for (const [index, server] of servers.entries()) rates[index].push(await rateOf(server));
}
const [bareRate, ...cachedRates] = rates.map((each) => quantile(each, 0.5));
report(`bare Fastify, no log: ${bareRate.toFixed(0)} a second`);
for (const [index, level] of ['warn', 'info'].entries()) {
  const share = cachedRates[index] / bareRate;
  report(
    `cached, LOG_LEVEL=${level}: ${cachedRates[index].toFixed(0)} a second, ${(100 * share).toFixed(0)}% (target 70%)`,
    share >= 0.7,
  );
}
await Promise.all(servers.map((server) => server.stop()));

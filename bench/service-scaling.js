// One worker against two, on one simulation and on one batch. The answers must be the same bytes.
import { millisecondsOf, quantile, report, serve, settled, simulation, ultimate } from './service.js';

const ROUNDS = 5;
const TARGET = 1.8;

const surplus = Array.from({ length: 50 }, (_, index) => 20 * index);
const items = Array.from({ length: 120 }, (_, index) => ({
  operation: 'ruin/ultimate',
  request: ultimate({ type: 'lognormal', meanlog: 0, sdlog: 1 + index / 1000 }, surplus, { tolerance: 1e-8 }),
}));

const simulated = (maxPaths) => async (api) => {
  let answer;
  const milliseconds = await millisecondsOf(async () => {
    answer = await api.post('/v1/ruin/finite-time', simulation({ maxPaths }));
    return answer;
  });
  return [milliseconds, answer.text];
};

/** Each gives its time and its answer. */
const WORKLOADS = {
  '1,000,000 paths': simulated(1_000_000),
  '200,000 paths': simulated(200_000),
  async batch(api) {
    const { id } = (await api.post('/v1/batches', { items })).json;
    await api.get(`/v1/jobs/${id}/events`);
    const { createdAt, finishedAt, batch } = await api.finished(id);
    return [Date.parse(finishedAt) - Date.parse(createdAt), (await api.get(batch.csv)).text];
  },
};

const servers = [];
for (const WORKERS of ['1', '2']) servers.push(await settled(await serve({ WORKERS, CACHE: 'off' })));
for (const [name, run] of Object.entries(WORKLOADS)) {
  const times = [[], []];
  const answers = new Set();
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, api] of servers.entries()) {
      const [milliseconds, answer] = await run(api);
      times[index].push(milliseconds);
      answers.add(answer);
    }
  }
  const [one, two] = times.map((each) => quantile(each, 0.5));
  report(
    `${name}: ${one.toFixed(0)} ms on one worker, ${two.toFixed(0)} ms on two, ${(one / two).toFixed(2)} times faster (target ${TARGET})`,
    one / two >= TARGET,
  );
  report(`${name}: the same bytes every time`, answers.size === 1);
}
await Promise.all(servers.map((server) => server.stop()));

// How quickly small calls are answered while every worker is busy on a job, and while a million claims come in.
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../test/support/service.js';
import { closedForm, millisecondsOf, quantile, report, serve, settled, simulation, ultimate } from './service.js';

const ULTIMATE = '/v1/ruin/ultimate';
const CALLS = 1000;

const workers = availableParallelism();
const api = await settled(await serve({ WORKERS: String(workers) }));
const jobs = [];
for (let seed = 0; seed < 2 * workers; seed++) jobs.push(await api.submit('ruin/finite-time', simulation({ seed })));
const allAreBusy = async () => (await api.metric('lundberg_tasks_running{lane="job"}')) === workers;
await eventually(allAreBusy);

const times = { health: [], cached: [], uncached: [] };
for (let call = 0; call < CALLS; call++) {
  times.uncached.push(await millisecondsOf(() => api.post(ULTIMATE, closedForm(call / 10))));
  times.cached.push(await millisecondsOf(() => api.post(ULTIMATE, closedForm(0))));
  times.health.push(await millisecondsOf(() => api.get('/healthz')));
  await sleep(2);
}
report(`all ${workers} workers were still busy at the end`, await allAreBusy());
for (const [name, level, target] of [
  ['health', 0.99, 50],
  ['cached', 0.99, 50],
  ['uncached', 1, 250],
]) {
  const [median, tail] = [quantile(times[name], 0.5), quantile(times[name], level)];
  report(
    `${name}: median ${median.toFixed(1)} ms, ${level < 1 ? 'p99' : 'worst'} ${tail.toFixed(1)} ms (target ${target})`,
    tail < target,
  );
}
for (const id of jobs) await api.send('DELETE', `/v1/jobs/${id}`);

const values = Array.from({ length: 1e6 }, (_, index) => -Math.log((((index * 7919) % 1e6) + 0.5) / 1e6));
const body = Buffer.from(JSON.stringify(ultimate({ type: 'empirical', values }, [10])));
for (const state of ['uncached', 'cached']) {
  let total;
  const large = millisecondsOf(() => api.post(ULTIMATE, body)).then((milliseconds) => {
    total = milliseconds;
  });
  const probes = [];
  while (total === undefined) probes.push(await sleep(2).then(() => millisecondsOf(() => api.get('/healthz'))));
  await large;
  const size = `${(body.length / 2 ** 20).toFixed(0)} MB`;
  report(
    `a million claims (${size}), ${state}: ${total.toFixed(0)} ms; the worst /healthz meanwhile ${quantile(probes, 1).toFixed(0)} ms`,
  );
}
await api.stop();

// 200 accepted jobs, with the server (embedded) or the worker (Redis) killed 10 times, against an undisturbed run.
import { freePort, REAL_COMMAND, startRedis } from '../test/support/processes.js';
import { eventually, temporaryFolder } from '../test/support/service.js';
import { report, serve, simulation } from './service.js';

const JOBS = 200;
const KILLS = 10;

async function submitAll(api) {
  const seeds = Array.from({ length: JOBS }, (_, seed) => seed);
  return Promise.all(seeds.map((seed) => api.submit('ruin/finite-time', simulation({ seed, maxPaths: 30_000 }))));
}

async function resultsOf(api, ids) {
  const results = [];
  for (const id of ids) results.push(JSON.stringify((await api.finished(id)).result));
  return results;
}

/** Kills each time that some more jobs are done. `steady` takes the jobs, unless the victim itself does. */
async function disturbedRun(name, startVictim, steady) {
  let victim = await startVictim();
  const ids = await submitAll(steady ?? victim);
  const unfinishedAtKills = [];
  for (let kill = 1; kill <= KILLS; kill++) {
    const left = () => victim.metric('lundberg_jobs_unfinished');
    await eventually(async () => (await left()) <= JOBS * (1 - kill / (2 * KILLS)));
    await eventually(() => victim.metric('lundberg_tasks_running{lane="job"}'));
    unfinishedAtKills.push(await left());
    await victim.stop('SIGKILL');
    victim = await startVictim();
  }
  const results = await resultsOf(steady ?? victim, ids);
  const same = results.filter((result, index) => result !== undefined && result === expected[index]).length;
  report(`${name}: killed with ${unfinishedAtKills.join(', ')} jobs unfinished`, Math.min(...unfinishedAtKills) > 0);
  report(`${name}: ${same} of ${JOBS} results equal the undisturbed ones`, same === JOBS);
  await victim.stop();
}

const undisturbed = await serve();
const expected = await resultsOf(undisturbed, await submitAll(undisturbed));
await undisturbed.stop();

const DATA_DIR = temporaryFolder();
await disturbedRun('embedded', () => serve({ DATA_DIR }));

const redis = await startRedis();
const front = await serve({ REDIS_URL: redis.url, RUN_JOBS: 'off' });
const PORT = String(await freePort());
await disturbedRun(
  'Redis',
  () => serve({ REDIS_URL: redis.url, PORT, PROBE_PORT: PORT }, [REAL_COMMAND, 'worker']),
  front,
);
await Promise.all([front.stop(), redis.stop()]);

// Four keys use every route while servers and Redis are killed, Sentinel fails over, and the store fills up.
// The last line is PASS or FAIL. Usage: node bench/service-soak.js [seconds for each store] [embedded|Redis]
import { spawnSync } from 'node:child_process';
import { rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, startSentinelGroup } from '../test/support/processes.js';
import { eventually, temporaryFolder } from '../test/support/service.js';
import { quantile, report, residentMegabytes, serve } from './service.js';
import { KEYS, startCallers } from './service-soak-callers.js';

const [seconds = 300, only] = process.argv.slice(2);
const STORE_MB = 96;
const PAUSE_MS = 2000;
/** Over less than this, the heaps are still growing to their working size. */
const MIN_STEADY_SECONDS = 60;

// A small disk of its own, which no other process sees, needs a mount namespace.
const UNSHARE = ['--map-root-user', '--mount'];
if (!process.env.OWN_MOUNTS && spawnSync('unshare', [...UNSHARE, 'true']).status === 0) {
  const options = { stdio: 'inherit', env: { ...process.env, OWN_MOUNTS: '1' } };
  process.exit(spawnSync('unshare', [...UNSHARE, ...process.argv], options).status);
}

/** Each gives the server's settings, and what can befall the store. */
const STORES = {
  async embedded() {
    const DATA_DIR = temporaryFolder();
    const mount = ['-t', 'tmpfs', '-o', `size=${STORE_MB}m`, 'none', DATA_DIR];
    if (!process.env.OWN_MOUNTS || spawnSync('mount', mount).status !== 0) {
      report('no small disk can be mounted here, so MAX_KEY_MB stands for one');
      return { settings: { DATA_DIR, MAX_KEY_MB: String(STORE_MB) }, faults: {}, stop: () => {} };
    }
    async function fillDisk(restart) {
      const { bavail, bsize } = statfsSync(DATA_DIR);
      const filler = join(DATA_DIR, 'filler');
      try {
        writeFileSync(filler, Buffer.alloc(bavail * bsize + 2 ** 20));
      } catch {
        // The disk is full, as planned.
      }
      await restart();
      await sleep(PAUSE_MS);
      rmSync(filler);
    }
    return { settings: { DATA_DIR }, faults: { 'full disks': fillDisk }, stop: () => spawnSync('umount', [DATA_DIR]) };
  },

  async Redis() {
    const group = await startSentinelGroup('--maxmemory', `${STORE_MB}mb`);
    const replaced = (primary) => eventually(async () => (await group.primary()) !== primary);
    const killFor = (outage) => async () => {
      const primary = await group.settled();
      await primary.stop();
      await outage(primary);
      await primary.start();
    };
    const faults = {
      'restarts of Redis': killFor(() => sleep(200)),
      'failovers after a kill': killFor(replaced),
      'ordered failovers': async () => {
        const primary = await group.settled();
        await eventually(() => group.failOver().catch(() => false));
        await replaced(primary);
      },
    };
    const settings = { REDIS_URL: group.url, REDIS_SENTINELS: group.sentinel, JOB_LEASE_SECONDS: '3' };
    return { settings, faults, stop: group.stop };
  },
};

async function soak(name, { settings, faults, stop }) {
  const environment = { ...settings, PORT: String(await freePort()), API_KEYS: KEYS.join(), CACHE_MEMORY_MB: '8' };
  let server = await serve(environment);
  const callers = startCallers(server.url);
  const restart = () =>
    callers.excusing(async () => {
      await server.stop('SIGKILL');
      server = await serve(environment);
    });
  const counts = {};
  /** Every fault at least once, and round again until the time is up. */
  async function suffer(troubles, until) {
    for (let turn = 0; turn < troubles.length || performance.now() < until; turn++) {
      const [trouble, cause] = troubles[turn % troubles.length];
      await sleep(PAUSE_MS);
      await eventually(async () => (await server.get('/readyz')).status === 200);
      await cause();
      console.error(`${Math.round(performance.now() / 1000)} s, ${name}: one of the ${trouble}`);
      counts[trouble] = (counts[trouble] ?? 0) + 1;
    }
  }
  const ofStore = (restartToo) => [
    ['full stores', callers.fillStore],
    ...Object.entries(faults).map(([trouble, cause]) => [trouble, () => cause(restartToo)]),
  ];
  const end = performance.now() + 1000 * seconds;
  await suffer([['kills of the server', restart], ...ofStore(restart)], end - (1000 * seconds * 2) / 3);

  // One process lives through the rest, so that a leak would show.
  const megabytes = [];
  const sampler = setInterval(() => megabytes.push(residentMegabytes(server)), 1000);
  await suffer(
    ofStore(() => {}),
    end,
  );
  clearInterval(sampler);
  const { statuses, quietMs, quietFailures, accepted, lost, cutOff } = await callers.stop();
  await server.stop();
  await stop();

  const listed = (counted) =>
    Object.entries(counted)
      .map(([what, count]) => `${what}: ${count}`)
      .join(', ');
  report(`${name}: ${listed(counts)}`);
  report(
    `${name}: of ${accepted} accepted jobs, ${lost.length} lost or wrong ${lost.slice(0, 3).join(' ')}`,
    accepted > 0 && lost.length === 0,
  );
  report(`${name}: answers by status, ${listed(statuses)}; ${cutOff} cut off by a live server`, !statuses[500]);
  const [median, tail] = [0.5, 0.99].map((level) => Math.round(quantile(quietMs, level)));
  report(
    `${name}: ${quietMs.length} quiet calls, ${quietFailures} failed, median ${median} ms, p99 ${tail} ms (target 250)`,
    tail < 250 && quietFailures === 0,
  );
  const third = Math.floor(megabytes.length / 3);
  const [middle, last] = [megabytes.slice(third, 2 * third), megabytes.slice(2 * third)].map((part) =>
    quantile(part, 0.5),
  );
  const isJudged = megabytes.length >= MIN_STEADY_SECONDS;
  report(
    `${name}: median memory ${middle?.toFixed(0)} MB, then ${last.toFixed(0)} MB (${isJudged ? 'target: within 10%' : 'too short to judge'})`,
    isJudged ? last < 1.1 * middle : undefined,
  );
}

for (const [name, create] of Object.entries(STORES)) if (!only || only === name) await soak(name, await create());
console.log(process.exitCode ? 'FAIL' : 'PASS');

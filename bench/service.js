// What the benchmarks of the running service share. They run on loopback, and need `npm run build` first.
import { spawnSync } from 'node:child_process';
import { freePort, launch, REAL_COMMAND } from '../test/support/processes.js';
import { caller, eventually, temporaryFolder } from '../test/support/service.js';

const insurer = (claims) => ({
  claims,
  arrivals: { type: 'poisson', rate: 1 },
  premium: { type: 'loading', loading: 0.2 },
});

export const ultimate = (claims, surplus, options) => ({ model: insurer(claims), surplus, ...options });
export const closedForm = (surplus) => ultimate({ type: 'exponential', rate: 1 }, [surplus]);

/** For `ruin/finite-time`. Its tolerance is out of reach, so it stops at `maxPaths` or the work limit. */
export const simulation = (options) => ({
  model: insurer({ type: 'lognormal', meanlog: 0, sdlog: 1 }),
  surplus: [10],
  horizon: [100],
  method: 'simulation',
  tolerance: 1e-9,
  ...options,
});

/** A Node program that listens on PORT, once it answers. Its log is written, but to nowhere. */
export async function serve(environment = {}, words = [REAL_COMMAND]) {
  const PORT = environment.PORT ?? String(await freePort());
  const settings = { DATA_DIR: temporaryFolder(), PORT, ...environment };
  const child = launch(process.execPath, words, settings, { stdio: ['ignore', 'ignore', 'inherit'] });
  const api = caller(`http://127.0.0.1:${PORT}`);
  await eventually(() => api.get('/healthz').catch(() => false));
  return { ...child, ...api };
}

/** Waits until the threads have warmed up, which shows as the process falling idle. */
export async function settled(server) {
  let before = Number.NEGATIVE_INFINITY;
  await eventually(async () => {
    await new Promise((resolve) => setTimeout(resolve, 300));
    const seconds = await server.metric('process_cpu_seconds_total');
    const used = seconds - before;
    before = seconds;
    return used < 0.03;
  });
  return server;
}

export async function millisecondsOf(call, status = 200) {
  const start = performance.now();
  const response = await call();
  if (response.status !== status) throw new Error(`${response.status}: ${response.text}`);
  return performance.now() - start;
}

export function quantile(values, level) {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(level * values.length) - 1)];
}

export function residentMegabytes({ pid }) {
  return Number(spawnSync('ps', ['-o', 'rss=', '-p', pid]).stdout) / 1024;
}

/** Prints a finding. One that misses its target makes the exit code 1. */
export function report(finding, meetsTarget) {
  console.log(`${meetsTarget === undefined ? '    ' : meetsTarget ? 'ok  ' : 'MISS'}  ${finding}`);
  if (meetsTarget === false) process.exitCode = 1;
}

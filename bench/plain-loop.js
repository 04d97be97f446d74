// Times the plain simulation loop: Lomax claims a second on one thread.
// Usage: node bench/plain-loop.js
import { createRandom } from '#core/math/random';
import { resolveRiskModel } from '#core/model/resolve';
import { plainPaths } from '#core/simulation/risk/plain-paths';
import { createProcess } from '#core/simulation/risk/process';
import { RowSet } from '#core/simulation/risk/rows';

const [PATHS, CLAIMS_PER_PATH, RUNS] = [2000, 1000, 9];

const model = resolveRiskModel({
  claims: { type: 'lomax', shape: 2.5, scale: 1.5 },
  arrivals: { type: 'poisson', rate: CLAIMS_PER_PATH },
  premium: { type: 'loading', loading: 0.1 },
});
// From this surplus no path is cut short by ruin.
const scorePath = plainPaths(createProcess(model), new RowSet([{ surplus: 1e9, horizon: 1 }]));
const out = { scores: new Float64Array(1), unsettled: new Float64Array(1), workLimit: Infinity };

const microseconds = Array.from({ length: RUNS }, (_, run) => {
  const [random, start] = [createRandom(run), process.cpuUsage()];
  for (let path = 0; path < PATHS; path++) scorePath(random, out);
  return process.cpuUsage(start).user;
}).sort((a, b) => a - b);
console.log(`${((PATHS * CLAIMS_PER_PATH) / microseconds[RUNS >> 1]).toFixed(1)} million claims a second (target 30)`);

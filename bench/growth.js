// How time and memory grow at ten times the usual size. Each size runs in a process of its own, for its peak memory.
// Usage: node bench/growth.js [part of a name]...
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { report } from './service.js';
import { measure } from './timing.js';

/** Ten times the work, and some room for logarithms and noise. */
const MOST_GROWTH = 15;

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index));
const grid = (count, end) => list(count, (i) => (end * i) / (count - 1));
const lomax = { type: 'lomax', shape: 2.5, scale: 1.5 };
const observed = (count) => ({
  type: 'empirical',
  values: list(count, (i) => 1.5 * (((i + 0.5) / count) ** -0.4 - 1)),
});
const insurer = (claims, rate, interestForce = 0) => ({
  claims,
  arrivals: { type: 'poisson', rate },
  premium: { type: 'loading', loading: 0.1 },
  interestForce,
});
const chain = (states) => ({
  claims: lomax,
  premium: { type: 'constant', value: 1.1 },
  rates: list(states, (i) => -0.02 + (0.1 * i) / (states - 1)),
  transition: list(states, (i) => list(states, (j) => 0.5 / states + (i === j ? 0.5 : 0))),
});
const ruin = (result, model, surplus, more) => ({ operation: `ruin/${result}`, request: { model, surplus, ...more } });
const finiteTime = (model, surplus, horizon) => ruin('finite-time', model, surplus, { horizon: [horizon] });

const CASES = {
  'ultimate, 1,000 points': (n) => ruin('ultimate', insurer(lomax, 1), grid(1000 * n, 100)),
  'ultimate with interest, 100 claims a year': (n) => ruin('ultimate', insurer(lomax, 100 * n, 0.05), grid(100, 500)),
  'ultimate, 100,000 observed claims': (n) => ruin('ultimate', insurer(observed(1e5 * n), 100), grid(100, 500)),
  'finite time, 100 points': (n) => finiteTime(insurer(lomax, 100), grid(100 * n, 200), 1),
  'finite time, 1 year': (n) => finiteTime(insurer(lomax, 100), grid(100, 200), n),
  'finite time with interest, 5 years': (n) => finiteTime(insurer(lomax, 10, 0.05), grid(100, 200), 5 * n),
  'finite time, 1,000 claims a year': (n) => finiteTime(insurer(lomax, 1000 * n), grid(100, 500), 1),
  'finite time, 100,000 observed claims': (n) => finiteTime(insurer(observed(1e5 * n), 100), grid(100, 200), 1),
  'Markov chain, 3 states': (n) => ruin('markov-chain', chain(3 * n), grid(100, 100), { periods: [50] }),
  'Markov chain, 50 periods': (n) => ruin('markov-chain', chain(3), grid(100, 100), { periods: [50 * n] }),
  'simulation, 20,000 paths': (n) =>
    ruin('finite-time', insurer(lomax, 10), [20], {
      horizon: [5],
      method: 'simulation',
      tolerance: 1e-9,
      maxPaths: 2e4 * n,
    }),
};

const words = process.argv.slice(2);
if (words[0] === '--one') {
  const { ms, converged } = measure(CASES[words[1]](Number(words[2])));
  console.log(JSON.stringify({ ms, converged, megabytes: process.resourceUsage().maxRSS / 1024 }));
} else {
  for (const name of Object.keys(CASES).filter(
    (each) => words.length === 0 || words.some((word) => each.includes(word)),
  )) {
    const [usual, large] = ['1', '10'].map((size) =>
      JSON.parse(spawnSync(process.execPath, [fileURLToPath(import.meta.url), '--one', name, size]).stdout),
    );
    const times = `${usual.ms.toFixed(1)} to ${large.ms.toFixed(1)} ms (${(large.ms / usual.ms).toFixed(1)} times)`;
    const memory = `${usual.megabytes.toFixed(0)} to ${large.megabytes.toFixed(0)} MB`;
    report(`${name}: ${times}, ${memory}`, large.ms <= MOST_GROWTH * usual.ms && large.converged === usual.converged);
  }
}

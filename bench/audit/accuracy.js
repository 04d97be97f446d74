// Answers seeded random models on every route that gives a probability, and checks each against a far tighter run
// and an independent method.
// Usage: npm run audit:accuracy -- [--from 0] [--count 2000] [--only ruin/ultimate] [--show SEED]
import { parseArgs } from 'node:util';
import { inProcesses } from './processes.js';
import { question } from './questions.js';

const text = (value) => ({ type: 'string', default: value });
const { values: options } = parseArgs({
  options: { from: text('0'), count: text('2000'), only: text(''), show: { type: 'string' } },
});

if (options.show) {
  console.log(JSON.stringify(question(Number(options.show))));
} else {
  await audit(Array.from({ length: Number(options.count) }, (_, index) => Number(options.from) + index));
}

async function audit(allSeeds) {
  const names = new Map(allSeeds.map((seed) => [seed, question(seed).operation]));
  const seeds = allSeeds.filter((seed) => names.get(seed).includes(options.only));
  const results = [];
  await inProcesses(new URL('judge.js', import.meta.url), seeds, (result, seed) => {
    const operation = names.get(seed);
    const { hung, misses = [], faults = hung ? ['it hung'] : [], unconverged, widest, milliseconds } = result;
    for (const miss of misses) console.log(`MISS ${seed} ${operation} ${miss}`);
    for (const fault of faults) console.log(`FAULT ${seed} ${operation} ${fault}`);
    if (unconverged) console.log(`wide ${seed} ${operation} ${widest.toPrecision(2)} in ${milliseconds.toFixed(0)} ms`);
    results.push({
      ...result,
      misses,
      faults,
      seed,
      operation,
      group: operation.replace(/^(capital|loading|retention)\/.*/, '$1'),
    });
  });
  const groups = [...new Set(results.map(({ group }) => group))].sort();
  const rows = groups.map((group) => [group, summarize(results.filter((result) => result.group === group))]);
  console.table(Object.fromEntries([...rows, ['all', summarize(results)]]));
  const slowest = results.toSorted((a, b) => b.milliseconds - a.milliseconds).slice(0, 5);
  console.log(
    `Slowest: ${slowest.map(({ seed, operation, milliseconds }) => `${seed} ${operation} ${milliseconds?.toFixed(0)} ms`).join('; ')}`,
  );
  process.exitCode = results.some(({ misses, faults }) => misses.length + faults.length > 0) ? 1 : 0;
}

function summarize(results) {
  const sum = (part) => results.reduce((total, result) => total + Number(part(result) ?? 0), 0);
  const times = results.map(({ milliseconds }) => milliseconds ?? Infinity).sort((a, b) => a - b);
  const sampled = sum((result) => result.sampled);
  return {
    models: results.length,
    refused: sum((result) => result.refusal !== undefined),
    faults: sum((result) => result.faults.length),
    unconverged: sum((result) => result.unconverged),
    deterministic: sum((result) => result.deterministic),
    misses: sum((result) => result.misses.length),
    sampled,
    'outside %': sampled && Number(((100 * sum((result) => result.outside)) / sampled).toFixed(1)),
    'median ms': Math.round(times[times.length >> 1]),
    'p99 ms': Math.round(times[Math.floor(0.99 * times.length)]),
  };
}

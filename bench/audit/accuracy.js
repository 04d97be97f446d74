// Answers random models in two money units, and judges every interval by a reference that shares no code with the
// service. docs/audit.md has the method and the options.
// Usage: npm run audit:accuracy -- [--count 2000] [--from SEED] [--kind a,b] [--seed SEED] [--build FOLDER] [--out FILE]
import { randomInt } from 'node:crypto';
import { appendFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { inProcesses } from './processes.js';
import { question, rota } from './questions.js';
import { findings, report, sidesMissedTooOften } from './report.js';

const NAMES = ['count', 'from', 'seed', 'kind', 'route', 'build', 'out', 'processes', 'work', 'effort', 'repeats'];
const { values: options } = parseArgs({ options: Object.fromEntries(NAMES.map((name) => [name, { type: 'string' }])) });

function whole(name, least) {
  if (options[name] === undefined) return undefined;
  const value = Number(options[name]);
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new Error(`--${name} must be a whole number from ${least}, not "${options[name]}".`);
}

const isReplay = options.seed !== undefined;
const from = whole('seed', 0) ?? whole('from', 0) ?? randomInt(1e9);
const count = isReplay ? 1 : (whole('count', 1) ?? 2000);
const tasks = rota(from, count, options.kind?.split(','))
  .filter(({ kind, seed }) => !options.route || question(kind, seed).operation.includes(options.route))
  .map((task) => ({
    ...task,
    build: options.build,
    work: whole('work', 1),
    effort: whole('effort', 1),
    repeats: whole('repeats', 1),
  }));
const seeds = `Seeds ${from} to ${from + count - 1} (--from ${from} --count ${count})`;
console.log(seeds);
if (options.out) writeFileSync(options.out, '');

/** A model whose process hung or ended. */
function lost({ seed, kind }) {
  const { operation, request } = question(kind, seed);
  const call = { request, fault: 'It hung, or ended its process.', checks: [], methods: [], milliseconds: Infinity };
  return { seed, kind, operation, calls: [call], milliseconds: 0 };
}

const results = [];
function record(outcome, task) {
  const result = outcome.hung ? lost(task) : outcome;
  results.push(result);
  if (options.out) appendFileSync(options.out, `${JSON.stringify(result)}\n`);
  if (isReplay && !options.repeats) console.dir(result, { depth: null, breakLength: 160 });
  for (const finding of findings(result)) console.log(finding);
}
await inProcesses(new URL('judge.js', import.meta.url), tasks, record, isReplay ? 1 : whole('processes', 1));

const failures = results.flatMap((result) => findings(result, { withChance: false })).length;
const sides = sidesMissedTooOften(results);
console.log(`\n${report(results)}\n\n${seeds}`);
console.log(`${failures} calls had a fault or a false interval.`);
for (const side of sides) console.log(`Missed more often than chance allows: ${side}.`);
process.exitCode = failures + sides.length > 0 ? 1 : 0;

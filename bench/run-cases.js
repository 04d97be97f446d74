// Times the cases in bench/cases/, warm and on one thread, and prints each median against its target.
// Usage: node bench/run-cases.js [part of a name]...
import { readdirSync } from 'node:fs';
import { localContext } from '#core/context';
import { operations } from '#core/operations';

const WARM_UP = { runs: 30, milliseconds: 500 };
const MEASURE = { runs: 101, milliseconds: 1500 };
const MIN_MEASURED_RUNS = 3;

async function loadCases() {
  const folder = new URL('cases/', import.meta.url);
  const cases = [];
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.js'))) {
    const area = file.slice(0, -'.js'.length);
    for (const each of (await import(new URL(file, folder))).default)
      cases.push({ ...each, name: `${area}: ${each.name}` });
  }
  return cases;
}

/** Each run gets its own copy of the request, as it would over HTTP. */
function repeat(operation, request, { runs, milliseconds }, minRuns) {
  const samples = [];
  const deadline = performance.now() + milliseconds;
  while (samples.length < minRuns || (samples.length < runs && performance.now() < deadline)) {
    const [copy, context] = [structuredClone(request), localContext()];
    const start = performance.now();
    const { converged } = operation.run(copy, context);
    samples.push({ ms: performance.now() - start, work: context.work.limit - context.work.remaining, converged });
  }
  return samples.sort((a, b) => a.ms - b.ms);
}

function measure({ operation: name, request }) {
  const operation = operations.find((each) => each.name === name);
  if (!operation) throw new Error(`There is no operation ${name}`);
  repeat(operation, request, WARM_UP, 1);
  const samples = repeat(operation, request, MEASURE, MIN_MEASURED_RUNS);
  return samples[samples.length >> 1];
}

const filters = process.argv.slice(2).map((filter) => filter.toLowerCase());
const cases = (await loadCases()).filter(
  ({ name }) => filters.length === 0 || filters.some((filter) => name.toLowerCase().includes(filter)),
);
const columns = (...cells) => cells.map((cell) => String(cell).padStart(10)).join('');

console.log(`${columns('median ms', 'target ms', 'work/1e6', '')}  case`);
let met = 0;
for (const each of cases) {
  try {
    const { ms, work, converged } = measure(each);
    const verdict = converged === false ? 'too wide' : ms > each.targetMs ? 'slow' : 'ok';
    if (verdict === 'ok') met++;
    console.log(`${columns(ms.toFixed(2), each.targetMs ?? '-', (work / 1e6).toFixed(1), verdict)}  ${each.name}`);
  } catch (error) {
    console.log(`${columns('-', each.targetMs ?? '-', '-', 'failed')}  ${each.name}: ${error.message}`);
  }
}
console.log(`${met} of ${cases.length} cases converge within their target.`);
process.exitCode = cases.length > 0 && met === cases.length ? 0 : 1;

// Times the cases in bench/cases/, warm and on one thread, and prints each median against its target.
// Usage: node bench/run-cases.js [part of a name]...
import { readdirSync } from 'node:fs';
import { measure } from './timing.js';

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

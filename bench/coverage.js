// Checks that each estimator's 95% interval misses a known value on each side for about 2.5% of seeds at most.
// Usage: node bench/coverage.js [--seeds 400] [word in the area's or the case's name]
// Each file in bench/coverage/ exports `default [{ name, truth, estimate(seed) }]`, where `estimate` gives `{ interval }`.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  options: { seeds: { type: 'string', default: '400' } },
  allowPositionals: true,
});
const seeds = Number(values.seeds);
if (!Number.isInteger(seeds) || seeds < 1)
  throw new Error(`--seeds must be a whole number from 1, not ${values.seeds}`);
// Three standard errors above 2.5%, which a side of a true interval passes about once in 300 cases.
const maxMisses = 0.025 * seeds + 3 * Math.sqrt(0.025 * 0.975 * seeds);

const folder = new URL('coverage/', import.meta.url);
for (const file of readdirSync(folder).sort()) {
  const { default: cases } = await import(new URL(file, folder));
  for (const { name, truth, estimate } of cases) {
    const title = `${file.replace(/\.js$/, '')}: ${name}`;
    if (!positionals.every((word) => title.includes(word))) continue;
    let [tooLow, tooHigh] = [0, 0];
    for (let seed = 1; seed <= seeds; seed++) {
      const { lower, upper } = estimate(seed).interval;
      if (!(upper >= truth)) tooLow++;
      else if (!(lower <= truth)) tooHigh++;
    }
    const share = 1 - (tooLow + tooHigh) / seeds;
    const hasFailed = Math.max(tooLow, tooHigh) > maxMisses;
    if (hasFailed) process.exitCode = 1;
    const verdict = hasFailed ? 'FAIL' : 'ok  ';
    console.log(`${verdict} ${(100 * share).toFixed(1).padStart(5)}%  (${tooLow} low, ${tooHigh} high)  ${title}`);
  }
}

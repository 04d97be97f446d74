// Checks that each estimator's 95% interval holds a known value for about 95% of seeds.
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
// Three standard errors below 95%, which a true interval falls short of about once in 700 cases.
const lowestShare = 0.95 - 3 * Math.sqrt((0.95 * 0.05) / seeds);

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
    if (share < lowestShare) process.exitCode = 1;
    const verdict = share < lowestShare ? 'FAIL' : 'ok  ';
    console.log(`${verdict} ${(100 * share).toFixed(1).padStart(5)}%  (${tooLow} low, ${tooHigh} high)  ${title}`);
  }
}

// Each case names the independent computation that its values come from.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { near, run } from './support.js';

for (const { name, path, body, expect } of JSON.parse(readFileSync(new URL('reference.json', import.meta.url)))) {
  t.test(name, async (t) => {
    const isSimulated = expect[0].uncertainty > 1e-5;
    const answer = run(path.slice('/v1/'.length), isSimulated ? { ...body, tolerance: 0.02 } : body);
    t.ok(answer.converged);
    for (const [row, { field, value, uncertainty }] of expect.entries()) {
      if (field) {
        near(t, answer.summary.premiumRate, value, 1e-8);
        continue;
      }
      const { lower, upper, standardError = 0 } = answer.results[row].interval;
      const slack = uncertainty + 2 * standardError;
      t.ok(lower - slack <= value && value <= upper + slack, `[${lower}, ${upper}] holds ${value}`);
    }
  });
}

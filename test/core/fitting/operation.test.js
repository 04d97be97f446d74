import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import t from 'tap';
import { localContext } from '#core/context';
import { createDistribution } from '#core/distributions/create';
import { claimsUpload } from '#core/fitting/upload';
import { operations } from '#core/operations';
import { fit, near, refusal } from './support.js';

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));
const EXAMPLE = readFileSync(example('synthetic-claims.csv'));

const ruin = (model, surplus) =>
  operations.find(({ name }) => name === 'ruin/ultimate').run({ model, surplus: [surplus] }, localContext());

t.test('the example file is what its script makes, and its fit finds the truth', async (t) => {
  t.equal(execFileSync(process.execPath, [example('make-synthetic-claims.js')], { encoding: 'utf8' }), String(EXAMPLE));
  const { model, arrivalRate, warnings } = fit(claimsUpload.toRequest(EXAMPLE, 'text/csv', {}));
  t.strictSame([model.claims.type, warnings], ['lognormal', []]);
  near(t, model.claims.meanlog, 8.5, 0.02, 'meanlog');
  near(t, model.claims.sdlog, 1.3, 0.1, 'sdlog');
  near(t, arrivalRate, 120, 0.12, 'rate');
});

t.test('every distribution given out works in a ruin route', async (t) => {
  for (const query of [{}, { reportingThreshold: 1000, policyLimit: 80_000 }]) {
    const { model, fits, tail } = fit(claimsUpload.toRequest(EXAMPLE, 'text/csv', query));
    for (const { family, distribution, mean } of [...fits, tail].filter(({ mean }) => mean !== null)) {
      const { results, summary } = ruin({ ...model, claims: distribution }, 0);
      near(t, results[0].probability, 1 / 1.1, 1e-4, family ?? 'tail');
      near(t, summary.meanClaim, mean, 1e-12, 'mean');
    }
  }
});

t.test('a declared code page is used, unless it is a default or the query names another', async (t) => {
  const file = iconv.encode('Сумма\n5\n7\n', 'cp1251');
  const source = (contentType, query) => fit(claimsUpload.toRequest(file, contentType, query)).source;
  t.equal(source('text/csv; charset="windows-1251"', {}).amountColumn.heading, 'Сумма');
  t.equal(source('text/csv; charset=koi8-r', { encoding: 'cp1251' }).amountColumn.heading, 'Сумма');
  t.equal(source('text/plain;charset=UTF-8', {}).encoding, 'windows-1252');
  t.equal(source('text/csv; charset=nonsense', {}).encoding, 'windows-1252');
});

t.test('any amounts and options give finite numbers and usable distributions, or a refusal', async (t) => {
  const size = fc.oneof(
    fc.integer({ min: 1, max: 5 }),
    fc.double({ min: -8, max: 8, noNaN: true }).map(Math.exp),
    fc.constantFrom(5e-324, 1e-100, 1e-30, 1 + 1e-8, 1e30, 1e100, 1e308),
  );
  const request = fc.record(
    {
      amounts: fc.array(size, { minLength: 1, maxLength: 25, size: 'max' }),
      reportingThreshold: size,
      policyLimit: size,
      tailThreshold: size,
      inflation: fc.constantFrom(-0.5, 0.03, 5),
      deductible: size,
    },
    { requiredKeys: ['amounts'] },
  );
  fc.assert(
    fc.property(request, ({ deductible, ...rest }) => {
      const dates = rest.amounts.map((_, i) => String(2010 + (i % 7)));
      const request = { ...rest, dates, ...(deductible && { deductibles: dates.map((_, i) => (i % 3) * deductible) }) };
      let answer;
      refusal(() => {
        answer = fit(request);
      });
      JSON.stringify(answer, (key, value) => {
        if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
        return value;
      });
      for (const { distribution } of answer?.fits ?? []) createDistribution(distribution, '');
    }),
    { seed: 1, numRuns: 200 },
  );
  t.pass();
});

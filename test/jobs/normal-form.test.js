import fc from 'fast-check';
import t from 'tap';
import { fromNormalForm, toNormalForm } from '#jobs/intake/normal-form';

const viaJson = (value) => JSON.parse(JSON.stringify(value));
const text = (value) => Buffer.from(toNormalForm(value)).toString();

t.test('a request comes back exactly, however long its lists', async (t) => {
  const doubles = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 1, numRuns: 1500 });
  const request = {
    long: [-0, ...doubles],
    deep: [{ short: doubles.slice(0, 999) }],
    any: fc.sample(fc.jsonValue(), { seed: 2, numRuns: 200 }),
  };
  const back = fromNormalForm(toNormalForm(request));
  t.strictSame(back, viaJson(request));
  t.ok(Object.is(back.long[0], 0));
});

t.test('the stored form stays as it was released', async (t) => {
  t.equal(text({ b: [1.5, -0], a: { d: null, c: 'x' } }), '{"a":{"c":"x","d":null},"b":[1.5,0]}');
  t.equal(text(Array(1002).fill(1)), `{"$doubles":"${'AAAAAAAA8D8AAAAAAADwPwAAAAAAAPA/'.repeat(334)}"}`);
});

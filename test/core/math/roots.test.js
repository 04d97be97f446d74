import t from 'tap';
import { findPositiveRoot, findRoot } from '#core/math/roots';

t.test('finds roots to the last digits, in few steps', async (t) => {
  let calls = 0;
  const root = findRoot(
    (x) => {
      calls++;
      return x ** 3 - 2;
    },
    0,
    10,
  );
  t.ok(Math.abs(root - Math.cbrt(2)) < 1e-15);
  t.ok(calls < 20);
});

t.test('searches outwards from a poor guess, and copes with an infinite end', async (t) => {
  for (const guess of [1e-30, 1, 1e30])
    t.ok(Math.abs(findPositiveRoot((x) => Math.log(x) - 3, guess) / Math.exp(3) - 1) < 1e-14);
  t.ok(Math.abs(findPositiveRoot((x) => 1 / (1 - x) - 1000, 0.1, 1) - 0.999) < 1e-15);
});

t.test('says so where there is no root', async (t) => {
  t.equal(
    findPositiveRoot((x) => x - 2, 0.1, 1),
    undefined,
  );
  t.equal(
    findPositiveRoot((x) => x + 1, 1),
    undefined,
  );
});

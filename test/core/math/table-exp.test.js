import t from 'tap';
import { tableExp } from '#core/math/table-exp';

t.test('agrees with Math.exp to a few roundings, in the table and outside it', async (t) => {
  let worst = 0;
  for (let x = -40; x < 40; x += 0.000731) worst = Math.max(worst, Math.abs(tableExp(x) / Math.exp(x) - 1));
  t.ok(worst < 1.5e-15, `the largest error is ${worst}`);
  t.same([0, -Infinity, Infinity].map(tableExp), [1, 0, Infinity]);
});

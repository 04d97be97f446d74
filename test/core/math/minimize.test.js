import t from 'tap';
import { minimize } from '#core/math/minimize';

t.test('finds a smooth minimum in few steps', async (t) => {
  let calls = 0;
  const f = (x) => {
    calls++;
    return Math.exp(x) - 3 * x;
  };
  t.ok(Math.abs(minimize(f, -5, 10, 1e-7).at - Math.log(3)) < 2e-7);
  t.ok(calls < 25, `${calls} calls`);
});

t.test('finds a corner or an end, also where most of the range overflows', async (t) => {
  for (const at of [0, 1e-3, 2, 60, 100]) {
    for (const failure of [Infinity, Number.NaN]) {
      const found = minimize((x) => (x > at + 1 ? failure : Math.abs(x - at)), 0, 100, 1e-6);
      t.ok(Math.abs(found.at - at) <= 2e-6, `${at}, ${failure}`);
    }
  }
});

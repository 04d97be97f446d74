import t from 'tap';
import { applyRule, gaussLegendre, integrate } from '#core/math/quadrature';

t.test('a Gauss rule is exact up to its degree', async (t) => {
  for (const size of [1, 2, 7, 16, 40]) {
    const value = applyRule(gaussLegendre(size), (x) => x ** (2 * size - 1), 0, 1);
    t.ok(Math.abs(value * 2 * size - 1) < 1e-13, `${size} nodes`);
  }
});

t.test('adapts to a singular end and to a kink', async (t) => {
  t.ok(Math.abs(integrate((x) => 1 / Math.sqrt(x), [0, 1]) - 2) < 1e-11);
  t.ok(Math.abs(integrate((x) => Math.abs(x - 0.3), [0, 0.3, 1]) - 0.29) < 1e-15);
});

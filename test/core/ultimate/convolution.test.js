import t from 'tap';
import { WorkBudget } from '#core/context';
import { createDistribution } from '#core/distributions/create';
import { basisOf } from '#core/fem/legendre';
import { legendreSeries } from '#core/math/legendre';
import { applyRule, gaussLegendre } from '#core/math/quadrature';
import { Convolution } from '#core/methods/volterra/convolution';
import { TailKernel } from '#core/methods/volterra/tail-kernel';
import { lomax } from './support.js';

const claims = createDistribution(lomax(), '');
const rule = gaussLegendre(60);

function polynomial(degree, { left, right }) {
  const series = Float64Array.from({ length: degree + 2 }, (_, n) => Number(n === degree));
  return (x) => legendreSeries(series, (x - left) / (right - left));
}

/** An entry of the matrix, as the double integral that defines it. */
function byQuadrature(source, target, j, n) {
  const [ofTarget, ofSource] = [polynomial(j, target), polynomial(n, source)];
  const sent = (u) => applyRule(rule, (y) => ofSource(y) * claims.tail(u - y), source.left, Math.min(u, source.right));
  return applyRule(rule, (u) => ofTarget(u) * sent(u), target.left, target.right) / (source.right - source.left);
}

const PAIRS = {
  itself: [1, 9, 1, 9],
  'a neighbour as wide': [0, 4, 4, 8],
  'a wider neighbour': [0, 3, 3, 14],
  'a narrower neighbour': [0, 11, 11, 14],
  'a far wider span past a gap': [0, 1e-3, 2, 12],
  'a far narrower span past a gap': [0, 10, 12, 12.001],
};

for (const [name, [a, b, c, d]] of Object.entries(PAIRS)) {
  t.test(`the convolution from a span to ${name} is its double integral`, async (t) => {
    const [source, target] = [
      { left: a, right: b },
      { left: c, right: d },
    ];
    for (const order of [5, 20]) {
      for (const core of [Infinity, 0.02]) {
        const work = new WorkBudget(Infinity);
        const matrix = new Convolution(new TailKernel(claims, basisOf(order), work), work, core).matrix(source, target);
        const degrees = [0, 1, order - 2, order - 1];
        const errors = degrees.flatMap((j) =>
          degrees.map((n) => Math.abs(matrix[j * order + n] - byQuadrature(source, target, j, n))),
        );
        t.ok(Math.max(...errors) < 1e-11 * matrix[0], `order ${order}, core ${core}: ${Math.max(...errors)}`);
      }
    }
  });
}

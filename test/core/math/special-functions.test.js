import t from 'tap';
import { incompleteBeta, logBeta } from '#core/math/beta';
import { logFactorial } from '#core/math/gamma';
import { IncompleteGamma } from '#core/math/incomplete-gamma';
import { absorbingChain, resolvent } from '#core/math/matrix';
import { DoublingSpans } from '#core/math/matrix-exponential';
import { normalLogTail, normalQuantile, normalTail } from '#core/math/normal';

function allClose(t, pairs, tolerance) {
  for (const [actual, expected] of pairs) t.ok(Math.abs(actual / expected - 1) < tolerance, `${actual} is ${expected}`);
}

t.test('special functions match mpmath', async (t) => {
  const pairs = [
    [normalTail(30), 4.906713927148187e-198],
    [normalLogTail(1000), -500007.82669481216],
    [normalLogTail(-9), -1.1285884059538405e-19],
    [normalQuantile(1e-300), -37.0470962993612],
    [logFactorial(1e-10), -5.7721566481928616e-11],
    [new IncompleteGamma(1000).upper(1010), 0.3723210552630053],
    [new IncompleteGamma(1e6).upper(1003000), 0.0013617406462175915],
    [new IncompleteGamma(3.5).logUpper(2000), -1982.1974672975282],
    [logBeta(0.5, 1e12), -13.243145615039449],
    [incompleteBeta(2.5, 40, 0.01), 0.024193143941614193],
    [incompleteBeta(30, 0.5, 0.99), 0.439334368905251],
  ];
  allClose(t, pairs, 2e-13);
});

const [fast, slow] = [1e9, 1e-9];
const stiff = [
  [-fast, fast],
  [0, -slow],
];

t.test('the exponential of a stiff sub-generator keeps the digits of every entry', async (t) => {
  const spans = new DoublingSpans(absorbingChain(stiff), 2 ** -30);
  for (const level of [0, 7, 30, 68]) {
    const time = 2 ** (level - 30);
    const { transitions, exponent } = spans.span(level);
    const entry = (i, j) => transitions[i][j] * 2 ** exponent;
    const pairs = [
      [entry(1, 1), Math.exp(-slow * time)],
      [entry(0, 1), -Math.exp(-slow * time) * Math.expm1(-fast * time)],
      ...(level < 9 ? [[entry(0, 0), Math.exp(-fast * time)]] : []),
    ];
    allClose(t, pairs, 2e-13);
  }
});

t.test('the resolvent keeps an exit that the diagonal would round away, and ends at the rate of decay', async (t) => {
  const moves = [
    [0, fast],
    [fast, 0],
  ];
  allClose(t, [[resolvent({ moves, exits: [0, slow] }, 0)([1, 1])[0], 2 / slow]], 1e-15);
  t.equal(resolvent(absorbingChain(stiff), slow), undefined);
});

// Ordinary claims beside 9 to 60 large risks, each a total loss of its own sum.
import { meanOf, ordinaryClaims, poisson, riskQuestion, steadyPremium, surpluses } from '../books.js';

export const share = 2;

export function question(draw) {
  const gap = draw.pick([1, 1, 2]);
  const values = draw.list(draw.whole(9, gap === 1 ? 60 : 30), (at) => 10 + gap * at + draw.whole(0, gap - 1));
  const weight = draw.pick([0.0001, 0.001, 0.01]);
  const components = [
    { weight: 1 - weight, distribution: ordinaryClaims(draw) },
    { weight, distribution: { type: 'empirical', values } },
  ];
  const [claims, rate] = [{ type: 'mixture', components }, draw.pick([1, 2, 5])];
  const model = { claims, arrivals: poisson(rate), premium: steadyPremium(draw, meanOf(claims) * rate) };
  return riskQuestion(draw, model, surpluses(draw, 1.1 * values.at(-1)), [0.5, 1, 2]);
}

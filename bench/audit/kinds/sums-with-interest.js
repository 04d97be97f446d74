// A few sums assured, with interest, premium steps or both.
import { meanOf, poisson, riskQuestion, steadyPremium, steppedPremium, sumsAssured, surpluses } from '../books.js';

export const share = 3;

export function question(draw) {
  const claims = sumsAssured(draw);
  const [mean, rate] = [meanOf(claims), draw.pick([0.5, 1, 2, 5, 12])];
  const isStepped = draw.chance(0.5);
  const model = {
    claims,
    arrivals: poisson(rate),
    premium: isStepped ? steppedPremium(draw, mean * rate, draw.pick([5, 10])) : steadyPremium(draw, mean * rate),
    interestForce: draw.pick(isStepped ? [0, 0, 0.03, 0.05] : [0.02, 0.03, 0.05, 0.1]),
  };
  return riskQuestion(draw, model, surpluses(draw, mean * (3 + 3 * Math.sqrt(rate))), [0.5, 1, 1, 2]);
}

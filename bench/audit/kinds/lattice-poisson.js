// A few sums assured or claims on a tariff, with Poisson arrivals and a steady premium.
import {
  meanOf,
  poisson,
  riskQuestion,
  steadyPremium,
  sumsAssured,
  surpluses,
  tariffClaims,
  treaty,
} from '../books.js';

export const share = 3;

export function question(draw) {
  const claims = draw.chance(0.7) ? sumsAssured(draw) : tariffClaims(draw);
  const [mean, rate] = [meanOf(claims), draw.pick([0.5, 1, 2, 5, 12, 30])];
  const model = { claims, arrivals: poisson(rate), premium: steadyPremium(draw, mean * rate) };
  if (draw.chance(0.25)) model.reinsurance = treaty(draw, [2.5, 5, 10]);
  return riskQuestion(draw, model, surpluses(draw, mean * (4 + 4 * Math.sqrt(rate)), draw.pick([1, 1, 0.5, 0.1])));
}

// Claims with a density, often net of a treaty, whose retention puts an atom beside the density.
import {
  meanOf,
  ordinaryClaims,
  poisson,
  riskQuestion,
  steadyPremium,
  steppedPremium,
  surpluses,
  treaty,
} from '../books.js';

export const share = 4;

export function question(draw) {
  const claims = ordinaryClaims(draw);
  const [mean, rate] = [meanOf(claims), draw.pick([0.5, 1, 2, 5])];
  const model = { claims, arrivals: poisson(rate), premium: steadyPremium(draw, mean * rate) };
  if (draw.chance(0.5)) model.reinsurance = treaty(draw, [1, 1.5, 2, 3, 5]);
  const asked = riskQuestion(draw, model, surpluses(draw, mean * draw.pick([4, 10, 20]), 0.5));
  // By a horizon, no sharp reference reaches steps, or interest beside an atom.
  const isForEver = asked.operation === 'ruin/ultimate';
  if (isForEver && draw.chance(0.4)) model.premium = steppedPremium(draw, mean * rate, draw.pick([2, 5]));
  if ((isForEver || !model.reinsurance) && draw.chance(0.4)) model.interestForce = draw.pick([0.03, 0.05, 0.1]);
  return asked;
}

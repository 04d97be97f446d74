// Renewal waits with interest or premium steps, by a fixed or random horizon: what only naive simulation reaches.
import { meanOf, ordinaryClaims, roundUp, steadyPremium, steppedPremium, sumsAssured } from '../books.js';

export const share = 1;

export function question(draw) {
  const claims = draw.chance(0.6) ? ordinaryClaims(draw) : sumsAssured(draw, [1, 2, 3, 5, 10]);
  const waiting = draw.distribution(1, ['erlang', 'lognormal', 'uniform', 'constant']);
  const [mean, wait] = [meanOf(claims), meanOf(waiting)];
  const model = {
    claims,
    arrivals: { type: 'renewal', waiting },
    premium: draw.chance(0.4) ? steppedPremium(draw, mean / wait, 2) : steadyPremium(draw, mean / wait),
    interestForce: draw.pick([0.02, 0.05]),
  };
  const request = {
    model,
    surplus: [roundUp(mean * draw.between(0.1, 3), 1)],
    method: 'auto',
    tolerance: draw.pick([0.05, 0.1, 0.2]),
  };
  const end = roundUp(wait * draw.whole(2, 8), 1);
  return draw.chance(0.7)
    ? { operation: 'ruin/finite-time', request: { ...request, horizon: [end] } }
    : { operation: 'ruin/random-horizon', request: { ...request, horizon: { type: 'uniform', min: 0, max: 2 * end } } };
}

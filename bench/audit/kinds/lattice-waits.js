// Sums assured that fall due at whole times, so that the surplus often lands on exactly 0.
import { constant, meanOf, riskQuestion, roundUp, sumsAssured, surpluses } from '../books.js';
import { decimal } from '../units.js';

export const share = 2;

export function question(draw) {
  const claims = sumsAssured(draw, [1, 2, 3, 4, 5, 7, 10]);
  const tick = draw.pick([1, 1, 0.5, 0.1]);
  const waits = {
    type: 'empirical',
    values: [1, 2, 3].map((ticks) => decimal(tick * ticks)),
    weights: draw.percents(3),
  };
  const waiting = draw.chance(0.6) ? constant(tick) : waits;
  const income = roundUp((1.03 * meanOf(claims) * tick) / meanOf(waiting), draw.pick([1, 0.5]));
  const premium = { type: 'constant', rate: decimal(income / tick) };
  const model = { claims, arrivals: { type: 'renewal', waiting }, premium };
  const horizons = [3, 7, 10, 12.5, 30].map((ticks) => decimal(tick * ticks));
  return riskQuestion(draw, model, surpluses(draw, 4 * meanOf(claims)), horizons);
}

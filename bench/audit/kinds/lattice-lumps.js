// Sums assured against premiums that come in round lumps.
import { loading, meanOf, poisson, riskQuestion, sumsAssured, surpluses, twoDigits } from '../books.js';

export const share = 2;

export function question(draw) {
  const [claims, size] = [sumsAssured(draw, [2, 3, 5, 7, 10, 11]), sumsAssured(draw, [1, 1, 2, 3])];
  const rate = draw.pick([0.5, 1, 2, 4]);
  const lumpRate = twoDigits(((1.1 + loading(draw)) * rate * meanOf(claims)) / meanOf(size));
  const model = { claims, arrivals: poisson(rate), premium: { type: 'compound-poisson', rate: lumpRate, size } };
  return riskQuestion(draw, model, surpluses(draw, 7 * meanOf(claims)));
}

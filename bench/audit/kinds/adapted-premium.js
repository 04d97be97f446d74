// Premiums that follow the claims, by a horizon. The tolerance is loose, so that naive simulation is the sharper.
import { loading, meanOf, ordinaryClaims, roundUp, sumsAssured } from '../books.js';

export const share = 1;

export function question(draw) {
  const claims = draw.chance(0.5) ? ordinaryClaims(draw) : sumsAssured(draw, [1, 2, 3, 5, 10]);
  const common = { claims, loading: loading(draw) };
  const model = draw.pick([
    { type: 'running-mean', ...common, arrivalRate: draw.pick([1, 2]) },
    { type: 'moving-window', ...common, arrivalRate: draw.pick([1, 2]), window: draw.pick([0.5, 1, 2]) },
    { type: 'weighted-history', ...common, weights: draw.pick([[1], [0.5, 0.5], [0.5, 0.3, 0.2]]) },
  ]);
  const surplus = [roundUp(meanOf(claims) * draw.between(0.3, 3), 1)];
  const request = {
    model,
    surplus,
    horizon: [draw.whole(2, 6)],
    method: 'auto',
    tolerance: draw.pick([0.05, 0.1, 0.2]),
  };
  return { operation: 'ruin/adapted-premium', request };
}

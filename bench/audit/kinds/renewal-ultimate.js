// Renewal waits and light-tailed claims, each with atoms, kinks or neither, so that ψ has jumps, kinks or neither.
import { constant, meanOf, roundUp, surpluses, treaty } from '../books.js';

export const share = 1;

const tenths = (draw, most) => draw.whole(1, 10 * most) / 10;
const listed = (draw, counts, item) => ({ type: 'empirical', values: draw.list(draw.pick(counts), item) });
const uniform = (draw) => ({ type: 'uniform', min: draw.pick([0, 0, 0.5]), max: draw.pick([1, 1.5, 2]) });
const smooth = (draw) =>
  draw.pick([
    { type: 'gamma', shape: draw.pick([0.8, 1.5, 2.5]), rate: 2 },
    { type: 'weibull', shape: draw.pick([1.5, 4]), scale: 1 },
  ]);
const listedClaims = (draw) => listed(draw, [1, 2, 3, 5, 30], () => tenths(draw, draw.pick([2, 2, 2, 10])));
const listedWaits = (draw) => listed(draw, [2, 3, 30], () => draw.whole(1, draw.pick([4, 4, 4, 20])) / 2);

function mixedClaims(draw) {
  const weight = draw.pick([0.05, 0.2, 0.4]);
  const components = [
    { weight, distribution: listedClaims(draw) },
    { weight: 1 - weight, distribution: draw.pick([uniform, smooth])(draw) },
  ];
  return { type: 'mixture', components };
}

export function question(draw) {
  const claims = draw.pick([mixedClaims, mixedClaims, listedClaims, uniform, smooth])(draw);
  const waiting = draw.pick([listedWaits, listedWaits, () => constant(1), uniform, smooth])(draw);
  const loading = draw.between(0.15, 1);
  const rate = roundUp(((1 + loading) * meanOf(claims)) / meanOf(waiting), 0.1);
  // A loading leaves the amounts without a common span.
  const premium = draw.chance(0.75) ? { type: 'constant', rate } : { type: 'loading', loading };
  const model = { claims, arrivals: { type: 'renewal', waiting }, premium };
  if (draw.chance(0.15)) model.reinsurance = treaty(draw, [1, 1.5, 2]);
  if (draw.chance(0.1)) model.interestForce = 0.05;
  const surplus = surpluses(draw, meanOf(claims) * draw.pick([2, 4, 10]), 0.1);
  return { operation: 'ruin/ultimate', request: { model, surplus } };
}

// Exponential claims, whose closed forms reach any waits, interest, many claims and very rare ruin.
import { loading, poisson, surpluses } from '../books.js';

export const share = 2;

export function question(draw) {
  const [margin, rate] = [loading(draw), draw.pick([1, 5, 20, 200])];
  const model = {
    claims: { type: 'exponential', rate: 1 },
    arrivals: poisson(rate),
    premium: { type: 'loading', loading: margin },
  };
  const surplus = surpluses(draw, draw.pick([1, 3, 10]) / margin);
  const types = ['gamma', 'erlang', 'lognormal', 'weibull', 'uniform', 'constant', 'empirical'];
  const renewal = { ...model, arrivals: { type: 'renewal', waiting: draw.distribution(1 / rate, types) } };
  const horizon = { type: 'exponential', rate: rate / draw.pick([2, 10, 50]) };
  return draw.pick([
    { operation: 'ruin/ultimate', request: { model: renewal, surplus } },
    { operation: 'ruin/ultimate', request: { model: { ...model, interestForce: draw.pick([0.02, 0.1]) }, surplus } },
    { operation: 'ruin/finite-time', request: { model, surplus, horizon: [0.5, draw.pick([1, 3])] } },
    { operation: 'ruin/random-horizon', request: { model: draw.pick([model, renewal]), surplus, horizon } },
  ]);
}

// A Brownian surplus, where it has a closed form.
import { surpluses } from '../books.js';

export const share = 1;

export function question(draw) {
  const interestForce = draw.pick([0, 0, 0.03, 0.1]);
  const horizon = draw.chance(0.6) ? { horizon: draw.rising(2, () => draw.pick([0.5, 1, 5, 20])) } : {};
  const drift = horizon.horizon && interestForce > 0 ? 0 : draw.pick([-0.5, 0.2, 0.5, 1, 2]);
  const model = { type: 'brownian', drift, volatility: draw.pick([1, 2.5, 4]), interestForce };
  const request = { model, surplus: surpluses(draw, 4 * model.volatility, 0.5), ...horizon };
  return { operation: 'ruin/diffusion-limit', request };
}

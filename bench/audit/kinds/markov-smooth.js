// Claims with a density in each period, under Markov-chain interest.
import { constant, interestChain, loading, meanOf, ordinaryClaims, roundUp, surpluses } from '../books.js';

export const share = 2;

export function question(draw) {
  const claims = ordinaryClaims(draw);
  const mean = meanOf(claims);
  const model = {
    claims,
    premium: constant(roundUp(mean * (1 + loading(draw)), 0.1)),
    ...interestChain(draw, [-0.02, 0, 0.01, 0.03, 0.05, 0.08]),
  };
  const periods = draw.rising(2, () => draw.whole(1, 15));
  const request = { model, surplus: surpluses(draw, mean * draw.pick([3, 10]), 0.5), periods, initialState: 0 };
  return { operation: 'ruin/markov-chain', request };
}

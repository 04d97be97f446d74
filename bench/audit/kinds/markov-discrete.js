// Death counts or a few loss scenarios in each period, under Markov-chain interest or none.
import { constant, deathCounts, interestChain, loading, meanOf, roundUp, sumsAssured, surpluses } from '../books.js';

export const share = 3;

export function question(draw) {
  const scenarios = sumsAssured(draw, [2, 3, 4, 5, 6, 8, 10]);
  const claims = scenarios.values && draw.chance(0.4) ? scenarios : deathCounts(draw);
  const mean = meanOf(claims);
  const earnsInterest = draw.chance(0.8);
  const model = {
    claims,
    premium: constant(roundUp(mean * (1 + loading(draw)), draw.pick([0.05, 0.1, 0.5]))),
    ...interestChain(draw, earnsInterest ? [-0.01, 0, 0.005, 0.01, 0.01, 0.02, 0.025, 0.04, 0.05, 0.1] : [0]),
  };
  // Mostly, as many periods as every path can be followed for.
  const branches = claims.values.length * model.rates.length;
  const enumerable = Math.min(30, Math.floor(Math.log(3e10) / Math.log(branches)));
  const longest = earnsInterest && draw.chance(0.9) ? enumerable : 30;
  const periods = draw.rising(2, () => draw.whole(Math.ceil(0.6 * longest), longest));
  const surplus = surpluses(draw, 3 + 3 * Math.sqrt(mean), draw.pick([1, 1, 0.5]));
  const lists = earnsInterest || draw.chance(0.6) ? { surplus, periods } : { surplus };
  return { operation: 'ruin/markov-chain', request: { model, ...lists, initialState: 0 } };
}

import { type Estimate, estimateWithin } from '../../estimate.js';
import { certainRuinCauses } from '../../markov-chain/certain-ruin.js';
import type { MarkovChainModel } from '../../markov-chain/model.js';
import { solveInPlace } from '../../math/linear-system.js';

/**
 * For each initial state, the chance of reaching one from which ruin is certain: no capital brings ultimate ruin below
 * that. Undefined where the chance is 0 or 1, as it is unless the chain can end up in several classes of states.
 */
export function absorptionProbabilities(model: MarkovChainModel): (Estimate | undefined)[] {
  const { transition, reachable } = model.chain;
  const isRuinCertain = certainRuinCauses(model).map(Boolean);
  const open = [...isRuinCertain.keys()].filter(
    (state) => !isRuinCertain[state] && reachable[state].some((later) => isRuinCertain[later]),
  );
  const total = (state: number, counts: (to: number) => boolean): number =>
    transition[state].reduce((sum, probability, to) => (counts(to) ? sum + probability : sum), 0);
  // The chance of leaving is summed, since 1 less that of staying would lose a small one.
  const entries = open.flatMap((from) =>
    open.map((to) => (to === from ? total(from, (other) => other !== from) : -transition[from][to])),
  );
  const chances = Float64Array.from(open, (state) => total(state, (to) => isRuinCertain[to]));
  solveInPlace(Float64Array.from(entries), chances);
  return isRuinCertain.map((_, state) => {
    const chance = chances[open.indexOf(state)];
    return chance > 0 ? estimateWithin(chance, 1e-9 * chance, 'estimate', 'closed-form') : undefined;
  });
}

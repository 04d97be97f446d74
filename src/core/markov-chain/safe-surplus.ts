import { type MarkovChainModel, roundingSlack } from './model.js';

/** Past this many periods, the surplus that is safe for ever stands in, which is no lower. */
export const MAX_PERIODS_FOLLOWED = 5000;

/** The surplus needed to hold `needed` after the worst period with the rate of `state`. It may be negative. */
function neededBefore(model: MarkovChainModel, state: number, needed: number): number {
  const { claims, premium, chain } = model;
  const [due, growth] = [needed + claims.max, chain.growth[state]];
  const surplus = model.premiumEarnsInterest ? due / growth - premium.min : (due - premium.min) / growth;
  return surplus < Infinity && Math.abs(surplus) <= roundingSlack(premium.min, 1) ? 0 : surplus;
}

/** For each state, the next state that asks most of it. */
function worstMoves(model: MarkovChainModel, safe: readonly number[]): number[] {
  const needs = safe.map((needed, state) => neededBefore(model, state, needed));
  return model.chain.next.map((states) => states.reduce((worst, to) => (needs[to] > needs[worst] ? to : worst)));
}

function onePeriodMore(model: MarkovChainModel, safe: readonly number[]): number[] {
  return worstMoves(model, safe).map((to, from) => Math.max(safe[from], neededBefore(model, to, safe[to])));
}

/**
 * For each initial state, the least surplus that survives the largest claims, the least premium and the worst run of
 * rates for ever; Infinity where none does. By policy iteration, since the periods alone may converge slowly.
 */
export function safeForEver(model: MarkovChainModel): number[] {
  const { size, growth } = model.chain;
  let safe: number[] = new Array(size).fill(0);
  for (let round = 0; round < 100 * size; round++) {
    const raised = onePeriodMore(model, safe);
    if (raised.every((value, state) => value <= safe[state] * (1 + 4 * Number.EPSILON))) return raised;
    safe = raised;
    const moves = worstMoves(model, safe);
    for (let start = 0; start < size; start++) {
      const cycle = [moves[start]];
      while (cycle.length < size && cycle.at(-1) !== start) cycle.push(moves[cycle[cycle.length - 1]]);
      if (cycle.at(-1) !== start || safe[start] === Infinity) continue;
      const rise = cycle.reduceRight((needed, to) => neededBefore(model, to, needed), safe[start]) - safe[start];
      if (rise <= roundingSlack(safe[start] + model.claims.max, cycle.length)) continue;
      const discount = cycle.reduce((product, to) => product / growth[to], 1);
      safe[start] += discount < 1 - roundingSlack(1, cycle.length) ? rise / (1 - discount) : Infinity;
    }
  }
  return safe.fill(Infinity);
}

/** The same for each of the rising horizons. */
export function safeSurpluses(model: MarkovChainModel, horizons: readonly number[]): Map<number, number[]> {
  const forEver = safeForEver(model);
  let safe = forEver.map(() => 0);
  let followed = 0;
  return new Map(
    horizons.map((periods) => {
      if (periods > MAX_PERIODS_FOLLOWED || model.claims.max === Infinity) return [periods, forEver];
      for (; followed < periods; followed++) safe = onePeriodMore(model, safe);
      return [periods, safe];
    }),
  );
}

import { classesAfter, type StateClass } from './chain.js';
import type { MarkovChainModel } from './model.js';
import { safeForEver } from './safe-surplus.js';

/** Whether, without interest, the running total of claims less premiums passes every level. */
function claimsOutrunPremium({ claims, premium }: MarkovChainModel): boolean {
  if (claims.mean < Infinity || premium.mean < Infinity) return claims.mean >= premium.mean * (1 - 1e-14);
  if (claims.tailIndex !== premium.tailIndex) return claims.tailIndex < premium.tailIndex;
  // Erickson (1973): it does if the integral of this against d(log x) diverges. It goes as a power of log x.
  const logTerm = (x: number): number => Math.log(x) + claims.logTail(x) - Math.log(premium.limitedMean(x));
  return (logTerm(1e280) - logTerm(1e140)) / Math.LN2 > -1.05;
}

/** Why every surplus is lost in a class that the chain cannot leave, if some run of periods can exhaust it. */
function cause(model: MarkovChainModel, { meanLogReturn = 0, neutral }: StateClass): string | undefined {
  if (neutral) {
    return claimsOutrunPremium(model)
      ? 'interest adds nothing in the long run, and the premium does not exceed the claims on average.'
      : undefined;
  }
  return meanLogReturn > 0
    ? undefined
    : 'the long-run mean of ln(1 + rate) is not positive, so returns wear down any surplus until claims exhaust it.';
}

/** For each initial state, why ultimate ruin is certain from any surplus; undefined where it is not. */
export function certainRuinCauses(model: MarkovChainModel): (string | undefined)[] {
  const safe = safeForEver(model);
  return safe.map((_, state) => {
    const causes = classesAfter(model.chain, state)
      .filter(({ stationary }) => stationary)
      .map((final) => (safe[final.states[0]] === Infinity ? cause(model, final) : undefined));
    return causes.every(Boolean) ? causes[0] : undefined;
  });
}

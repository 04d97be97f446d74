import { localContext } from '#core/context';
import { markovChainOperations } from '#core/markov-chain/operations';

export const ruin = (request, workLimit) => markovChainOperations[0].run(request, localContext(workLimit));
export const paths = (request) => markovChainOperations[1].run(request, localContext());

export const constant = (value) => ({ type: 'constant', value });
export const exponential = { type: 'exponential', rate: 1 };
export const lomax = { type: 'lomax', shape: 2.5, scale: 1.5 };
export const empirical = (values, weights) => ({ type: 'empirical', values, weights });

export const threeRates = {
  rates: [-0.02, 0.03, 0.08],
  transition: [
    [0.5, 0.4, 0.1],
    [0.2, 0.6, 0.2],
    [0.1, 0.3, 0.6],
  ],
};
export const oneRate = (rate) => ({ rates: [rate], transition: [[1]] });
export const independentRates = (...rates) => ({
  rates,
  transition: rates.map(() => rates.map(() => 1 / rates.length)),
});
export const alternatingRates = (first, second) => ({
  rates: [first, second],
  transition: [
    [0, 1],
    [1, 0],
  ],
});

export const heavyModel = { claims: lomax, premium: constant(1.1), ...threeRates };

/** Asserts that the answer converged and that each row's interval holds `truth(row)`, known to the relative `slack`. */
export function holds(t, answer, truth, slack = 1e-11) {
  t.equal(answer.converged, true, 'converged');
  const misses = answer.results
    .map((row) => ({ ...row, truth: truth(row) }))
    .filter(({ interval, truth }) => !(interval.lower <= truth * (1 + slack) && truth * (1 - slack) <= interval.upper));
  t.same(misses, [], 'every interval holds the true value');
}

/** With claims of mean 1, ψₙ is a sum of exponentials. `transform(s)` is E exp(-s × premium). */
export function exponentialClaimsRuin({ rates, transition, premiumTiming }, transform) {
  const terms = (periods, from) => {
    if (periods === 0) return [];
    return transition[from].flatMap((chance, to) => {
      if (chance === 0) return [];
      const later = terms(periods - 1, to).map(([factor, decay]) => [factor / (1 - decay), decay]);
      const beforeClaims = [...later, [later.reduce((rest, [factor]) => rest - factor, 1), 1]];
      const growth = 1 + rates[to];
      return beforeClaims.map(([factor, decay]) => [
        chance * factor * transform(premiumTiming === 'end' ? decay : decay * growth),
        decay * growth,
      ]);
    });
  };
  return ({ surplus, periods, initialState }) =>
    terms(periods, initialState).reduce((sum, [factor, decay]) => sum + factor * Math.exp(-decay * surplus), 0);
}

/** Ultimate ruin with claims of mean 1, a constant premium and no interest. */
export function withoutInterest(premium) {
  let decay = 1;
  for (let step = 0; step < 1e5; step++) decay = -Math.expm1(-decay * premium);
  return ({ surplus }) => (1 - decay) * Math.exp(-decay * surplus);
}

/** Goes through every path of a model with empirical claims and a constant premium. */
export function enumerated({ claims, premium, rates, transition, premiumTiming }) {
  const from = (surplus, state, periods) => {
    if (surplus < -1e-11) return 1;
    let sum = 0;
    for (let to = 0; periods > 0 && to < rates.length; to++) {
      const growth = 1 + rates[to];
      const held = surplus * growth + premium.value * (premiumTiming === 'end' ? 1 : growth);
      claims.values.forEach((claim, i) => {
        const chance = transition[state][to] * (claims.weights?.[i] ?? 1 / claims.values.length);
        if (chance > 0) sum += chance * from(held - claim, to, periods - 1);
      });
    }
    return sum;
  };
  return ({ surplus, periods, initialState }) => from(surplus, initialState, periods);
}

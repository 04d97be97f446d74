import { localContext } from '#core/context';
import { verdict } from '#core/estimate';
import { METHODS } from '#core/markov-chain/methods';
import { resolveMarkovChainModel } from '#core/markov-chain/model';
import { numericalStage } from '#core/markov-chain/numerical-stage';
import { markovChainOperations } from '#core/markov-chain/operations';

export const ruin = (request, workLimit) => markovChainOperations[0].run(request, localContext(workLimit));

/** The answer of one method alone, whether or not it would be chosen. It throws where the method gives up. */
export function byMethod(
  name,
  { model: spec, surplus, periods = [Infinity], initialState, tolerance = 1e-4 },
  workLimit,
) {
  const states = initialState === undefined ? [...spec.rates.keys()] : [initialState];
  const points = surplus.flatMap((amount) =>
    periods.flatMap((horizon) => states.map((state) => ({ surplus: amount, periods: horizon, initialState: state }))),
  );
  const method = { ...METHODS.find((each) => each.name === name), suits: () => true };
  const stage = numericalStage(method, resolveMarkovChainModel(spec), { tolerance, negligible: 0 });
  const { estimates } = stage.solve(points, localContext(workLimit));
  if (points.some((_, row) => (estimates[row]?.method ?? 'none') === 'none')) throw new Error(`${name} gave up`);
  return { results: points.map((point, row) => ({ ...point, ...estimates[row] })), ...verdict(estimates, tolerance) };
}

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

/** Goes through every path in whole numbers, so that a tie is a tie. Amounts and rates have at most `digits` decimals. */
export function enumerated({ claims, premium, rates, transition, premiumTiming }, digits = 2) {
  const one = 10n ** BigInt(digits);
  const whole = (decimal) => BigInt(Math.round(decimal * 10 ** digits));
  const atoms = ({ value, values = [value], weights }) =>
    values.map((amount, i) => [whole(amount), weights?.[i] ?? 1 / values.length]);
  const [growths, losses, incomes] = [rates.map((rate) => one + whole(rate)), atoms(claims), atoms(premium)];
  // The surplus is `held / scale` of the last decimal.
  const from = (held, scale, state, periods) => {
    let sum = 0;
    const next = scale * one;
    growths.forEach((growth, to) => {
      for (const [income, often] of transition[state][to] > 0 ? incomes : []) {
        const before = held * growth + income * (premiumTiming === 'end' ? next : scale * growth);
        for (const [loss, chance] of losses) {
          const left = before - loss * next;
          sum +=
            transition[state][to] * often * chance * (left < 0n ? 1 : periods > 1 && from(left, next, to, periods - 1));
        }
      }
    });
    return sum;
  };
  return ({ surplus, periods, initialState }) => from(whole(surplus), 1n, initialState, periods);
}

import { localContext } from '#core/context';
import { markovChainRuin } from '#core/markov-chain/markov-chain-ruin';

const constant = (value) => ({ type: 'constant', value });
const exponential = { type: 'exponential', rate: 1 };
const lomax = { type: 'lomax', shape: 2.5, scale: 1.5 };
const threeRates = {
  rates: [-0.02, 0.03, 0.08],
  transition: [
    [0.5, 0.4, 0.1],
    [0.2, 0.6, 0.2],
    [0.1, 0.3, 0.6],
  ],
};
const riskyRates = {
  rates: [-0.25, 0.5],
  transition: [
    [0.5, 0.5],
    [0.5, 0.5],
  ],
};

/** The truth is the deterministic value, whose interval is over a hundred times narrower. */
function simulated(name, model, surplus, periods) {
  const estimate = (options) =>
    markovChainRuin(model, [{ surplus, periods, initialState: 0 }], options, localContext()).estimates[0];
  return {
    name,
    truth: estimate({}).probability,
    estimate: (seed) => estimate({ method: 'simulation', tolerance: 0.03, seed }),
  };
}

export default [
  simulated('Lomax, 10 periods', { claims: lomax, premium: constant(1.1), ...threeRates }, 100, 10),
  simulated('Lomax, for ever', { claims: lomax, premium: constant(1.1), ...threeRates }, 10, Infinity),
  simulated(
    'exponential claims and premium, rare ruin',
    { claims: exponential, premium: { type: 'exponential', rate: 0.8 }, ...threeRates },
    25,
    10,
  ),
  simulated(
    'a power tail from negative rates',
    { claims: exponential, premium: constant(2), ...riskyRates },
    100,
    Infinity,
  ),
  simulated(
    'two claim sizes',
    { claims: { type: 'empirical', values: [0, 2] }, premium: constant(1), ...threeRates },
    5,
    12,
  ),
];

import type { JsonObject } from '../api/types.js';

export interface Example {
  title: string;
  inputs: JsonObject;
}

export interface Result {
  /** As in the routes: `/v1/ruin/{name}`. */
  name: string;
  title: string;
  question: string;
  /** The page opens on the first. */
  examples: Example[];
}

export const SOLVENCY_TARGET = 0.005;

const EXPONENTIAL = { type: 'exponential', rate: 1 };
const LOMAX = { type: 'lomax', shape: 2.5, scale: 1.5 };
const ERLANG_WAITS = { type: 'renewal', waiting: { type: 'erlang', shape: 2, rate: 1 } };
const loaded = (loading: number): JsonObject => ({ type: 'loading', loading });
const TANG = { claims: LOMAX, arrivals: { type: 'poisson', rate: 10 }, premium: loaded(0.1), interestForce: 0.05 };
const HIEN = {
  claims: LOMAX,
  premium: { type: 'constant', value: 1.1 },
  rates: [-0.02, 0.03, 0.08],
  transition: [
    [0.9, 0.1, 0],
    [0.05, 0.9, 0.05],
    [0, 0.1, 0.9],
  ],
};

function example(title: string, inputs: JsonObject, ...formulas: string[]): Example {
  return { title, inputs: { ...inputs, target: SOLVENCY_TARGET, formulas } };
}

// The models are the papers'. Of the papers only Campana's has figures, so the others' are ours.
export const RESULTS: Result[] = [
  {
    name: 'ultimate',
    title: 'Ultimate ruin',
    question: 'Will the insurer ever run out of money?',
    examples: [
      example('Tang (2005): heavy tail, interest', { model: TANG }, 'kluppelberg-stadtmuller'),
      example(
        'Campana et al.: their tables',
        { model: { claims: EXPONENTIAL, arrivals: ERLANG_WAITS, premium: loaded(0.025) } },
        'campana-erlang2',
      ),
      example(
        'Campana et al.: heavy tail',
        { model: { claims: LOMAX, arrivals: ERLANG_WAITS, premium: loaded(0.2) } },
        'campana-heavy-tail',
      ),
      example(
        'Tang (2004): renewal, interest',
        { model: { ...TANG, arrivals: ERLANG_WAITS }, tolerance: 0.05 },
        'tang-renewal',
      ),
    ],
  },
  {
    name: 'finite-time',
    title: 'Finite time',
    question: 'Will the insurer run out of money within a horizon?',
    examples: [example('Tang (2005): heavy tail, interest', { model: TANG, horizon: [1, 5, 20] }, 'tang-finite-time')],
  },
  {
    name: 'random-horizon',
    title: 'Random horizon',
    question: 'Will the insurer run out of money before an uncertain date?',
    examples: [
      example(
        'Tang (2005): exponential horizon',
        { model: TANG, horizon: { type: 'exponential', rate: 0.2 } },
        'tang-random-horizon',
      ),
    ],
  },
  {
    name: 'markov-chain',
    title: 'Markov interest',
    question: 'What if the rate of interest moves between states?',
    examples: [
      example('Hien (2013): three rates', { model: HIEN, periods: [20] }, 'hien'),
      example('Hien (2013): for ever', { model: { ...HIEN, rates: [0.01, 0.03, 0.08] } }, 'hien'),
    ],
  },
  {
    name: 'adapted-premium',
    title: 'Adapted premium',
    question: 'Is the insurer safer if its premium follows its own claims?',
    examples: [
      example('Asmussen (1999): running mean', {
        model: { type: 'running-mean', claims: EXPONENTIAL, arrivalRate: 1, loading: 0.2 },
        tolerance: 0.1,
      }),
      example('Asmussen (1999): weighted history', {
        model: { type: 'weighted-history', claims: EXPONENTIAL, loading: 0.2, weights: [0.5, 0.3, 0.2] },
        tolerance: 0.1,
      }),
      example('Asmussen (1999): heavy tail', {
        model: { type: 'moving-window', claims: LOMAX, arrivalRate: 10, loading: 0.1, window: 1 },
        horizon: [10],
        tolerance: 0.1,
      }),
    ],
  },
  {
    name: 'diffusion-limit',
    title: 'Diffusion limit',
    question: 'What if claims are very many and very small?',
    examples: [
      example('Asmussen (1999): heavy traffic', {
        model: { type: 'heavy-traffic', claims: EXPONENTIAL, arrivalRate: 50, loading: 0.1 },
        rule: { type: 'fixed' },
      }),
      example(
        'Asmussen (1999): delayed premium',
        { model: { type: 'brownian', drift: 1, volatility: 1 }, rule: { type: 'delayed', lag: 1 }, tolerance: 0.05 },
        'asmussen-delayed-bound',
      ),
    ],
  },
];

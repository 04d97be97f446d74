// Plain, slow references for the ruin routes. Nothing in this folder imports from the service.
//
// A reference takes a model, the request's lists and an `effort`, by which it multiplies its work. It gives undefined
// for a model beyond its reach, or else a function from a row's coordinates to `{ lower, upper }`.
import { characteristics } from './characteristics.js';
import { brownian, exponentialByHorizon, exponentialClaims, segerdahl } from './closed-forms.js';
import { periodsOnGrid, splitting } from './density-grid.js';
import { distribution, upperQuantile } from './distributions.js';
import { enumeration } from './enumeration.js';
import { insurer, refuseOthers } from './insurer.js';
import { latticeUltimate } from './lattice-ultimate.js';
import { simulatedAdaptedPremium, simulatedInsurer, simulatedPeriods } from './naive-simulation.js';
import { integrateFromZero, sum } from './numerics.js';
import { latticeLumps, latticePeriods, latticeWaits } from './random-walk.js';
import { seal } from './seal.js';
import { spitzer } from './spitzer.js';
import { volterra } from './volterra.js';

function markovChain({ claims, premium, rates, transition, premiumTiming = 'start', ...others }) {
  refuseOthers(others);
  return {
    claims: distribution(claims),
    premium: distribution(premium),
    rates,
    transition: transition.map((row) => row.map((chance) => chance / sum(row))),
    isPaidAtStart: premiumTiming === 'start',
  };
}

/** The running mean has the probabilities of a fixed premium (Asmussen 1999, Proposition 3). */
function diffusion({ type, interestForce: force = 0, ...model }, { rule }) {
  if (rule?.type === 'delayed') return undefined;
  if (type === 'brownian') return { ...model, force };
  const { tail, mean, breakpoints, tailIndex } = distribution(model.claims);
  // Below this index, what lies beyond the quadrature's end matters.
  if (tailIndex < 4) return undefined;
  const meanSquare = integrateFromZero((x) => 2 * x * tail(x), upperQuantile(tail, 1e-30), breakpoints);
  const { loading, arrivalRate } = model;
  return { drift: loading * arrivalRate * mean, volatility: Math.sqrt(arrivalRate * meanSquare), force };
}

/** How each route's model is read, and its references from the sharpest down. */
const ROUTES = {
  'ruin/ultimate': [
    insurer,
    { exponentialClaims, segerdahl, latticeUltimate, latticeWaits, latticeLumps, volterra, spitzer },
  ],
  'ruin/finite-time': [
    insurer,
    { exponentialByHorizon, latticeWaits, latticeLumps, seal, characteristics, splitting, simulatedInsurer },
  ],
  'ruin/random-horizon': [insurer, { exponentialClaims, simulatedInsurer }],
  'ruin/markov-chain': [markovChain, { latticePeriods, enumeration, periodsOnGrid, simulatedPeriods }],
  'ruin/adapted-premium': [(model) => ({ ...model, claims: distribution(model.claims) }), { simulatedAdaptedPremium }],
  'ruin/diffusion-limit': [diffusion, { brownian }],
};

/**
 * The first reference that reaches a request, or the one named `only`, as `{ name, at(row), isNaive }`. `at` takes a row
 * of the answer, or just its coordinates.
 */
export function referenceFor(operation, request, { effort = 1, only } = {}) {
  const [read, references] = ROUTES[operation] ?? [];
  const model = read?.(request.model, request);
  if (!model) return undefined;
  const lists = request.horizon?.type
    ? { ...request, horizon: undefined, horizonLaw: distribution(request.horizon) }
    : request;
  for (const [name, reference] of Object.entries(references)) {
    const at = (only ?? name) === name && reference(model, lists, effort);
    if (at) return { name, at, isNaive: name.startsWith('simulated') };
  }
  return undefined;
}

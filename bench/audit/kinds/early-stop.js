// Simulations with a loose tolerance, on the models of other kinds. They stop after their first thousand paths, when
// skewed scores have not yet shown their spread.
import * as exponentialClaims from './exponential-claims.js';
import * as farAtoms from './far-atoms.js';
import * as latticePoisson from './lattice-poisson.js';
import * as markovDiscrete from './markov-discrete.js';
import * as markovSmooth from './markov-smooth.js';
import * as smoothClaims from './smooth-claims.js';

const SOURCES = [exponentialClaims, farAtoms, latticePoisson, markovDiscrete, markovSmooth, smoothClaims];

export const share = 4;

export function question(draw) {
  const { operation, request } = draw.pick(SOURCES).question(draw);
  return { operation, request: { ...request, method: 'simulation', tolerance: draw.pick([0.1, 0.2, 0.3]) } };
}

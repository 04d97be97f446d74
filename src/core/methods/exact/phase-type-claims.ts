import type { PhaseTypeForm } from '../../distributions/distribution.js';
import { estimateWithin } from '../../estimate.js';
import { MarkovFlow } from '../../math/markov-flow.js';
import { absorbingChain, resolvent } from '../../math/matrix.js';
import { adjustmentCoefficient } from '../../model/adjustment-coefficient.js';
import type { RiskModel } from '../../model/risk-model.js';
import { loadingSensitivity, surplusRange, type UltimateSolver } from '../ultimate-solver.js';
import { poissonLadderPhases, renewalLadderPhases } from './phase-type-ladder.js';

/** The work grows as the cube of the phases, and past this the general solvers are quicker. */
const MAX_PHASES = 64;

/**
 * ψ(u) = α₊ exp((T + t α₊) u) 1 for phase-type claims (α, T), with Poisson arrivals or phase-type waits (Asmussen and
 * Rolski 1992). Taking exp(-Ru) out leaves a proper Markov chain, whose powers gather no error however far they go.
 * Verified against Gerber's closed form and the general solvers.
 */
export const byMatrixExponential: UltimateSolver = (model, surplus, _tolerance, work) => {
  const claims = model.claims.phaseType(MAX_PHASES);
  const decay = claims && adjustmentCoefficient(model);
  const ladder = claims && decay && ladderPhases(model, claims);
  if (!ladder) return undefined;

  const phases = ladder.length;
  const chain = absorbingChain(claims.rates);
  const { moves, exits } = chain;
  // E exp(R × the rest of a claim), from each phase.
  const growth = resolvent(chain, decay)?.(exits);
  if (!growth?.every((value) => value > 0.5)) return undefined;
  const generator = moves.map((row, i) =>
    row.map((rate, j) => (i === j ? 0 : ((rate + exits[i] * ladder[j]) * growth[j]) / growth[i])),
  );
  const start = ladder.map((probability, i) => probability * growth[i]);
  // Lundberg's equation says that this is 1, which checks R and the ladder against each other.
  const mismatch = Math.abs(start.reduce((sum, value) => sum + value, 0) - 1);
  const flow = new MarkovFlow(
    generator,
    start,
    growth.map((value) => 1 / value),
  );
  if (!flow.reaches(surplusRange(surplus).largest)) return undefined;
  work.spend(100 * phases ** 3 + 8 * surplus.length * phases ** 2);

  const sensitivity = loadingSensitivity(model);
  return surplus.map((u) => {
    const value = Math.exp(-decay * u) * flow.meanAt(u);
    const rounding = 8 * Number.EPSILON * (phases + sensitivity * (1 + decay * u)) + 4 * mismatch * sensitivity;
    return estimateWithin(value, value * rounding, 'exact', 'matrix-exponential');
  });
};

function ladderPhases({ arrivals, premium }: RiskModel, claims: PhaseTypeForm): number[] | undefined {
  if (arrivals.isPoisson) return poissonLadderPhases(claims, premium.meanRate / arrivals.rate);
  const waits = arrivals.waiting.phaseType(MAX_PHASES);
  const neverZero = ({ initial }: PhaseTypeForm): boolean => initial.reduce((sum, value) => sum + value, 0) > 1 - 1e-15;
  return waits && neverZero(waits) && neverZero(claims)
    ? renewalLadderPhases(claims, waits, premium.meanRate)
    : undefined;
}

import type { JumpBlocks } from '../../fem/jump-blocks.js';
import type { BlockRow, Term } from '../../fem/operator.js';
import { drift } from '../../fem/terms/drift.js';
import { fluxCorrection } from '../../fem/terms/flux-correction.js';
import { downwardJumps } from '../../fem/terms/jumps.js';
import { killing } from '../../fem/terms/killing.js';
import { source } from '../../fem/terms/source.js';
import { Flow } from '../../model/flow.js';
import type { RiskModel } from '../../model/risk-model.js';
import type { Tilt } from './tilts.js';

/** dψ/dt = A ψ + source, for the Legendre coefficients of ψ on each element. */
export interface Generator {
  /** The unknowns on one element. */
  readonly blockSize: number;
  readonly rows: readonly BlockRow[];
  readonly source: Float64Array;
  /** For a tilted ψ, the source falls exponentially in time at this rate. */
  readonly sourceDecay: number;
}

/** The terms on the right of ∂ψ/∂t = ..., for ψ times the tilt's exponential. `claims` are tilted already. */
export type Equation = (model: RiskModel, claims: JumpBlocks, tilt: Tilt) => Term[];

/** The surplus's generator, killed at ruin: (c(u) + δu) ∂ψ/∂u + λ (E ψ(u - X) - ψ(u)), with ψ = 0 below 0. */
export const surplusGenerator: Equation = ({ arrivals: { rate }, premium, interestForce }, claims, tilt) => {
  const flow = new Flow(premium.steps, interestForce);
  return [
    downwardJumps(claims, rate),
    drift(flow),
    killing((u) => tilt.growth + tilt.exponent * flow.speed(u), tilt.exponent * interestForce),
    fluxCorrection(claims.modes, ({ mesh }, k) => {
      const [below, above] = [mesh[k - 1], mesh[k]];
      const narrower = below.to - below.from < above.to - above.from ? below : above;
      const width = narrower.to - narrower.from;
      const [mean, slope] = claims.tailOn(narrower, narrower.from);
      const up = flow.rateAt(below.from) + interestForce * below.to;
      return { up, down: rate * width * mean, diffusion: 2 * rate * width * (mean + slope / 3) };
    }),
  ];
};

/** The probability of ruin: the source is λ F̄(u), the rate of claims that exceed the surplus. */
export const ruinEquation: Equation = (model, claims, tilt) => [
  ...surplusGenerator(model, claims, tilt),
  source((element) => claims.tailOn(element, 0), model.arrivals.rate),
];

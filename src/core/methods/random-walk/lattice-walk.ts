import type { Distribution } from '../../distributions/distribution.js';
import { type Estimate, estimateWithin, meetsTolerance } from '../../estimate.js';
import { fftOfSize, nextPowerOfTwo } from '../../math/fft.js';
import { adjustmentCoefficient } from '../../model/adjustment-coefficient.js';
import { incomePerWait } from '../ladder-heights/ladder-heights.js';
import { loadingSensitivity, type Method, surplusRange } from '../method.js';
import { commonStep, tiltedLattice } from './lattice.js';
import {
  betweenPoints,
  firstSteps,
  type LatticeTail,
  onLattice,
  readRounded,
  type Staircase,
  staircaseOf,
} from './lattice-reading.js';
import { hasJumps } from './ruin-jumps.js';

const SMALLEST_SIZE = 2 ** 12;
const LARGEST_SIZE = 2 ** 21;
const WORK_PER_POINT = 700;
const WORK_PER_STEP = 150;
const METHOD = 'lattice-walk';
const DEEPEST = 38;

interface Walk {
  readonly claims: Distribution;
  readonly income: Distribution;
  /** The adjustment coefficient R, and the tilt between 0 and R on whose circle the transform is taken. */
  readonly decay: number;
  readonly tilt: number;
}

/**
 * Renewal arrivals where claims and waits both have atoms, so that ψ is a staircase. Spitzer's identity on a lattice,
 * by FFT: exact if all values share a step, and refined otherwise. Verified against the gambler's ruin.
 */
export const byLatticeWalk: Method = (model, surplus, tolerance, work) => {
  const decay = adjustmentCoefficient(model) as number;
  const { largest } = surplusRange(surplus);
  // Tilted, the law still falls at this rate: enough to keep wrapped mass away, too little to lose it in rounding.
  const margin = Math.min(decay / 2, 8 / largest);
  const walk = { claims: model.claims, income: incomePerWait(model), decay, tilt: decay - margin };
  const shared = commonStep([walk.claims, walk.income]);
  const spread = Math.sqrt(variance(walk.claims) + Math.min(variance(walk.income), model.claims.moment(2)));
  const drift = walk.claims.tiltedMean(decay) - walk.income.tiltedMean(-decay);
  const staircase = hasJumps(model)
    ? staircaseOf(walk.claims, drift, spread)
    : (): Staircase => ({ blur: 3, period: 0 });
  const steps = firstSteps(walk.claims, walk.income);
  const workPerPoint = WORK_PER_POINT + (steps ? 0 : walk.claims.cost + walk.income.cost);
  const clearance = 6 - Math.log(tolerance);

  let best: Estimate[] | undefined;
  const errors: number[] = [];
  let coarse: LatticeTail | undefined;
  // The e-folds by which the tilted law has fallen where the lattice wraps around.
  let depth = margin * largest + clearance + 2;
  for (let size = SMALLEST_SIZE; size <= LARGEST_SIZE; size *= 2) {
    const length = depth * (1 / margin + 1 / walk.tilt);
    const exact = shared !== undefined && length <= shared * LARGEST_SIZE;
    if (exact) size = Math.max(size, nextPowerOfTwo(length / shared));
    if (workPerPoint * size > work.remaining) break;
    work.spend(workPerPoint * size);
    const [before, fine] = [coarse, latticeTail(walk, exact ? shared : length / size, size)];
    coarse = fine;
    if (!fine) continue;
    const read = exact ? onLattice : betweenPoints;
    const values = surplus.map((u) => read(fine, u));
    // Wrapping and rounding are errors in the tilted law, whose whole mass is about 1.
    const tiltedError = 8 * Math.exp(-depth) + 1e-15;
    const weakest = surplus.reduce((least, u, row) => Math.min(least, Math.log(values[row]) + walk.tilt * u), 0);
    depth = Math.max(depth, Math.min(clearance - weakest || Infinity, DEEPEST));
    if (!exact && !before) continue;
    best = surplus.map((u, row) => {
      const rounding = 1e-12 * loadingSensitivity(model) * (1 + decay * u) * values[row];
      const least = tiltedError * Math.exp(-walk.tilt * u) + rounding;
      if (exact || !before) return estimateWithin(values[row], least, 'estimate', METHOD);
      const hidden = staircase(u);
      let { value, error } = readRounded(fine, before, u, hidden, [{ loss: 0, probability: 1 }]);
      if (steps && error > 0.5 * tolerance * value && WORK_PER_STEP * steps.length < 0.01 * work.remaining) {
        work.spend(WORK_PER_STEP * steps.length);
        ({ value, error } = readRounded(fine, before, u, hidden, steps));
      }
      // The error of rounding atoms is erratic, so two lattices may agree by chance. Three hardly do.
      const earlier = best ? Math.abs(value - best[row].probability) + (errors[row] ?? value) / 2 : value;
      errors[row] = error;
      return estimateWithin(value, least + Math.max(error, earlier), 'estimate', METHOD);
    });
    if (best.every((estimate) => meetsTolerance(estimate, tolerance)) || (exact && before)) break;
  }
  return best;
};

function variance(law: Distribution): number {
  return law.mean < Infinity ? Math.max(0, law.moment(2) - law.mean ** 2) : Infinity;
}

function latticeTail({ claims, income, decay, tilt }: Walk, step: number, size: number): LatticeTail | undefined {
  const shift = claims.logMgf(tilt);
  const claimLaw = tiltedLattice(claims, { step, size }, { kept: decay, tilt, shift });
  const incomeLaw = tiltedLattice(income, { step, size }, { kept: -decay, tilt: -tilt, shift: -shift });
  if (!claimLaw || !incomeLaw) return undefined;
  const fft = fftOfSize(size);
  const [spectrum, series, spare] = [new Float64Array(2 * size), claimLaw, incomeLaw];
  fft.transform(spectrum, claimLaw);
  fft.transform(series, incomeLaw);
  // -log(1 - transform of one step) has the coefficients Σ P(Sₙ = k) / n.
  for (let k = 0; k < 2 * size; k += 2) {
    const real = spectrum[k] * series[k] + spectrum[k + 1] * series[k + 1];
    const imaginary = spectrum[k + 1] * series[k] - spectrum[k] * series[k + 1];
    spectrum[k] = -0.5 * Math.log((1 - real) ** 2 + imaginary ** 2);
    spectrum[k + 1] = Math.atan2(imaginary, 1 - real);
  }
  fft.inverseTransform(series, spectrum);
  // The lattice is shared between losses and gains in proportion to how slowly each side falls.
  const losses = Math.floor((size * tilt) / decay);
  series[0] = 0;
  series.fill(0, 2 * losses);
  let logSurvival = 0;
  for (let k = 1; k < losses; k++) logSurvival -= series[2 * k] * Math.exp(-tilt * k * step);
  fft.transform(spectrum, series);
  for (let k = 0; k < 2 * size; k += 2) {
    const modulus = Math.exp(spectrum[k] + logSurvival);
    spare[k] = modulus * Math.cos(spectrum[k + 1]);
    spare[k + 1] = modulus * Math.sin(spectrum[k + 1]);
  }
  fft.inverseTransform(series, spare);
  const tail = new Float64Array(losses);
  for (let k = losses - 1; k > 0; k--) tail[k - 1] = tail[k] + series[2 * k] * Math.exp(-tilt * k * step);
  return { step, tail };
}

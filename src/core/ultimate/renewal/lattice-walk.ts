import type { Distribution } from '../../distributions/distribution.js';
import { type Estimate, estimateWithin, meetsTolerance } from '../../estimate.js';
import { fftOfSize, nextPowerOfTwo } from '../../math/fft.js';
import { adjustmentCoefficient } from '../../model/adjustment-coefficient.js';
import { loadingSensitivity, type Method, surplusRange } from '../method.js';
import { incomePerWait } from './ladder-heights.js';
import { commonStep, tiltedLattice } from './lattice.js';

const SMALLEST_SIZE = 2 ** 12;
const LARGEST_SIZE = 2 ** 21;
const WORK_PER_POINT = 700;
const DEEPEST = 38;

interface Walk {
  readonly claims: Distribution;
  readonly income: Distribution;
  /** The adjustment coefficient R, and the tilt between 0 and R on whose circle the transform is taken. */
  readonly decay: number;
  readonly tilt: number;
}

/** P(worst loss > k steps) for k from 0. */
type LatticeTail = { step: number; tail: Float64Array };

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
  const workPerPoint = WORK_PER_POINT + (shared === undefined ? walk.claims.cost + walk.income.cost : 0);
  const clearance = 6 - Math.log(tolerance);

  let best: Estimate[] | undefined;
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
      const value = values[row];
      let error = tiltedError * Math.exp(-walk.tilt * u) + 1e-12 * loadingSensitivity(model) * (1 + decay * u) * value;
      if (!exact) {
        // Rounding to the lattice blurs each claim, over as many claims as ruin from u takes.
        const claimsToRuin = Math.min((u / spread) ** 2, (2 * u) / (decay * spread ** 2));
        error += nearbyJump(fine, u, 3 + Math.sqrt(claimsToRuin)) + (shared ?? 0) * decay * value;
        error += 2 * Math.abs(value - read(before as LatticeTail, u));
      }
      return estimateWithin(value, error, 'estimate', 'lattice-walk');
    });
    if (best.every((estimate) => meetsTolerance(estimate, tolerance)) || (exact && before)) break;
  }
  return best;
};

function variance(law: Distribution): number {
  return law.mean < Infinity ? Math.max(0, law.moment(2) - law.mean ** 2) : Infinity;
}

function onLattice({ step, tail }: LatticeTail, surplus: number): number {
  return tail[Math.floor((surplus / step) * (1 + 1e-14))] ?? 0;
}

/** A lattice point stands for half a step to either side. */
function betweenPoints({ step, tail }: LatticeTail, surplus: number): number {
  const position = surplus / step - 0.5;
  const index = Math.min(Math.max(0, Math.floor(position)), tail.length - 2);
  const [near, far] = [tail[index], tail[index + 1]];
  return near > 0 && far > 0 ? near * (far / near) ** (position - index) : 0;
}

/** How much more or less mass lies within `steps` of the surplus than the wider neighbourhood suggests. */
function nearbyJump({ step, tail }: LatticeTail, surplus: number, steps: number): number {
  const around = (reach: number): { mass: number; points: number } => {
    const from = Math.max(0, Math.floor(surplus / step - reach));
    const to = Math.min(tail.length - 1, Math.ceil(surplus / step + reach));
    return { mass: tail[from] - tail[to], points: to - from };
  };
  const [near, wide] = [around(steps), around(4 * steps)];
  return 1.5 * Math.abs(near.mass - (wide.mass * near.points) / wide.points);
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

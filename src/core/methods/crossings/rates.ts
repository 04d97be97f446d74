import type { WorkBudget } from '../../context.js';
import type { FreeSurplus } from './free-surplus.js';
import { FILTER_BAND, FILTER_REACH, filter, type Grid, type Window } from './window.js';

const MOST_FREQUENCIES = 1e6;
const LONGEST_BLOCK = 128;
/** Within a block, interest turns a claim's fastest wave by at most this angle, and takes off at most this share. */
const [MOST_TURN, MOST_DISCOUNT] = [0.1, 0.01];
const [EXPONENTIAL_WORK, SAMPLE_WORK] = [45, 4.5];

/**
 * The rates at which the surplus rises through 0 and falls through it, in turn for each time from the window's first,
 * over the window's scale. A fall by the very first claim is left out. Undefined if the budget runs out.
 *
 * Each is a Fourier series in the present value Y of the claims, smoothed by the filter. With E exp(zY) = exp(K) and
 * the barrier b, its terms are b' exp(K - zb) for rising and K' exp(K - zb) / z for falling. A frequency at which the
 * claims have once cancelled never comes back, so after many claims only those near a lattice's are left.
 */
export function crossingRates(
  free: FreeSurplus,
  surplus: number,
  tilt: number,
  grid: Grid,
  { isOpen, first, end, period, logScale }: Window,
  work: WorkBudget,
): Float64Array | undefined {
  const { step, cutoff, depth } = grid;
  const spacing = (2 * Math.PI) / period;
  let alive = Math.ceil((FILTER_BAND * cutoff) / spacing);
  if (!(alive <= MOST_FREQUENCIES)) return undefined;
  const longest = Math.min(MOST_DISCOUNT, MOST_TURN / (cutoff * free.largest)) / free.interestForce;
  const length = Math.max(1, Math.min(LONGEST_BLOCK, Math.floor(longest / step)));
  const block = new Block(free, tilt, step, length);
  const frequencies = Float64Array.from({ length: alive }, (_, k) => k * spacing);
  // For each frequency, K and K' at the block's start.
  const states = new Float64Array(4 * alive);
  for (let k = 0; k < alive; k++) block.setSlope(frequencies[k], 1, states, 4 * k + 2);
  const logWeights = frequencies.map((frequency, k) => Math.log(((k ? 2 : 1) * filter(frequency / cutoff)) / period));
  const rates = new Float64Array(2 * (end - first));
  const floor = -depth - Math.log(period);
  work.spend(alive * EXPONENTIAL_WORK * (2 + free.sizes.length));

  for (let start = 0; start < end; start += length) {
    if (work.exhausted) return undefined;
    const time = start * step;
    block.moveTo(time);
    const barrier = free.barrier(surplus, time);
    const isWanted = isOpen.subarray(start, start + length).includes(1);
    const offset = -tilt * barrier - logScale;
    const logNoClaim = -free.claimRate * time;
    const seesNoClaim = barrier < free.largest + FILTER_REACH / cutoff && logNoClaim + offset > -depth;
    const faintest = states[0] - depth;
    let [kept, waves] = [0, 0];
    for (let k = 0; k < alive; k++) {
      const frequency = frequencies[k];
      const re = states[4 * k];
      const im = states[4 * k + 1];
      if (re < faintest && !seesNoClaim) continue;
      block.advance(frequency, states, 4 * k, 4 * kept);
      const size = offset + logWeights[k];
      if (isWanted && size + Math.max(re, states[4 * kept]) > floor) {
        block.addWave(re + size, im - frequency * barrier, true);
        waves++;
      }
      if (isWanted && seesNoClaim) {
        block.addWave(logNoClaim + size, Math.PI - frequency * barrier, false);
        waves++;
      }
      frequencies[kept] = frequency;
      logWeights[kept++] = logWeights[k];
    }
    work.spend(
      500 + kept * 2 * free.sizes.length * EXPONENTIAL_WORK + waves * (4 * EXPONENTIAL_WORK + length * SAMPLE_WORK),
    );
    alive = kept;
    for (let i = 0; isWanted && i < length; i++) {
      if (!isOpen[start + i]) continue;
      rates[2 * (start + i - first)] = free.premium * free.discount(time + i * step) * block.sums[2 * i];
      rates[2 * (start + i - first) + 1] = block.sums[2 * i + 1];
    }
  }
  return rates;
}

/** A run of time steps on which K' and b' are quadratics, so that exp(K - zb) follows by three products a step. */
class Block {
  /** The series for rising, without its factor b', and for falling, in turn for each step. */
  readonly sums: Float64Array;
  /** K' at the start, the middle and the end, each as its real part and its imaginary one. */
  readonly #slopes = new Float64Array(6);
  /** The coefficients of K' and of b' in the number of the step. */
  readonly #claims = new Float64Array(6);
  readonly #premium = new Float64Array(3);
  readonly #discounts = new Float64Array(3);
  #frequency = 0;

  constructor(
    private readonly free: FreeSurplus,
    private readonly tilt: number,
    private readonly step: number,
    private readonly length: number,
  ) {
    this.sums = new Float64Array(2 * length);
  }

  moveTo(time: number): void {
    const { free, length, step } = this;
    this.sums.fill(0);
    for (let node = 0; node < 3; node++) this.#discounts[node] = free.discount(time + (node * length * step) / 2);
    const [start, middle, end] = this.#discounts.map((discount) => free.premium * discount);
    this.#fit(start, middle, end, this.#premium, 0, 1);
  }

  /** Writes K' for claims that are discounted by this factor. */
  setSlope(frequency: number, discount: number, out: Float64Array, at: number): void {
    const { sizes, rates, claimRate } = this.free;
    let re = -claimRate;
    let im = 0;
    for (let j = 0; j < sizes.length; j++) {
      const size = sizes[j] * discount;
      const modulus = rates[j] * Math.exp(this.tilt * size);
      re += modulus * Math.cos(frequency * size);
      im += modulus * Math.sin(frequency * size);
    }
    out[at] = re;
    out[at + 1] = im;
  }

  /** Takes up a frequency with its state at the block's start, and writes its state at the end. */
  advance(frequency: number, states: Float64Array, from: number, to: number): void {
    const slopes = this.#slopes;
    this.#frequency = frequency;
    this.setSlope(frequency, this.#discounts[1], slopes, 2);
    this.setSlope(frequency, this.#discounts[2], slopes, 4);
    for (let part = 0; part < 2; part++) {
      const start = states[from + 2 + part];
      const middle = slopes[2 + part];
      const end = slopes[4 + part];
      this.#fit(start, middle, end, this.#claims, part, 2);
      states[to + part] = states[from + part] + (this.length * this.step * (start + 4 * middle + end)) / 6;
      states[to + 2 + part] = end;
    }
  }

  /** Adds the terms that start at this exponent: for all paths, or for only those without a claim. */
  addWave(exponentRe: number, exponentIm: number, hasClaims: boolean): void {
    const { tilt, step, sums } = this;
    const frequency = this.#frequency;
    const claims = this.#claims;
    const premium = this.#premium;
    const share = hasClaims ? 1 : 0;
    // The exponent is a cubic in the number of the step.
    const linearRe = step * ((hasClaims ? claims[0] : -this.free.claimRate) - tilt * premium[0]);
    const linearIm = step * (share * claims[1] - frequency * premium[0]);
    const squareRe = (step / 2) * (share * claims[2] - tilt * premium[1]);
    const squareIm = (step / 2) * (share * claims[3] - frequency * premium[1]);
    const cubeRe = (step / 3) * (share * claims[4] - tilt * premium[2]);
    const cubeIm = (step / 3) * (share * claims[5] - frequency * premium[2]);
    let modulus = Math.exp(exponentRe);
    let re = modulus * Math.cos(exponentIm);
    let im = modulus * Math.sin(exponentIm);
    modulus = Math.exp(linearRe + squareRe + cubeRe);
    let firstRe = modulus * Math.cos(linearIm + squareIm + cubeIm);
    let firstIm = modulus * Math.sin(linearIm + squareIm + cubeIm);
    modulus = Math.exp(2 * squareRe + 6 * cubeRe);
    let secondRe = modulus * Math.cos(2 * squareIm + 6 * cubeIm);
    let secondIm = modulus * Math.sin(2 * squareIm + 6 * cubeIm);
    modulus = Math.exp(6 * cubeRe);
    const thirdRe = modulus * Math.cos(6 * cubeIm);
    const thirdIm = modulus * Math.sin(6 * cubeIm);
    const overRe = tilt / (tilt * tilt + frequency * frequency);
    const overIm = -frequency / (tilt * tilt + frequency * frequency);
    // K' / z and its differences.
    let fallRe = claims[0] * overRe - claims[1] * overIm;
    let fallIm = claims[0] * overIm + claims[1] * overRe;
    let changeRe = (claims[2] + claims[4]) * overRe - (claims[3] + claims[5]) * overIm;
    let changeIm = (claims[2] + claims[4]) * overIm + (claims[3] + claims[5]) * overRe;
    const bendRe = 2 * (claims[4] * overRe - claims[5] * overIm);
    const bendIm = 2 * (claims[4] * overIm + claims[5] * overRe);
    for (let i = 0; i < sums.length; i += 2) {
      sums[i] += re;
      sums[i + 1] += re * fallRe - im * fallIm;
      let next = re * firstRe - im * firstIm;
      im = re * firstIm + im * firstRe;
      re = next;
      next = firstRe * secondRe - firstIm * secondIm;
      firstIm = firstRe * secondIm + firstIm * secondRe;
      firstRe = next;
      next = secondRe * thirdRe - secondIm * thirdIm;
      secondIm = secondRe * thirdIm + secondIm * thirdRe;
      secondRe = next;
      fallRe += changeRe;
      fallIm += changeIm;
      changeRe += bendRe;
      changeIm += bendIm;
    }
  }

  /** The quadratic through values at the block's start, middle and end. */
  #fit(start: number, middle: number, end: number, out: Float64Array, at: number, stride: number): void {
    out[at] = start;
    out[at + stride] = (4 * middle - 3 * start - end) / this.length;
    out[at + 2 * stride] = (2 * (start - 2 * middle + end)) / (this.length * this.length);
  }
}

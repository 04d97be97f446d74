import type { TailClass } from '../../../schemas/risk-model.js';
import { AliasTable } from '../math/alias-table.js';
import { logAbsExpm1, logSumExp } from '../math/logarithms.js';
import { sortedDistinct } from '../math/numbers.js';
import { classifyTail } from './continuous.js';
import { Discrete, firstIndex, mergeAtoms } from './discrete.js';
import type { Atoms, Distribution, PhaseTypeForm, Sampler } from './distribution.js';
import { invert } from './invert.js';

/** A law with its probability. A remote part's weight may underflow, and it still decides the tail and large tilts. */
export interface Part {
  readonly weight: number;
  readonly logWeight: number;
  readonly law: Distribution;
}

export function part(weight: number, law: Distribution): Part {
  return { weight, logWeight: Math.log(weight), law };
}

/** The mixture of the parts that have any probability, as one part with their total weight. */
export function combine(candidates: readonly Part[]): Part | undefined {
  const parts = candidates.filter(({ logWeight }) => logWeight > -Infinity);
  if (parts.length <= 1) return parts[0];
  const weight = parts.reduce((sum, each) => sum + each.weight, 0);
  const logWeight = weight > 1e-290 ? Math.log(weight) : logSumExp(parts.map((each) => each.logWeight));
  const shares = parts.map((each) => ({
    weight: each.weight > 1e-290 ? each.weight / weight : Math.exp(each.logWeight - logWeight),
    logWeight: each.logWeight - logWeight,
    law: each.law,
  }));
  // Discrete parts become one table, which is searched rather than summed.
  const isTable = (each: Part): boolean => each.law instanceof Discrete && each.weight > 1e-290;
  const tables = shares.filter(isTable);
  if (tables.length < 2) return { weight, logWeight, law: new Mixture(shares) };
  const { values, probabilities } = atomsOf(tables);
  const merged = part(
    tables.reduce((sum, each) => sum + each.weight, 0),
    new Discrete(values, probabilities),
  );
  const others = shares.filter((each) => !isTable(each));
  return { weight, logWeight, law: others.length > 0 ? new Mixture([merged, ...others]) : merged.law };
}

/** The mixture of parts of which at least one has probability. */
export function mixtureOf(parts: readonly Part[]): Distribution {
  const whole = combine(parts);
  if (!whole) throw new Error('A mixture needs a part with probability');
  return whole.law;
}

function atomsOf(parts: readonly Part[]): Atoms {
  const size = parts.reduce((sum, { law }) => sum + law.atoms.values.length, 0);
  const [values, weights] = [new Float64Array(size), new Float64Array(size)];
  let offset = 0;
  for (const { weight, law } of parts) {
    values.set(law.atoms.values, offset);
    for (const probability of law.atoms.probabilities) weights[offset++] = weight * probability;
  }
  return mergeAtoms(values, weights);
}

/** Parts whose weights add up to 1. Spliced laws and the net of a layer are mixtures too. */
export class Mixture implements Distribution {
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly tailClass: TailClass;
  readonly tailIndex: number;
  readonly mgfLimit: number;
  readonly kinks: readonly number[];
  readonly cost: number;
  private readonly weights: Float64Array;
  private readonly laws: Distribution[];
  private mergedAtoms: Atoms | undefined = undefined;

  constructor(readonly parts: readonly Part[]) {
    const laws = parts.map(({ law }) => law);
    this.min = Math.min(...laws.map((law) => law.min));
    this.max = Math.max(...laws.map((law) => law.max));
    this.tailIndex = Math.min(...laws.map((law) => law.tailIndex));
    this.mgfLimit = Math.min(...laws.map((law) => law.mgfLimit));
    this.tailClass = classifyTail(this.max, this.mgfLimit, this.tailIndex);
    const weighty = parts.filter(({ weight }) => weight > 0);
    this.weights = Float64Array.from(weighty, ({ weight }) => weight);
    this.laws = weighty.map(({ law }) => law);
    this.mean = this.moment(1);
    this.cost = this.laws.reduce((sum, law) => sum + law.cost, 0);
    const hasAtom = (x: number): boolean =>
      this.laws.some(({ atoms: { values } }) => values[firstIndex(values.length, (i) => values[i] >= x)] === x);
    this.kinks = sortedDistinct(laws.flatMap((law) => law.kinks)).filter((x) => !hasAtom(x));
  }

  get atoms(): Atoms {
    this.mergedAtoms ??= atomsOf(this.parts);
    return this.mergedAtoms;
  }

  // The next five are the solvers' inner loops, written out so that they make no closure.
  tail(x: number): number {
    if (x < this.min) return 1;
    let sum = 0;
    for (let i = 0; i < this.laws.length; i++) sum += this.weights[i] * this.laws[i].tail(x);
    return Math.min(1, sum);
  }

  cdf(x: number): number {
    if (x >= this.max) return 1;
    let sum = 0;
    for (let i = 0; i < this.laws.length; i++) sum += this.weights[i] * this.laws[i].cdf(x);
    return Math.min(1, sum);
  }

  density(x: number): number {
    let sum = 0;
    for (let i = 0; i < this.laws.length; i++) sum += this.weights[i] * this.laws[i].density(x);
    return sum;
  }

  limitedMean(x: number): number {
    if (x === Infinity) return this.mean;
    let sum = 0;
    for (let i = 0; i < this.laws.length; i++) sum += this.weights[i] * this.laws[i].limitedMean(x);
    return Math.min(x, sum);
  }

  stopLoss(x: number): number {
    if (this.mean === Infinity && x < Infinity) return Infinity;
    let sum = 0;
    for (let i = 0; i < this.laws.length; i++) sum += this.weights[i] * this.laws[i].stopLoss(x);
    return sum;
  }

  logTail(x: number): number {
    const tail = this.tail(x);
    if (tail > 0.5) return Math.log1p(-this.cdf(x));
    return tail > 1e-290 ? Math.log(tail) : logSumExp(this.parts.map((each) => each.logWeight + each.law.logTail(x)));
  }

  quantile(p: number): number {
    return p >= 1 ? this.max : this.firstValue(p, 1 - p, (x) => this.cdf(x) >= p);
  }

  tailQuantile(q: number): number {
    return q <= 0 ? this.max : this.firstValue(1 - q, q, (x) => this.tail(x) <= q);
  }

  moment(order: number): number {
    if (order >= this.tailIndex) return Infinity;
    return this.laws.reduce((sum, law, i) => sum + this.weights[i] * law.moment(order), 0);
  }

  logMgf(s: number): number {
    const logs = this.parts.map(({ law }) => law.logMgf(s));
    const whole = logSumExp(logs.map((log, i) => log + this.parts[i].logWeight));
    if (Math.abs(whole) > 0.5) return whole;
    const change = this.parts.reduce(
      (sum, { logWeight }, i) => sum + Math.sign(logs[i]) * Math.exp(logWeight + logAbsExpm1(logs[i])),
      0,
    );
    return Math.log1p(change);
  }

  tiltedMean(s: number): number {
    if (s === 0) return this.mean;
    const weights = this.tiltedWeights(s);
    if (!weights) return s > 0 ? this.max : this.min;
    const mean = this.parts.reduce((sum, { law }, i) => sum + (weights[i] && weights[i] * law.tiltedMean(s)), 0);
    return Math.max(this.min, Math.min(this.max, mean));
  }

  phaseType(maxPhases: number): PhaseTypeForm | undefined {
    const initial: number[] = [];
    const rows: number[][] = [];
    for (const { weight, law } of this.parts) {
      // An atom at 0 is the shortfall of the initial probabilities.
      if (law.max === 0) continue;
      const form = law.phaseType(maxPhases - initial.length);
      if (!form) return undefined;
      rows.push(...form.rates.map((row) => [...initial.map(() => 0), ...row]));
      initial.push(...form.initial.map((probability) => weight * probability));
    }
    return { initial, rates: rows.map((row) => initial.map((_, j) => row[j] ?? 0)) };
  }

  sampler(share: number = 1): Sampler {
    return pickingSampler(
      this.weights,
      this.laws.map((law, i) => law.sampler(share * this.weights[i])),
    );
  }

  tiltedSampler(s: number): Sampler {
    if (s === 0) return this.sampler();
    const weights = this.tiltedWeights(s);
    if (!weights) throw new RangeError(`The law cannot be tilted by ${s}`);
    return pickingSampler(
      weights.filter((weight) => weight > 0),
      this.parts.filter((_, i) => weights[i] > 0).map(({ law }) => law.tiltedSampler(s)),
    );
  }

  /** Undefined where the moment generating function is 0 or infinite. */
  private tiltedWeights(s: number): number[] | undefined {
    const logs = this.parts.map(({ logWeight, law }) => logWeight + law.logMgf(s));
    const top = Math.max(...logs);
    if (!Number.isFinite(top)) return undefined;
    const weights = logs.map((log) => Math.exp(log - top));
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return weights.map((weight) => weight / total);
  }

  /** Between two neighbouring atoms or kinks the cdf is flat or strictly rising, so those are searched first. */
  private firstValue(p: number, q: number, isReached: (x: number) => boolean): number {
    if (isReached(this.min)) return this.min;
    let [low, high] = [this.min, this.max];
    for (const marks of [this.atoms.values, this.kinks]) {
      const index = firstIndex(marks.length, (i) => isReached(marks[i]));
      if (index > 0) low = Math.max(low, marks[index - 1]);
      if (index < marks.length) high = Math.min(high, marks[index]);
    }
    const justBelow = high * (1 - Number.EPSILON);
    return high < Infinity && !isReached(justBelow) ? high : invert(this, p, q, low, high);
  }
}

function pickingSampler(weights: ArrayLike<number>, samplers: Sampler[]): Sampler {
  if (samplers.length === 1) return samplers[0];
  const table = new AliasTable(weights);
  return (random) => samplers[table.draw(random)](random);
}

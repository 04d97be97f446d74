import { AliasTable } from '../../math/alias-table.js';
import { logQuotient, timesExp } from '../../math/logarithms.js';
import { type AbsorbingChain, dot, leavingRates, resolvent } from '../../math/matrix.js';
import type { Chart } from '../chart.js';
import { chartSampler } from '../chart-sampler.js';
import { ContinuousLaw } from '../continuous.js';
import type { PhaseTypeForm, Sampler } from '../distribution.js';
import { PhaseTypeCurves } from './phase-type-curves.js';

/** A chain that visits more phases than this on average is sampled from a table of its density instead. */
const MAX_VISITS_TO_FOLLOW = 3;
/** The tables end here, in steps. */
const LAST_TIME = 1e307;

/** The rate at which the tail falls in the end: the least shift at which the resolvent ceases to exist. */
function decayRate(chain: AbsorbingChain): number {
  const slowest = Math.min(...leavingRates(chain));
  let [low, high] = [slowest * (1 - 4 * Number.EPSILON), slowest];
  if (resolvent(chain, low)) return slowest;
  while (low > 0 && !resolvent(chain, low)) [low, high] = [low / 16, low];
  for (let middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
    if (resolvent(chain, middle)) low = middle;
    else high = middle;
  }
  return high;
}

/** The initial probabilities add up to 1, and every phase is both reached and left. */
export class PhaseType extends ContinuousLaw {
  readonly mean: number;
  private builtCurves: PhaseTypeCurves | undefined = undefined;

  constructor(
    private readonly initial: readonly number[],
    private readonly chain: AbsorbingChain,
  ) {
    super({ mgfLimit: decayRate(chain) });
    this.mean = this.moment(1);
  }

  private get curves(): PhaseTypeCurves {
    this.builtCurves ??= new PhaseTypeCurves(this.initial, this.chain, this.momentsByPhase(1), this.mgfLimit);
    return this.builtCurves;
  }

  tail(x: number): number {
    if (x <= 0) return 1;
    const { tail, step } = this.curves;
    return x / step > LAST_TIME ? 0 : Math.min(1, tail.at(x / step));
  }

  logTail(x: number): number {
    if (x <= 0) return 0;
    const { tail, step } = this.curves;
    if (x / step > LAST_TIME) return -this.mgfLimit * x;
    const log = tail.logAt(x / step);
    return log > -0.5 ? Math.log1p(-this.cdf(x)) : log;
  }

  override cdf(x: number): number {
    if (x <= 0) return 0;
    const tail = this.tail(x);
    return tail < 0.5 ? 1 - tail : this.curves.cdf.at(x / this.curves.step);
  }

  override density(x: number): number {
    const { density, step } = this.curves;
    return x < 0 || x / step > LAST_TIME ? 0 : density.at(x / step) / step;
  }

  logDensity(x: number): number {
    const { density, step } = this.curves;
    return x < 0 || x / step > LAST_TIME ? -Infinity : density.logAt(x / step) - Math.log(step);
  }

  limitedMean(x: number): number {
    const { limitedMean, step } = this.curves;
    if (x / step < 1e-17) return x;
    return x / step > LAST_TIME ? this.mean : Math.min(x, this.mean, step * limitedMean.at(x / step));
  }

  stopLoss(x: number): number {
    if (x <= 0) return this.mean - x;
    const { stopLoss, step } = this.curves;
    if (x / step > LAST_TIME) return 0;
    return x < step ? step * stopLoss.at(x / step) : timesExp(step, stopLoss.logAt(x / step));
  }

  /** Z = log(X / mean). The density may have a hump for each phase, so landmarks cover all the time scales. */
  chart(): Chart {
    const { mean } = this;
    const { density, step } = this.curves;
    const phases = this.initial.length;
    const spacing = 1 / Math.sqrt(phases);
    const first = logQuotient(step / 4, mean);
    const count = Math.ceil((logQuotient((4 * phases) / this.mgfLimit, mean) - first) / spacing) + 1;
    const logSteps = Math.log(mean / step);
    return {
      value: (z) => mean * Math.exp(z),
      coordinate: (x) => logQuotient(x, mean),
      logDensity: (z) => {
        const t = (mean / step) * Math.exp(z);
        return t > LAST_TIME ? -Infinity : density.logAt(t) + logSteps + z;
      },
      landmarks: Array.from({ length: count }, (_, i) => first + i * spacing),
    };
  }

  override moment(order: number): number {
    const moment = dot(this.initial, this.momentsByPhase(order));
    return Number.isNaN(moment) ? Infinity : moment;
  }

  override phaseType(maxPhases: number): PhaseTypeForm | undefined {
    if (this.initial.length > maxPhases) return undefined;
    const leaving = leavingRates(this.chain);
    return { initial: this.initial, rates: this.chain.moves.map((row, i) => row.with(i, -leaving[i])) };
  }

  protected override directSampler(): Sampler {
    return this.tiltedSamplerWithin(0);
  }

  protected override logMgfWithin(s: number): number {
    const solve = s < this.mgfLimit ? resolvent(this.chain, s) : undefined;
    if (!solve) return Infinity;
    const change = s * dot(this.initial, solve(this.initial.map(() => 1)));
    if (change > -0.5 && change < Infinity) return Math.log1p(change);
    const mgf = dot(this.initial, solve(this.chain.exits));
    return isInRange(mgf) ? Math.log(mgf) : super.logMgfWithin(s);
  }

  protected override tiltedMeanWithin(s: number): number {
    const solve = s < this.mgfLimit ? resolvent(this.chain, s) : undefined;
    if (!solve) return Infinity;
    const mgfs = solve(this.chain.exits);
    const [mgf, slope] = [dot(this.initial, mgfs), dot(this.initial, solve(mgfs))];
    return isInRange(mgf) && isInRange(slope) ? slope / mgf : super.tiltedMeanWithin(s);
  }

  /** The tilted law is phase-type again: each move is weighed by the generating function of the phase it leads to. */
  protected override tiltedSamplerWithin(s: number): Sampler {
    const { moves, exits } = this.chain;
    const mgfs = resolvent(this.chain, s)?.(exits);
    if (!mgfs?.every(isInRange)) return super.tiltedSamplerWithin(s);
    const mgf = dot(this.initial, mgfs);
    const initial = this.initial.map((probability, i) => (probability * mgfs[i]) / mgf);
    const chain = {
      moves: moves.map((row, i) => row.map((rate, j) => rate * (mgfs[j] / mgfs[i]))),
      exits: exits.map((exit, i) => exit / mgfs[i]),
    };
    const visits = resolvent(chain, 0)?.(leavingRates(chain));
    if (visits && dot(initial, visits) <= MAX_VISITS_TO_FOLLOW) return chainSampler(initial, chain);
    return chartSampler((s === 0 ? this : new PhaseType(initial, chain)).chart(), 0);
  }

  /** E X^order from each starting phase. */
  private momentsByPhase(order: number): Float64Array {
    const solve = resolvent(this.chain, 0);
    let moments: Float64Array = new Float64Array(this.initial.length).fill(solve ? 1 : Infinity);
    for (let k = 1; solve && k <= order; k++) moments = solve(moments.map((moment) => k * moment));
    return moments;
  }
}

function isInRange(value: number): boolean {
  return value > 1e-280 && value < 1e280;
}

function chainSampler(initial: readonly number[], chain: AbsorbingChain): Sampler {
  const phases = initial.length;
  const start = new AliasTable(initial);
  const next = chain.moves.map((row, i) => new AliasTable([...row, chain.exits[i]]));
  const stays = Float64Array.from(leavingRates(chain), (rate) => 1 / rate);
  return (random) => {
    let time = 0;
    for (let phase = start.draw(random); phase < phases; phase = next[phase].draw(random)) {
      time += stays[phase] * random.exponential();
    }
    return time;
  };
}

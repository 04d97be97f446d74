import { AliasTable } from '../../math/alias-table.js';
import { logAbsExpm1 } from '../../math/logarithms.js';
import { countAtMost } from '../../math/numbers.js';
import { applyRule, gaussLegendre } from '../../math/quadrature.js';
import type { Random } from '../../math/random.js';
import { findPositiveRoot } from '../../math/roots.js';
import { tableExp } from '../../math/table-exp.js';
import type { Cells } from '../claims/cells.js';
import type { Run } from '../claims/run.js';
import type { Account } from '../rules/account.js';
import { ClaimCount } from '../simulation/claim-count.js';
import { bestExponent, type Script, type Steering, type Tilt } from './tilt.js';

// Seen from any claim, the earlier ones come at independent uniform times. One of size U adds U (1 - (1 + loading) V)
// to the loss, where V, its age on the logarithmic scale, is exponential (Asmussen 1999, (2.5)). So the loss before a
// claim is the end of a random walk, whose steps are the earlier claims in random order.

/** A path's claims up to its anchor are stored, and this keeps them to some tens of megabytes. */
const MAX_STEPS = 4e6;
/** Where anchors lie around the last gap, in units of 1 / exponent. Tuned for the least variance. */
const SHAPE = { lead: 0.4, fallAbove: 3, fallBelow: 1.7 };

/** E exp(exponent · step) - 1, which is κ / β in Asmussen's (2.3). */
function cumulant({ roughSizes, masses, logMasses }: Cells, loading: number, exponent: number): number {
  let sum = 0;
  for (let i = 0; i < masses.length; i++) {
    const x = exponent * roughSizes[i];
    const gain = x < 30 ? masses[i] * Math.expm1(x) : Math.exp(logMasses[i] + x);
    sum += (gain - masses[i] * (1 + loading) * x) / (1 + (1 + loading) * x);
  }
  return sum;
}

export function runningMeanExponent(cells: Cells, loading: number, surplus: number, horizon: number): number {
  const root = loading > 0 ? findPositiveRoot((s) => cumulant(cells, loading, s) / s, Math.min(1, loading)) : 0;
  if (horizon === Infinity) return root ?? 0;
  const bound = (s: number): number => horizon * cumulant(cells, loading, s) - s * surplus;
  return Math.max(root ?? 0, bestExponent(bound, 1e-3 / (1 + surplus), 1e3));
}

export class RunningMeanSteering implements Steering {
  readonly length: number;
  /** The logarithm of E exp(exponent · step): 0 at the adjustment coefficient, more where the horizon presses. */
  readonly logGrowth: number;
  readonly lastAnchor: number;
  readonly stepChances: Float64Array;
  readonly #tiltedCount: ClaimCount;

  constructor(
    readonly cells: Cells,
    readonly loading: number,
    readonly exponent: number,
    surplus: number,
    horizon: number,
  ) {
    const { roughSizes, logMasses } = cells;
    this.logGrowth = Math.log1p(cumulant(cells, loading, exponent));
    let [mean, square] = [0, 0];
    this.stepChances = roughSizes.map((size, cell) => {
      const rate = this.ageRate(size);
      const chance = Math.exp(logMasses[cell] + exponent * size - this.logGrowth) / rate;
      const repaid = ((1 + loading) * size) / rate;
      mean += chance * (size - repaid);
      square += chance * ((size - repaid) ** 2 + repaid ** 2);
      return chance;
    });
    const count = horizon * Math.exp(Math.max(0, this.logGrowth));
    const [typical, lingering] = mean > 0 ? [surplus / mean, square / mean ** 2] : [Infinity, Infinity];
    this.lastAnchor = Math.ceil(Math.min(2 * typical + 12 * lingering, count + 5 * Math.sqrt(count)) + 5);
    this.length = Math.min(typical + lingering, count);
    this.#tiltedCount = new ClaimCount(count);
  }

  /** Under the tilt, the age of a claim of this size is exponential with this rate. */
  ageRate(size: number): number {
    return 1 + (1 + this.loading) * this.exponent * size;
  }

  logBound(surplus: number, horizon: number): number {
    const bound = (s: number): number => horizon * cumulant(this.cells, this.loading, s) - s * surplus;
    // At the adjustment coefficient the bound holds for ever, and a long horizon would only magnify rounding.
    const forEver = horizon === Infinity || this.logGrowth < 1e-12 * this.exponent ? -this.exponent * surplus : 0;
    return horizon === Infinity
      ? forEver
      : Math.min(forEver, bound(bestExponent(bound, this.exponent, 1e3 + this.exponent)));
  }

  logOutlook({ outlook, clock }: Account): number {
    const timeLeft = clock > this.lastAnchor ? Math.log(this.#tiltedCount.reaches(clock)) : 0;
    return this.exponent * outlook - clock * Math.max(0, this.logGrowth) + timeLeft;
  }

  tilt(lowest: number, highest: number): Tilt {
    return new RunningMeanTilt(this, new Levels(this, lowest, highest));
  }
}

/** How the surplus just before ruin is spread over cells of this width, up to a factor: as tail(x) (exp(θx) - 1). */
function lastGaps({ claims }: Cells, exponent: number, width: number, count: number): Float64Array {
  const rule = gaussLegendre(3);
  const density = (gap: number): number => Math.exp(Math.min(600, claims.logTail(gap) + logAbsExpm1(exponent * gap)));
  const gaps = Float64Array.from({ length: count }, (_, i) =>
    i > 0 ? applyRule(rule, density, i * width, (i + 1) * width) : 0,
  );
  for (let end = width, halvings = 0; halvings < 30; end /= 2, halvings++)
    gaps[0] += applyRule(rule, density, end / 2, end);
  return gaps;
}

/** The law of the level at which the walk is stopped: where the loss stands just before ruin. */
class Levels {
  readonly width: number;
  readonly densities: Float64Array;
  readonly #cumulative: Float64Array;

  constructor({ exponent, cells }: RunningMeanSteering, lowest: number, highest: number) {
    const top = highest + 3 / exponent;
    const count = Math.min(8000, Math.ceil(8 * exponent * top) + 8);
    const width = top / count;

    const gaps = lastGaps(cells, exponent, width, count);
    // Each surplus has its last claims start from the gaps below it, and the loss lingers around there.
    const weights = new Float64Array(count);
    const [first, last] = [lowest, highest].map((surplus) =>
      Math.max(0, Math.floor((surplus - SHAPE.lead / exponent) / width)),
    );
    for (let end = first; end <= last; end++) for (let i = 0; i <= end; i++) weights[i] += gaps[end - i];
    const [up, down] = [SHAPE.fallAbove, SHAPE.fallBelow].map((rate) => Math.exp(-rate * exponent * width));
    for (let i = 1; i < count; i++) weights[i] += up * weights[i - 1];
    for (let i = count - 2; i >= 0; i--) weights[i] += down * weights[i + 1];
    const floor = (0.02 * weights.reduce((sum, weight) => sum + weight)) / count || 1;
    for (let i = 0; i < count; i++) weights[i] += floor;
    const total = weights.reduce((sum, weight) => sum + weight);
    this.width = width;
    this.densities = weights.map((weight) => weight / total / width);
    this.#cumulative = new Float64Array(count + 1);
    for (let i = 0; i < count; i++) this.#cumulative[i + 1] = this.#cumulative[i] + weights[i] / total;
  }

  draw(random: Random): number {
    const share = random.uniform();
    const cell = Math.min(this.densities.length, countAtMost(this.#cumulative, share)) - 1;
    return (cell + random.uniform()) * this.width;
  }

  density(level: number): number {
    const cell = level / this.width;
    return cell > 0 && cell < this.densities.length ? this.densities[cell | 0] : 0;
  }

  /** The mean density between two levels in the range. */
  meanDensity(from: number, to: number): number {
    const [first, last] = [Math.floor(from / this.width), Math.floor(to / this.width)];
    if (first === last) return this.densities[first];
    const ends =
      this.densities[first] * ((first + 1) * this.width - from) + this.densities[last] * (to - last * this.width);
    return (ends + this.#cumulative[last] - this.#cumulative[first + 1]) / (to - from);
  }
}

/**
 * Runs the tilted walk until it first passes a random level, then sorts its steps by age. Over the cyclic shifts of n
 * steps with sum W > 0, the last step raises the walk's record by W / n on average (Kac's formula). That makes the law of
 * the sorted claims explicit, and it puts every anchor close to ruin, which no fixed number of claims could.
 */
class RunningMeanTilt implements Tilt {
  readonly lastAnchor: number;
  private readonly steps: AliasTable;
  private readonly meanAges: Float64Array;
  private ages = new Float64Array(256);
  private drawn = new Int32Array(256);
  private starts = new Int32Array(257);

  constructor(
    private readonly steering: RunningMeanSteering,
    private readonly levels: Levels,
  ) {
    this.lastAnchor = Math.min(MAX_STEPS, steering.lastAnchor);
    this.steps = new AliasTable(steering.stepChances);
    this.meanAges = steering.cells.roughSizes.map((size) => 1 / steering.ageRate(size));
  }

  draw(script: Script, random: Random): number {
    const { steps, meanAges, levels } = this;
    const { roughSizes } = this.steering.cells;
    const premium = 1 + this.steering.loading;
    const level = levels.draw(random);
    let walk = 0;
    let record = 0;
    let count = 0;
    while (walk <= level && count < this.lastAnchor - 1) {
      if (count === this.ages.length) this.grow();
      const cell = steps.draw(random);
      const age = meanAges[cell] * random.exponential();
      this.drawn[count] = cell;
      this.ages[count++] = age;
      if (walk > record) record = walk;
      walk += roughSizes[cell] * (1 - premium * age);
    }
    script.work = 200 + 48 * count;
    if (walk <= level || levels.density(walk) === 0) return 0;
    this.sortInto(script, count);
    return levels.density(walk) / levels.meanDensity(record, walk);
  }

  density({ roughLosses, clocks, length }: Run): number {
    const { exponent, logGrowth } = this.steering;
    let sum = 0;
    for (let i = 0; i < length && clocks[i] <= this.lastAnchor; i++) {
      const loss = roughLosses[i];
      const earlier = clocks[i] - 1;
      const near = this.levels.density(loss);
      if (near > 0) sum += ((near * loss) / earlier) * tableExp(exponent * loss - earlier * logGrowth);
    }
    return sum;
  }

  /** Oldest first, by buckets of nearly equal chance. The anchor is at time 0. */
  private sortInto(script: Script, count: number): void {
    const { ages, drawn, starts } = this;
    script.reserve(ages.length);
    const { times, cells } = script;
    const buckets = count * (1 - 1e-12);
    starts.fill(0, 0, count + 1);
    for (let i = 0; i < count; i++) starts[((buckets / (1 + ages[i])) | 0) + 1]++;
    for (let i = 1; i < count; i++) starts[i] += starts[i - 1];
    for (let i = 0; i < count; i++) {
      const at = starts[(buckets / (1 + ages[i])) | 0]++;
      times[at] = -ages[i];
      cells[at] = drawn[i];
    }
    for (let i = 1; i < count; i++) {
      const time = times[i];
      const cell = cells[i];
      let at = i;
      for (; at > 0 && times[at - 1] > time; at--) {
        times[at] = times[at - 1];
        cells[at] = cells[at - 1];
      }
      times[at] = time;
      cells[at] = cell;
    }
    script.length = count;
    script.anchorTime = 0;
  }

  private grow(): void {
    const { ages, drawn } = this;
    this.ages = new Float64Array(2 * ages.length);
    this.drawn = new Int32Array(2 * ages.length);
    this.starts = new Int32Array(2 * ages.length + 1);
    this.ages.set(ages);
    this.drawn.set(drawn);
  }
}

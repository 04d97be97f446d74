import { type Estimate, relativeHalfWidth } from '../../estimate.js';

/** A search looks at many simulated intervals, so it trusts each only when widened from 95% to 99.7%. */
const CONFIDENCE_WIDENING = 1.5;

/** The ruin probability at one value of the unknown. */
export interface Sample {
  readonly x: number;
  readonly estimate: Estimate;
  /** The tolerance that it was last computed for. */
  readonly asked: number;
  /** Where the search takes the true probability to lie. */
  readonly lower: number;
  readonly upper: number;
  /** The `safety` of the probability, and how far its interval reaches from that. */
  readonly y: number;
  readonly noise: number;
}

/** log(-log p): against the logarithm of the capital, exponential and normal tails are straight lines. */
export function safety(probability: number): number {
  return Math.log(-Math.log(probability));
}

export function isSimulated({ estimate }: Sample): boolean {
  return estimate.interval.kind === 'confidence';
}

/** Whether the work limit, `maxPaths` or rounding kept a sample from the accuracy that was asked. */
export function isLimited({ estimate, asked }: Sample): boolean {
  return relativeHalfWidth(estimate) > asked;
}

function toSample(x: number, estimate: Estimate, asked: number): Sample {
  const { probability, interval } = estimate;
  const extra = interval.kind === 'confidence' ? CONFIDENCE_WIDENING - 1 : 0;
  const y = safety(probability);
  const noise = Math.max(safety(interval.lower) - y, y - safety(interval.upper));
  return {
    x,
    estimate,
    asked,
    lower: interval.lower * (probability > 0 ? (interval.lower / probability) ** extra : 1),
    upper: Math.min(1, interval.upper + extra * (interval.upper - probability)),
    y,
    noise: Number.isNaN(noise) ? Infinity : noise,
  };
}

/** What the samples prove about where the curve crosses a target. */
export interface Bracket {
  /** The last sample that is surely above the target, and the first that is surely not. */
  readonly fails?: Sample;
  readonly meets?: Sample;
  /** The samples between them, whose intervals hold the target. */
  readonly undecided: readonly Sample[];
  /** All of those, and a few more on either side. */
  readonly nearby: readonly Sample[];
}

/** Samples kept on each side of a crossing, to find two far enough apart for a slope. */
const NEIGHBOURS = 6;

/** What is known of a probability that never rises with x. All targets on one curve share it. */
export class Samples {
  readonly #byX = new Map<number, Sample>();
  #sorted: Sample[] = [];
  /** The highest lower end from each sample on, and the lowest upper end up to it. Both fall. */
  #floors: number[] = [];
  #ceilings: number[] = [];

  /** @param floor What the probability never goes below, if that is known and above 0. */
  constructor(readonly floor?: Estimate) {}

  /** By rising x. */
  get all(): readonly Sample[] {
    return this.#sorted;
  }

  at(x: number): Sample | undefined {
    return this.#byX.get(x);
  }

  add(points: readonly number[], estimates: readonly Estimate[], asked: number): void {
    points.forEach((x, i) => {
      const before = this.#byX.get(x);
      // The narrower estimate may be the very one that a second method has since contradicted.
      const keepsOld =
        before && !estimates[i].isDisputed && relativeHalfWidth(before.estimate) < relativeHalfWidth(estimates[i]);
      this.#byX.set(x, toSample(x, keepsOld ? before.estimate : estimates[i], Math.min(asked, before?.asked ?? 1)));
    });
    this.#sorted = [...this.#byX.values()].sort((a, b) => a.x - b.x);
    this.#floors = running(this.#sorted.map(({ lower }) => lower).reverse(), Math.max).reverse();
    this.#ceilings = running(
      this.#sorted.map(({ upper }) => upper),
      Math.min,
    );
  }

  bracket(target: number): Bracket {
    const sorted = this.#sorted;
    let low = countAbove(this.#floors, target) - 1;
    let high = countAbove(this.#ceilings, target);
    if (low > high) {
      // Two intervals contradict each other, as simulated ones now and then do. Believe neither.
      [low, high] = [high, low];
      while (low >= 0 && !(sorted[low].lower > target)) low--;
      while (high < sorted.length && sorted[high].upper > target) high++;
    }
    return {
      fails: sorted[low],
      meets: sorted[high],
      undecided: sorted.slice(low + 1, high),
      nearby: sorted.slice(Math.max(0, low - NEIGHBOURS), high + NEIGHBOURS + 1),
    };
  }
}

function running(values: number[], combine: (a: number, b: number) => number): number[] {
  for (let i = 1; i < values.length; i++) values[i] = combine(values[i - 1], values[i]);
  return values;
}

function countAbove(falling: readonly number[], level: number): number {
  let [low, high] = [0, falling.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (falling[middle] > level) low = middle + 1;
    else high = middle;
  }
  return low;
}

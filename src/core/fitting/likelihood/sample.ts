/** Distinct amounts, rising, with their logarithms and how many claims each stands for. */
export interface Points {
  readonly values: Float64Array;
  readonly logs: Float64Array;
  readonly weights: Float64Array;
  /** The sum of the weights. */
  readonly count: number;
}

export interface Sample {
  readonly exact: Points;
  /** Claims known only to have reached these amounts. */
  readonly censored: Points;
  /** The positive thresholds below which claims would not have been seen, and how many claims had each. */
  readonly thresholds: Points;
  /** The lowest threshold; 0 if some claim had none. */
  readonly threshold: number;
  readonly count: number;
  readonly min: number;
  readonly max: number;
  /** The mean of the amounts, and the mean and standard deviation of their logarithms: these set a search's range. */
  readonly mean: number;
  readonly center: number;
  readonly spread: number;
}

function pointsOf(values: Float64Array, weights: Float64Array): Points {
  return { values, weights, logs: values.map(Math.log), count: weights.reduce((sum, weight) => sum + weight, 0) };
}

function isRising(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

export function tally(amounts: ArrayLike<number>): Points {
  const values = new Float64Array(amounts);
  if (!isRising(values)) values.sort();
  const weights = new Float64Array(values.length);
  let distinct = 0;
  for (let i = 0; i < values.length; i++) {
    if (distinct === 0 || values[i] !== values[distinct - 1]) values[distinct++] = values[i];
    weights[distinct - 1]++;
  }
  return pointsOf(values.subarray(0, distinct), weights.subarray(0, distinct));
}

/** Whether the claims were truncated at different amounts. */
export function thresholdsDiffer({ thresholds, count }: Sample): boolean {
  return thresholds.count > 0 && thresholds.weights[0] < count;
}

export function pointsFrom({ values, weights }: Points, start: number, end?: number): Points {
  return pointsOf(values.subarray(start, end), weights.subarray(start, end));
}

export function weightedSum({ values, logs, weights }: Points, term: (x: number, logX: number) => number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += weights[i] * term(values[i], logs[i]);
  return sum;
}

/** `truncation` is the threshold of all claims, or that of each in any order. */
export function createSample(exact: Points, censored: Points, truncation: number | Float64Array): Sample {
  const count = exact.count + censored.count;
  const all =
    typeof truncation === 'number' ? pointsOf(Float64Array.of(truncation), Float64Array.of(count)) : tally(truncation);
  const [threshold] = all.values;
  const average = (term: (x: number, logX: number) => number): number =>
    (weightedSum(exact, term) + weightedSum(censored, term)) / count;
  const center = average((_, logX) => logX);
  return {
    exact,
    censored,
    thresholds: threshold > 0 ? all : pointsFrom(all, 1),
    threshold,
    count,
    min: Math.min(exact.values[0] ?? Infinity, censored.values[0] ?? Infinity),
    max: Math.max(exact.values.at(-1) ?? 0, censored.values.at(-1) ?? 0),
    mean: average((x) => x),
    center,
    spread: Math.sqrt(average((_, logX) => (logX - center) ** 2)),
  };
}

const MAX_SEARCH_POINTS = 1000;
const GROUP_GROWTH = 0.1;
const GROUPS_ACROSS = 100;

/** Two points with the weight, mean, variance and skewness of the logarithms from `start` to before `end`. */
function gaussPair({ logs, weights }: Points, start: number, end: number): [value: number, weight: number][] {
  let [weight, shift, variance, third] = [0, 0, 0, 0];
  for (let i = start; i < end; i++) {
    weight += weights[i];
    shift += weights[i] * (logs[i] - logs[start]);
  }
  const mean = logs[start] + shift / weight;
  for (let i = start; i < end; i++) {
    const deviation = logs[i] - mean;
    variance += (weights[i] * deviation * deviation) / weight;
    third += (weights[i] * deviation * deviation * deviation) / weight;
  }
  if (!(variance > 0)) return [[Math.exp(mean), weight]];
  const lean = third / (2 * variance);
  const half = Math.sqrt(lean * lean + variance);
  return [
    [Math.exp(mean + lean - half), (weight * (half + lean)) / (2 * half)],
    [Math.exp(mean + lean + half), (weight * (half - lean)) / (2 * half)],
  ];
}

function condense(points: Points): Points {
  const { values, logs, weights } = points;
  const size = values.length;
  if (size <= MAX_SEARCH_POINTS) return points;
  const widest = (logs[size - 1] - logs[0]) / GROUPS_ACROSS;
  const kept: [value: number, weight: number][] = [];
  for (let start = 0, end = 1; start < size; start = end++) {
    // Groups shrink to single claims towards both ends, where a likelihood may turn sharply.
    const longest = GROUP_GROWTH * Math.min(start, size - start);
    while (end - start < longest && logs[end] - logs[start] < widest) end++;
    if (end - start > 2) kept.push(...gaussPair(points, start, end));
    else for (let i = start; i < end; i++) kept.push([values[i], weights[i]]);
  }
  const column = (index: 0 | 1): Float64Array => Float64Array.from(kept, (point) => point[index]);
  return pointsOf(column(0), column(1));
}

/**
 * A few hundred weighted points with almost the same likelihood as the sample, so that a search costs the same for
 * any number of claims. Each narrow group becomes its two-point Gauss rule, whose error is of fourth order.
 */
export function condensed(sample: Sample): Sample {
  return {
    ...sample,
    exact: condense(sample.exact),
    censored: condense(sample.censored),
    thresholds: condense(sample.thresholds),
  };
}

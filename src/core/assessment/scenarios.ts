// The random numbers behind `maximalLosses`, drawn once and used for every insurer, so that differences between
// insurers carry almost no noise. Claims are ranked as in LePage's series: those with marks in (0, m) are a Poisson
// process of m a year, and at the rate λ a mark m is the claim with the tail probability m / λ.
//
// Ruin is rare, so the paths come from a mixture of laws, each leaning towards one way to be ruined. They are weighted
// by the balance heuristic (Veach and Guibas 1995). An eighth are drawn as they are, so no weight exceeds 8.

import { normalQuantile } from '../math/normal.js';
import { createRandom, type Random } from '../math/random.js';

/** A stretch of time with its own factor on the claim rate. */
export interface Stretch {
  readonly start: number;
  readonly length: number;
}

export interface Scenarios {
  readonly stretches: readonly Stretch[];
  /** They add up to 1. */
  readonly weights: Float64Array;
  /** For each path and, within that, each stretch: the normal score of its factor, and where its steps end. */
  readonly factorScores: Float64Array;
  readonly ends: Int32Array;
  /**
   * `STEP_SIZE` numbers for each wait and the claim that ends it, all discounted: the wait, its Brownian increment,
   * twice the wait times an exponential (for the maximum of the bridge), the logarithm of the mark, and the discount.
   */
  readonly steps: Float64Array;
}

export const STEP_SIZE = 5;
/** So many claims of each stretch are followed one by one. The smaller ones add up to a Brownian motion. */
export const LARGE_CLAIMS = 20;
/** Of those, so many count as the largest. */
const TOP_CLAIMS = 2;

/** Each figure is a shift, in units of the normal score of the target. */
interface Lean {
  readonly share: number;
  readonly large?: number;
  readonly top?: number;
  readonly small?: number;
  /** The first part of the horizon, to which `small` applies. Left out, it is the whole. */
  readonly within?: number;
  readonly factor?: number;
  /** Towards an early high of the Brownian part, which is how a large book with a good margin is ruined. */
  readonly early?: number;
  /** One claim is added, about as rare as the target. */
  readonly hasGiant?: boolean;
}

const LEANS: readonly Lean[] = [
  { share: 4 / 32 },
  { share: 8 / 32, hasGiant: true },
  { share: 4 / 32, large: 0.5, top: 0.5, small: 0.3 },
  { share: 2 / 32, large: 0.2, small: 0.85 },
  { share: 3 / 32, small: 0.85, within: 1 / 4 },
  { share: 3 / 32, small: 0.75, within: 1 / 16, early: 0.1 },
  { share: 2 / 32, factor: 0.9, small: 0.2 },
  { share: 4 / 32, large: 0.45, top: 0.2, small: 0.45, factor: 0.55 },
  { share: 2 / 32, early: 0.7 },
];
/** Scale of the logistic law of the logarithm of the added claim's mark. */
const GIANT_SPREAD = 1.5;

/** The first year, and then stretches that double: a ruin that comes late is spread over many years. */
function stretchesTo(horizon: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let start = 0; start < horizon; start = Math.max(1, 2 * start)) {
    stretches.push({ start, length: Math.min(horizon, Math.max(1, 2 * start)) - start });
  }
  return stretches;
}

/** A lean, as it acts on one stretch. `large` and `top` multiply the intensities of the marks. */
function shiftsOf({ large = 0, top = 0, factor = 0 }: Lean, score: number) {
  const more = 1 + (large * score) / Math.sqrt(LARGE_CLAIMS);
  return {
    large: more,
    top: more + (top * score) / Math.sqrt(TOP_CLAIMS),
    factor: factor * score,
  };
}

interface Claim {
  readonly time: number;
  /** Claims a year that are larger. */
  readonly mark: number;
}

function drawClaims({ start, length }: Stretch, from: number, to: number, intensity: number, random: Random): Claim[] {
  const claims: Claim[] = [];
  for (let rank = from + random.exponential() / intensity; rank < to; rank += random.exponential() / intensity) {
    claims.push({ time: start + length * random.uniform(), mark: rank / length });
  }
  return claims;
}

export interface Question {
  readonly horizon: number;
  readonly interestForce: number;
  /** The probability of ruin near which the answers should be most accurate. */
  readonly target: number;
  readonly seed: number;
}

/** `paths` is a multiple of 32. */
export function drawScenarios({ horizon, interestForce, target, seed }: Question, paths: number): Scenarios {
  const random = createRandom(seed, paths);
  const stretches = stretchesTo(horizon);
  const score = Math.max(0, -normalQuantile(target));
  const shifts = stretches.map(({ length }) =>
    LEANS.map((lean) => shiftsOf(lean, score * Math.sqrt(length / horizon))),
  );
  const earlyMeans = LEANS.map(({ early = 0 }) => 1 + early * score ** 2);
  const driftEnds = LEANS.map(({ within = 1 }) => within * horizon);
  const drifts = LEANS.map(({ small = 0 }, j) => (small * score) / Math.sqrt(driftEnds[j]));
  const brownianShift = (lean: number, from: number, to: number): number =>
    from < driftEnds[lean] && from < to
      ? (drifts[lean] * (Math.min(to, driftEnds[lean]) - from)) / Math.sqrt(to - from)
      : 0;
  // The added claim has fewer than one larger in the horizon. These are the odds of its law there.
  const giantOdds = Math.min(target, 0.1) ** (-1 / GIANT_SPREAD);
  const giantMark = (level: number): number => (level / (1 + giantOdds * (1 - level))) ** GIANT_SPREAD / horizon;
  const giantDensity = (rank: number): number => {
    if (rank >= 1) return 0;
    const root = rank ** (1 / GIANT_SPREAD);
    return ((1 + giantOdds) * root) / (GIANT_SPREAD * rank * (1 + giantOdds * root) ** 2);
  };
  const discounted = (from: number, to: number, force: number): number =>
    force > 0 ? (-Math.exp(-force * from) * Math.expm1(-force * (to - from))) / force : to - from;
  const [weights, factorScores, ends, steps]: number[][] = [[], [], [], []];

  function drawPath(own: number, giant: Claim | undefined): void {
    const logRatios = LEANS.map(() => 0);
    let giantRatio = 0;
    stretches.forEach((stretch, index) => {
      const { start, length } = stretch;
      const shift = shifts[index][own];
      const claims = [
        ...drawClaims(stretch, 0, TOP_CLAIMS, shift.top, random),
        ...drawClaims(stretch, TOP_CLAIMS, LARGE_CLAIMS, shift.large, random),
        ...(giant && giant.time >= start && giant.time < start + length ? [giant] : []),
      ].sort((a, b) => a.time - b.time);
      const factorScore = shift.factor + random.normal();
      let [before, top] = [start, 0];
      for (let i = 0; i <= claims.length; i++) {
        const time = i < claims.length ? claims[i].time : start + length;
        const normal = random.normal() + brownianShift(own, before, time);
        for (let j = 0; j < LEANS.length; j++) {
          const other = brownianShift(j, before, time);
          logRatios[j] += other * (normal - other / 2);
        }
        let exponential = random.exponential();
        if (before === 0) {
          exponential *= earlyMeans[own];
          for (const [j, mean] of earlyMeans.entries()) logRatios[j] += exponential * (1 - 1 / mean) - Math.log(mean);
        }
        const variance = discounted(before, time, 2 * interestForce);
        steps.push(discounted(before, time, interestForce), Math.sqrt(variance) * normal, 2 * variance * exponential);
        if (i < claims.length) {
          steps.push(Math.log(claims[i].mark), Math.exp(-interestForce * time));
          giantRatio += giantDensity(claims[i].mark * horizon);
          if (claims[i].mark * length < TOP_CLAIMS) top++;
        } else steps.push(0, 0);
        before = time;
      }
      shifts[index].forEach((other, j) => {
        logRatios[j] +=
          top * Math.log(other.top) -
          TOP_CLAIMS * (other.top - 1) +
          (claims.length - top) * Math.log(other.large) -
          (LARGE_CLAIMS - TOP_CLAIMS) * (other.large - 1) +
          other.factor * (factorScore - other.factor / 2);
      });
      factorScores.push(factorScore);
      ends.push(steps.length);
    });
    const density = LEANS.reduce(
      (sum, { share, hasGiant }, j) => sum + share * (hasGiant ? giantRatio : Math.exp(logRatios[j])),
      0,
    );
    weights.push(1 / density);
  }

  LEANS.forEach(({ share, hasGiant }, own) => {
    for (let i = 0; i < share * paths; i++) {
      const level = (i + random.uniform()) / (share * paths);
      drawPath(own, hasGiant ? { time: horizon * random.uniform(), mark: giantMark(level) } : undefined);
    }
  });
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return {
    stretches,
    weights: Float64Array.from(weights, (weight) => weight / total),
    factorScores: new Float64Array(factorScores),
    ends: new Int32Array(ends),
    steps: new Float64Array(steps),
  };
}

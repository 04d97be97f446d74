import type { Distribution } from '../../distributions/distribution.js';
import { sortedDistinct } from '../../math/numbers.js';
import { factorsOf } from '../../model/features.js';
import { annuity } from '../../model/flow.js';
import { isDrawnOnce } from '../../model/lines.js';
import { ruinFloor } from '../../model/ruin-floor.js';
import type { Problem } from '../problem.js';
import type { Deviations } from './likeliest.js';
import type { Proposal } from './proposal.js';

/** A way to ruin at about some time: by many claims, or by one large claim and many for the rest. */
export interface Candidate extends Omit<Proposal, 'duration' | 'share'> {
  readonly time: number;
  /** Right to a few e-folds, which is enough to tell the candidates that matter. */
  readonly logChance: number;
}

/** The parts of the whole loss that one large claim may make up. */
const LARGE_SHARES = [1, 0.85, 0.7, 0.5, 0.3];
/** The parts of the initial surplus that an early claim may take. */
const EARLY_SHARES = [0.8, 0.55];
/** Large claims that a boost brings by its time. More would bring second ones, which the weight must then undo. */
const BOOSTED_CLAIMS = 1.5;
/** A boost starts this much lower, unless that wastes more than these e-folds of its claims. */
const NEAR_MISS = { share: 0.1, eFolds: 0.4 };
/** A second starts far lower, for the claim that leaves so little that ordinary luck ruins later. */
const FAR_MISS = { share: 0.5, eFolds: 2.5 };
/** One boost serves all earlier times at which it takes at least this share of its claim to ruin. */
const COVERED_SHARE = 0.75;
/** Times are tried over this many doublings. */
const MAX_TIMES = 60;
/** After this many time constants, interest has taken away whatever many small claims could do. */
const INTEREST_SPAN = 8;
/** Far out, the likeliest time is sharp. It is closed in on by these steps, in octaves. */
const TIME_STEPS = [1 / 2, 1 / 4, 1 / 8, 1 / 16];

/** The ways in which one surplus may be lost by a horizon, which may be Infinity. */
export function candidatesFor(
  { model, process, randomHorizon }: Problem,
  deviations: Deviations,
  cutoff: number,
  surplus: number,
  horizon: number,
): Candidate[] {
  const { claims, arrivals, premium, interestForce } = model;
  const payments = premium.payments ? premium.payments.rate * premium.payments.size.limitedMean(surplus + cutoff) : 0;
  const income = process.flow.rateAt(surplus / 2) + payments;
  const usual = deviations.usualOutgo;
  const shortfall = (time: number, left: number = surplus): number =>
    income + left / annuity(interestForce, time) - usual;

  // A rate next to the break-even one ruins late, with a chance of about (this time) / t of ruin after t.
  const spread = Math.max(
    0,
    ...factorsOf(model)
      .filter(isDrawnOnce)
      .map(({ cv }) => cv),
  );
  const settlesBy = ruinFloor(model) ? (surplus + process.typicalClaim) / (usual * spread) : Infinity;
  const logLasts = (time: number): number =>
    (randomHorizon?.logTail(time / 2) ?? 0) + (horizon === Infinity ? Math.min(0, Math.log(settlesBy / time)) : 0);

  const byMany = (time: number, left?: number): Candidate => {
    const { entropy, ...deviation } = deviations.likeliest(usual + shortfall(time, left), time);
    return { ...deviation, level: Infinity, boost: 0, time, logChance: logLasts(time) - entropy };
  };
  const lossBy = (time: number): number =>
    shortfall(time) * annuity(interestForce, time) * Math.exp(interestForce * time);
  const byOne = (time: number, loss: number, shares: readonly number[]): Candidate[] => {
    return sortedDistinct(shares.map((share) => Math.max(cutoff, share * loss))).flatMap((size) => {
      if (!(loss > 0 && claims.tail(size) > 1e-300)) return [];
      const { entropy, tilt, means } = deviations.likeliest(
        usual + shortfall(time) * Math.max(0, 1 - size / loss),
        time,
      );
      const expected = time * arrivals.rate * claims.tail(size);
      const logChance = logLasts(time) - entropy + Math.log(expected);
      deviations.work += 8 * claims.cost;
      const boosts = (size < loss ? [NEAR_MISS] : [NEAR_MISS, FAR_MISS]).map((miss) => {
        const level = Math.max(cutoff, nearMiss(claims, size, miss));
        return {
          tilt,
          means,
          level,
          boost: BOOSTED_CLAIMS / (time * arrivals.rate * claims.tail(level)),
          time,
          logChance,
        };
      });
      return boosts.filter(({ boost }) => expected < BOOSTED_CLAIMS && boost < Infinity);
    });
  };

  const latest = Math.min(horizon, randomHorizon?.max ?? Infinity);
  const times = timesUpTo(
    latest,
    Math.min(randomHorizon?.tailQuantile(0.5) || Infinity, 1 / interestForce, 1 / (arrivals.rate * claims.tail(0))),
  );
  const many = times
    .filter((time, i) => interestForce * time <= INTEREST_SPAN || i === times.length - 1)
    .map((time) => byMany(time));
  let best = many.reduce((most, each) => (each.logChance > most.logChance ? each : most));
  for (const step of TIME_STEPS) {
    const near = [best.time / 2 ** step, Math.min(latest, best.time * 2 ** step)].map((time) => byMany(time));
    best = near.reduce((most, each) => (each.logChance > most.logChance + 1 ? each : most), best);
  }
  const boosted: number[] = [];
  for (const time of times) {
    const covered = randomHorizon || boosted.length === 0 ? Infinity : lossBy(boosted[boosted.length - 1]);
    if (lossBy(time) < COVERED_SHARE * covered && randomHorizon?.tail(time / 2) !== 0) boosted.push(time);
  }
  const one = boosted.flatMap((time, i) => {
    // One boost must reach down to the claim that ruins at the start of its stretch of time.
    const atStart = i + 1 < boosted.length ? lossBy(boosted[i + 1]) : surplus;
    return [
      ...byOne(time, lossBy(time), LARGE_SHARES),
      ...(atStart < (1 - NEAR_MISS.share / 2) * lossBy(time) ? byOne(time, atStart, [1]) : []),
    ];
  });
  // Under interest an early claim does more harm than a late one, and many claims may then take long over the rest.
  const early = Math.min(latest, 1 / interestForce);
  const oneThenMany = (interestForce * latest > 1 ? EARLY_SHARES : []).flatMap((share) => {
    const level = Math.max(cutoff, nearMiss(claims, share * surplus, FAR_MISS));
    const expected = early * arrivals.rate * claims.tail(level);
    if (!(expected > 1e-300 && expected < BOOSTED_CLAIMS)) return [];
    const logOne = Math.log(early * arrivals.rate) + claims.logTail(share * surplus);
    return many
      .filter(({ time }) => time > early / 2)
      .map(({ time }) => byMany(time, (1 - share) * surplus))
      .map((rest) => ({ ...rest, level, boost: BOOSTED_CLAIMS / expected, logChance: rest.logChance + logOne }));
  });
  return [...new Set([best, ...many]), ...one, ...oneThenMany].filter(({ logChance }) => logChance > -Infinity);
}

/** A claim a little smaller may ruin too, with some help from the others. A boost therefore starts from here. */
function nearMiss(claims: Distribution, size: number, { share, eFolds }: typeof NEAR_MISS): number {
  const fall = claims.logTail((1 - share) * size) - claims.logTail(size);
  return size * (1 - share * Math.min(1, eFolds / Math.max(0, fall)));
}

/** Falling by halves, from the latest time to a quarter of the shortest one that matters. */
function timesUpTo(latest: number, shortest: number): number[] {
  const times = [Math.min(latest, shortest * 2 ** MAX_TIMES)];
  while (times[times.length - 1] > shortest / 2) times.push(times[times.length - 1] / 2);
  return times;
}

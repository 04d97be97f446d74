import { localContext } from '#core/context';
import { finiteTimeOperations } from '#core/ruin/horizon-operations';

const [finiteTimeOperation, randomHorizonOperation] = finiteTimeOperations;

export const finiteTime = (request, workLimit) => finiteTimeOperation.run(request, localContext(workLimit));
export const randomHorizon = (request, workLimit) => randomHorizonOperation.run(request, localContext(workLimit));

export const exponential = { type: 'exponential', rate: 1 };
export const lomax = { type: 'lomax', shape: 2.5, scale: 1.5 };
export const unit = { type: 'constant', value: 1 };

export const stepped = (...steps) => ({ type: 'stepped', steps: steps.map(([from, rate]) => ({ from, rate })) });

export function poisson(claims, rate, premium, interestForce = 0) {
  return {
    claims,
    arrivals: { type: 'poisson', rate },
    premium: typeof premium === 'number' ? { type: 'constant', rate: premium } : premium,
    interestForce,
  };
}

/** The interval holds the true value, known to within `slack` of itself, and meets the tolerance. */
export function holds(t, { probability, time, interval, surplus, horizon }, truth, tolerance = 1e-4, slack = 1e-11) {
  const where = `${probability ?? time} in [${interval.lower}, ${interval.upper}] at ${surplus}, ${horizon}`;
  t.ok(interval.lower <= truth * (1 + slack) && truth * (1 - slack) <= interval.upper, `${where} holds ${truth}`);
  t.ok(interval.upper - interval.lower <= 2 * tolerance * (probability ?? time), `${where} meets ${tolerance}`);
}

export function near(t, value, truth, tolerance) {
  t.ok(Math.abs(value - truth) <= tolerance * Math.abs(truth), `${value} is near ${truth}`);
}

/** A simulated row lies within four standard errors. */
export function agreesWithSimulation(t, { probability }, simulated) {
  const distance = Math.abs(probability - simulated.probability);
  t.ok(distance <= 4 * simulated.interval.standardError, `${probability} against simulated ${simulated.probability}`);
}

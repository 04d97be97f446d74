import { createDistribution } from '#core/distributions/create';
import { createRandom } from '#core/math/random';
import { resolveRiskModel } from '#core/model/resolve';

/** The times of ruin on `paths` paths, by the most direct simulation. It shares no code with the estimators. */
export function naiveRuinTimes(spec, surplus, horizon, paths) {
  const { claims, arrivals, premium, interestForce } = resolveRiskModel(spec);
  const [drawClaim, drawWait, drawPayment] = [claims, arrivals.waiting, premium.payments?.size].map((law) =>
    law?.sampler(),
  );
  const drawHorizon = typeof horizon === 'number' ? () => horizon : createDistribution(horizon, '').sampler();
  const random = createRandom(987_654_321);
  const drawGap = () => (premium.payments ? random.exponential() / premium.payments.rate : Infinity);
  const timeTo = (from, to, rate) =>
    interestForce === 0
      ? (to - from) / rate
      : Math.log((rate + interestForce * to) / (rate + interestForce * from)) / interestForce;
  const grow = (x, time, rate) =>
    interestForce === 0 ? x + rate * time : x + (x + rate / interestForce) * Math.expm1(interestForce * time);

  const ruinTime = () => {
    const end = drawHorizon(random);
    let [x, time, claimTime, paymentTime] = [surplus, 0, drawWait(random), drawGap()];
    for (;;) {
      const step = premium.steps.findLastIndex(({ from }) => from <= x);
      const [{ rate }, next] = [premium.steps[step], premium.steps[step + 1]];
      const stepTime = next ? time + timeTo(x, next.from, rate) : Infinity;
      const until = Math.min(claimTime, paymentTime, stepTime, end);
      const grown = until === stepTime ? next.from : grow(x, until - time, rate);
      if (grown < 0) return time + timeTo(x, 0, rate);
      [x, time] = [grown, until];
      if (time === claimTime) {
        x -= drawClaim(random);
        if (x < 0) return time;
        claimTime += drawWait(random);
      } else if (time === paymentTime) {
        x += drawPayment(random);
        paymentTime += drawGap();
      } else if (time === end) return undefined;
    }
  };
  return Array.from({ length: paths }, ruinTime).filter((time) => time !== undefined);
}

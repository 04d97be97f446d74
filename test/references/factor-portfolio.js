// A portfolio of gamma claims under shared and own gamma factors with any periods: the moments of its discounted total
// in closed form, and a plain simulation of it.
import { sum } from './numerics.js';
import { randomNumbers } from './random.js';

const drawAt = (time, period = Infinity) => Math.floor(time / period);

/** The stretches in which no factor is drawn afresh. */
function stretchesOf({ lines, sharedFactor }, horizon) {
  const times = [0, horizon];
  for (const { period = Infinity } of [sharedFactor ?? {}, ...lines.map(({ arrivals }) => arrivals)]) {
    for (let k = 1; k * period < horizon; k++) times.push(k * period);
  }
  times.sort((a, b) => a - b);
  return times
    .slice(1)
    .flatMap((to, i) => (to - times[i] > 1e-9 ? [{ from: times[i], to, middle: (times[i] + to) / 2 }] : []));
}

export function factorMoments(portfolio, horizon) {
  const { lines, sharedFactor, interestForce = 0 } = portfolio;
  const discounted = ({ from, to }, force) =>
    force ? (Math.exp(-force * from) - Math.exp(-force * to)) / force : to - from;
  const pieces = stretchesOf(portfolio, horizon).flatMap((stretch) =>
    lines.map(({ claims: { shape, rate }, arrivals }, line) => ({
      line,
      own: drawAt(stretch.middle, arrivals.period),
      shared: drawAt(stretch.middle, sharedFactor?.period),
      mean: ((arrivals.rate * shape) / rate) * discounted(stretch, interestForce),
      scatter: ((arrivals.rate * shape * (shape + 1)) / rate ** 2) * discounted(stretch, 2 * interestForce),
    })),
  );
  const covariance = (a, b) => {
    const own = a.line === b.line && a.own === b.own ? (lines[a.line].arrivals.cv ?? 0) : 0;
    const shared = a.shared === b.shared ? (sharedFactor?.cv ?? 0) : 0;
    return a.mean * b.mean * ((1 + own ** 2) * (1 + shared ** 2) - 1);
  };
  return {
    mean: sum(pieces, ({ mean }) => mean),
    variance: sum(pieces, (a) => a.scatter + sum(pieces, (b) => covariance(a, b))),
  };
}

/** Calls `visit` with each line's discounted claims, path by path. */
export function simulateFactors(portfolio, horizon, paths, seed, visit) {
  const { lines, sharedFactor = {}, interestForce = 0 } = portfolio;
  const { gamma, exponential } = randomNumbers(seed);
  const stretches = stretchesOf(portfolio, horizon);
  const factorPath = ({ cv, period }) => {
    const draws = [];
    return stretches.map(({ middle }) => {
      draws[drawAt(middle, period)] ??= cv ? cv ** 2 * gamma(1 / cv ** 2) : 1;
      return draws[drawAt(middle, period)];
    });
  };
  for (let path = 0; path < paths; path++) {
    const shared = factorPath(sharedFactor);
    visit(
      lines.map(({ claims, arrivals }) => {
        let total = 0;
        factorPath(arrivals).forEach((own, k) => {
          const wait = () => exponential() / (arrivals.rate * own * shared[k]);
          for (let time = stretches[k].from + wait(); time < stretches[k].to; time += wait()) {
            total += (gamma(claims.shape) / claims.rate) * Math.exp(-interestForce * time);
          }
        });
        return total;
      }),
    );
  }
}

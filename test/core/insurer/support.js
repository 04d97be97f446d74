export * from '../pricing/support.js';

export const mixed = (rate, cv, period) => ({ type: 'mixed-poisson', rate, cv, period });
export const excess = (retention, terms) => ({ type: 'excess-of-loss', retention, ...terms });
export const quota = (retained, terms) => ({ type: 'quota-share', retained, ...terms });
export const tower = (...layers) => ({ type: 'tower', layers });
export const programme = (...treaties) => ({ type: 'programme', treaties });
export const line = (name, claims, arrivals, premium, rest) => ({ name, claims, arrivals, premium, ...rest });

/** The mean of f over a gamma factor with mean 1, by Simpson's rule in its logarithm. It shares no code with the service. */
export function overFactor(cv, f, { upTo = 1 + 60 * cv * (1 + cv), steps = 20_000 } = {}) {
  const shape = cv ** -2;
  const from = -Math.max(12 * cv, 30 / shape);
  const integral = (g, end) => {
    const step = (Math.log(end) - from) / steps;
    let sum = 0;
    for (let i = 0; i <= steps; i++) {
      const s = from + i * step;
      sum += (i % steps === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp(shape * (s - Math.expm1(s))) * g(Math.exp(s));
    }
    return sum * step;
  };
  return integral(f, upTo) / integral(() => 1, 1 + 60 * cv * (1 + cv));
}

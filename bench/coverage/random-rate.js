// Simulation of a random claim rate, against the quadrature over its factors. The two share only the resolved model.
import { localContext } from '#core/context';
import { finiteTimeRuin, ultimateRuin } from '#core/ruin/ruin-probability';

const exponential = { type: 'exponential', rate: 1 };
const lomax = { type: 'lomax', shape: 2.5, scale: 1.5 };
const book = (claims, cv, rest) => ({
  claims,
  arrivals: { type: 'mixed-poisson', rate: 10, cv },
  premium: { type: 'loading', loading: 0.3 },
  ...rest,
});
const twoLines = { lines: [exponential, lomax].map((claims, i) => ({ name: `${i}`, ...book(claims, 0.1) })) };
const lognormal = { type: 'lognormal', meanlog: 0, sdlog: 1 };
const rareHeavyLine = {
  lines: [
    { name: 'many', ...book(exponential, 0.05) },
    { name: 'rare', ...book({ ...lomax, scale: 15 }), arrivals: { type: 'poisson', rate: 1e-4 } },
  ],
};

const cases = [
  ['light tail, rare', book(exponential, 0.3), 60, 1],
  ['heavy tail, ordinary', book(lomax, 0.2), 20, 1],
  ['heavy tail, rare', book(lomax, 0.2), 3000, 2],
  ['light tail, for ever', book(exponential, 0.1), 40],
  ['heavy tail with interest, for ever', book(lomax, 0.3, { interestForce: 0.2 }), 100],
  ['two factors, for ever', twoLines, 100],
  ['a rare line with a heavy tail, for ever', rareHeavyLine, 300],
  ['ruin by two large claims, for ever', book(lognormal, 0.05), 150],
];

export default cases.map(([name, insurer, surplus, horizon]) => {
  const ruin = (options) =>
    (horizon
      ? finiteTimeRuin(insurer, [surplus], [horizon], options, localContext())
      : ultimateRuin(insurer, [surplus], options, localContext())
    ).estimates[0];
  return {
    name,
    get truth() {
      return ruin({ method: 'numerical' }).probability;
    },
    // A loose tolerance stops early, which is where an interval is most likely to fail.
    estimate: (seed) => ruin({ method: 'simulation', seed, tolerance: 0.1 }),
  };
});

import { localContext } from '#core/context';
import { diffusionLimitRuin } from '#core/diffusion-limit/diffusion-limit-ruin';

const delayed = { type: 'delayed', lag: 1 };

function ruin(name, truth, model, rule, surplus, horizon) {
  const options = { method: 'simulation', tolerance: 0.05 };
  const estimate = (seed) =>
    diffusionLimitRuin({ type: 'brownian', ...model }, rule, [surplus], [horizon], { ...options, seed }, localContext())
      .estimates[0];
  return { name, truth, estimate };
}

// The delayed values are Shepp's (1971) determinant by quadrature, the others Laplace inversions in mpmath.
export default [
  ruin('delayed, common', 0.255155067, { drift: 0, volatility: 1 }, delayed, 2, 2),
  ruin('delayed, rare', 0.00113386029, { drift: 0, volatility: 1 }, delayed, 4, 2),
  ruin(
    'passage with interest, 2e-11',
    1.78787445e-11,
    { drift: 1, volatility: 4, interestForce: 0.05 },
    undefined,
    60,
    10,
  ),
  ruin('passage with a negative drift', 0.396418348, { drift: -2, volatility: 1, interestForce: 0.2 }, undefined, 8, 7),
];

// Terms that the service does not have, added from outside as docs/architecture.md describes.
import t from 'tap';
import { WorkBudget } from '#core/context';
import { source } from '#core/fem/terms/source';
import { findRoot } from '#core/math/roots';
import { relativeGoal } from '#core/methods/generator/curve';
import { ruinEquation, surplusGenerator } from '#core/methods/generator/equation';
import { HorizonEvolution, TransformEvolution } from '#core/methods/generator/evolution';
import { GalerkinSolver } from '#core/methods/generator/solver';
import { resolveRiskModel } from '#core/model/resolve';

// Exponential claims of mean 1, one in each unit of time.
const [PREMIUM, DISCOUNT, TOLERANCE] = [1.2, 0.3, 1e-7];
const SURPLUS = [0, 0.05, 2, 15];
const model = resolveRiskModel({
  claims: { type: 'exponential', rate: 1 },
  arrivals: { type: 'poisson', rate: 1 },
  premium: { type: 'constant', rate: PREMIUM },
});

function check(t, equation, evolution, truth) {
  const solver = new GalerkinSolver(model, SURPLUS, 12, undefined, equation);
  solver.solve(evolution, relativeGoal(TOLERANCE), new WorkBudget(2e9)).forEach(({ values, errors }, i) => {
    const expected = truth(SURPLUS[i]);
    t.ok(Math.abs(values[0] - expected) <= errors[0], `${values[0]} ± ${errors[0]} holds ${expected}`);
    t.ok(errors[0] <= TOLERANCE * values[0], 'and meets the tolerance');
  });
}

/** A root r of the generalised Lundberg equation, for which exp(-ru) solves the discounted equation away from 0. */
function exponent(halfVariance, from, to) {
  return findRoot((r) => (halfVariance * r * r - PREMIUM * r - 1 - DISCOUNT) * (1 - r) + 1, from, to);
}

/** E exp(-qτ) for the time of ruin τ (Gerber and Shiu 1998). */
function discountedRuin(u) {
  const r = exponent(0, 0, 1);
  return (1 - r) * Math.exp(-r * u);
}

t.test('a killing rate discounts ruin', async (t) => {
  const discounting = (operator) => {
    operator.space.mesh.forEach((_, k) => {
      const { values, start, stride } = operator.block(k, k);
      for (let mode = 0; mode < operator.space.modes; mode++) values[start + mode * stride + mode] -= DISCOUNT;
    });
  };
  // Ruin after this horizon is discounted by exp(-45).
  const evolution = new HorizonEvolution([150], 5);
  check(t, (...parts) => [...ruinEquation(...parts), discounting], evolution, discountedRuin);
});

t.test('another source gives ruin with a large deficit', async (t) => {
  const deficit = 2.5;
  const equation = (model, claims, tilt) => [
    ...surplusGenerator(model, claims, tilt),
    source((element) => claims.tailOn(element, -deficit), model.arrivals.rate),
  ];
  // The deficit is exponential too, and independent of the time of ruin.
  check(t, equation, new TransformEvolution(DISCOUNT, 1), (u) => discountedRuin(u) * Math.exp(-deficit));
});

/** D f″ with f(0) = 1, by the symmetric interior penalty method. It passes a value and a slope between elements. */
const diffusion = (D) => (operator) => {
  const { mesh, modes, atStart, atEnd } = operator.space;
  const slopeAtEnd = atEnd.map((_, b) => b * (b + 1));
  const start = { value: atStart, slope: slopeAtEnd.map((slope, b) => -slope * atStart[b]) };
  const end = { value: atEnd, slope: slopeAtEnd };
  const widths = mesh.map(({ from, to }) => to - from);
  widths.forEach((width, k) => {
    const { values, start: first, stride } = operator.block(k, k);
    for (let a = 0; a < modes; a++) {
      for (let b = a % 2; b < modes; b += 2) {
        values[first + a * stride + b] -= (D * (2 * a + 1) * 2 * slopeAtEnd[Math.min(a, b)]) / width ** 2;
      }
    }
    for (const [normal, own, other] of [
      [-1, start, end],
      [1, end, start],
    ]) {
      const next = k + normal;
      const share = mesh[next] ? 1 / 2 : 1;
      const penalty = (2 * modes ** 2) / Math.min(width, widths[next] ?? width);
      const lift = (ofValue, ofSlope) =>
        own.value.map((value, a) => (D * (2 * a + 1) * (ofValue * value + (ofSlope * own.slope[a]) / width)) / width);
      operator.addFlux(k, k, lift(-penalty, normal * share), own.value);
      operator.addFlux(k, k, lift((normal * share) / width, 0), own.slope);
      const fromOutside = lift(penalty, -normal * share);
      if (next < 0) for (let a = 0; a < modes; a++) operator.source[a] += fromOutside[a];
      if (!mesh[next]) continue;
      operator.addFlux(k, next, fromOutside, other.value);
      operator.addFlux(k, next, lift((normal * share) / widths[next], 0), other.slope);
    }
  });
};

t.test('a diffusion couples neighbours both ways, and refinement finds its boundary layer', async (t) => {
  for (const D of [0.5, 0.01]) {
    // Two exponentials, which are 1 at 0 and whose mean after a claim is right (Dufresne and Gerber 1991).
    const [slow, fast] = [exponent(D, 0, 1), exponent(D, 1, 1e4)];
    const share = (1 - 1 / (1 - fast)) / (1 / (1 - slow) - 1 / (1 - fast));
    const truth = (u) => share * Math.exp(-slow * u) + (1 - share) * Math.exp(-fast * u);
    check(t, (...parts) => [...ruinEquation(...parts), diffusion(D)], new TransformEvolution(DISCOUNT, 1), truth);
  }
});

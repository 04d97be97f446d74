// Ruin by a horizon for discrete Poisson claims, with interest or premium steps. Along the path u(s) without claims,
//   ψ(u, t + Δ) = exp(-λΔ) ψ(u(Δ), t) + ∫₀^Δ λ exp(-λs) E ψ(u(s) - X, t + Δ - s) ds.
// The nodes lie Δ apart on the path from 0, so the first term needs no interpolation. In the second, ψ is a continuous
// part, held at ψ(0) below 0 and taken by the trapezoidal rule, and a jump of 1 - ψ(0), whose place is known.
import { extrapolated } from './bounds.js';
import { flow, riseTime } from './insurer.js';
import { remembering, sum } from './numerics.js';

/** Nodes × time steps × atoms on the finest grid: about a tenth of a second. */
const WORK = 2e7;

/** The time that the surplus takes to rise from 0 to `x`. */
const timeTo = ({ steps, force }, x) =>
  sum(steps, ({ from, rate }, at) =>
    x > from ? riseTime(rate, force, from, Math.min(x, steps[at + 1]?.from ?? x)) : 0,
  );

/** For the points Δ apart on the path from `start`: where each claim lands, and the share of a step in which it ruins. */
function pathFrom(model, start, count, delta) {
  const { atoms } = model.claims;
  const [landings, ruinous] = [new Float64Array(count * atoms.length), new Float64Array(count)];
  const clearedAt = atoms.map(({ value }) => (timeTo(model, value) - timeTo(model, start)) / delta);
  for (let i = 0; i < count; i++) {
    const surplus = flow(model, start, i * delta);
    atoms.forEach(({ value, weight }, k) => {
      landings[i * atoms.length + k] = timeTo(model, surplus - value) / delta;
      ruinous[i] += weight * Math.min(1, Math.max(0, clearedAt[k] - i));
    });
  }
  return { landings, ruinous };
}

/** ψ at each surplus. A row follows its own path, since interpolating at a kink would cost an order. */
function solve(model, surpluses, horizon, timeSteps) {
  const delta = horizon / timeSteps;
  const weights = Float64Array.from(model.claims.atoms, ({ weight }) => weight);
  const count = Math.ceil(timeTo(model, Math.max(...surpluses)) / delta) + timeSteps + 2;
  const grid = pathFrom(model, 0, count, delta);
  const rows = surpluses.map((u) => ({ ...pathFrom(model, u, timeSteps + 1, delta), ruin: 0, afterClaim: 0 }));
  const [ruin, afterClaim] = [new Float64Array(count), new Float64Array(count)];
  const quiet = Math.exp(-model.claimRate * delta);

  function meanAfterClaim({ landings }, i) {
    let total = 0;
    for (let k = 0; k < weights.length; k++) {
      const landing = landings[i * weights.length + k];
      const node = landing | 0;
      total += weights[k] * (ruin[node] + (landing - node) * (ruin[node + 1] - ruin[node]));
    }
    return total;
  }
  for (let t = 1; t <= timeSteps; t++) {
    // Claims land below the node they come from, so going upwards finds the new values there.
    const before = ruin[0];
    ruin[0] = quiet * ruin[1] + (1 - quiet);
    const jump = 1 - (before + ruin[0]) / 2;
    for (let i = 1; i < count - t; i++) {
      const known = quiet * ruin[i + 1] + (1 - quiet) * (afterClaim[i + 1] / 2 + jump * grid.ruinous[i]);
      // A claim that lands in the cell just below needs the value that is being found.
      for (let rounds = grid.landings[i * weights.length] > i - 1 ? 4 : 1; rounds > 0; rounds--) {
        afterClaim[i] = meanAfterClaim(grid, i);
        ruin[i] = known + ((1 - quiet) * afterClaim[i]) / 2;
      }
    }
    for (const row of rows) {
      const now = meanAfterClaim(row, timeSteps - t);
      row.ruin = quiet * row.ruin + (1 - quiet) * ((now + row.afterClaim) / 2 + jump * row.ruinous[timeSteps - t]);
      row.afterClaim = now;
    }
  }
  return rows.map((row) => row.ruin);
}

export function characteristics(model, { surplus, horizon }, effort = 1) {
  const { claims, claimRate, isPoisson, steps, lumps } = model;
  if (!claims.atoms || !isPoisson || lumps || steps.some(({ rate }) => rate <= 0)) return undefined;
  const top = Math.max(...surplus);
  const coarsestSteps = (time) =>
    Math.ceil(Math.sqrt((WORK * effort) / claims.atoms.length / (timeTo(model, top) / time + 0.5)) / 8);
  // On the coarsest grid a step must seldom hold two claims, and a mean claim must span a cell.
  const fastest = Math.max(claimRate, ...steps.map(({ rate }) => (rate + model.force * top) / claims.mean));
  if (horizon.some((time) => (fastest * time) / coarsestSteps(time) > 0.5)) return undefined;
  // One step more keeps the grids from sharing nodes. A kink beside a shared node would leave the same error in all.
  const levels = remembering((time) =>
    [1, 2, 4, 8].map((parts) => solve(model, surplus, time, parts * coarsestSteps(time) + 1)),
  );
  // Without interest, where a claim lands can move along a kink for the whole horizon, and the error is first-order.
  const roughness = model.force > 0 ? 1 : 3;
  return (row) =>
    extrapolated(
      levels(row.horizon).map((values) => values[surplus.indexOf(row.surplus)]),
      roughness,
    );
}

// Ruin of a random walk on the whole numbers, exactly. A move is `{ size, weight }`, and takes `ticks` of time or one:
//   ψ(n, t) = Σ weight ψ(n + size, t - ticks) over the moves with ticks ≤ t,   ψ = 1 below 0.
import { around, between } from './bounds.js';
import { commonSpan, inSpans, wholeSpans } from './lattice.js';
import { bisect, poissonWeights, sum } from './numerics.js';

/** Products in one recursion: a few tenths of a second at most. */
const WORK = 1e8;

/** ψ(n, t) as `[t][n]`. */
function ruinByTime(moves, top, time) {
  const longestRise = Math.max(0, ...moves.map(({ size, ticks = 1 }) => size / ticks));
  const reach = (t) => top + Math.ceil(longestRise) * (time - t);
  if (reach(0) * time * (moves.length + 10) > WORK) return undefined;
  const ruin = [];
  for (let t = 0; t <= time; t++) {
    const now = new Float64Array(reach(t) + 1);
    for (const { size, weight, ticks = 1 } of moves) {
      const later = ruin[t - ticks];
      if (later) for (let n = 0; n < now.length; n++) now[n] += weight * (n + size < 0 ? 1 : later[n + size]);
    }
    ruin.push(now);
  }
  return ruin;
}

/** ψ(n) for ever. The walk is stopped far above `top`, from where Lundberg's inequality bounds what is left out. */
function ruinForEver(moves, top) {
  const [fall, rise] = [-1, 1].map((sign) => Math.max(...moves.map(({ size }) => sign * size)));
  if (fall <= 0) return () => around(0);
  if (sum(moves, ({ size, weight }) => size * weight) < 1e-9) return () => around(1);
  const exponent = bisect((r) => sum(moves, ({ size, weight }) => weight * Math.expm1(-r * size)) > 0, 0, 50);
  const count = top + fall + Math.ceil(30 / exponent);
  if (count * (fall + 10) * (rise + 10) > WORK) return undefined;
  // Gaussian elimination from 0 upwards leaves ψ(n) = ruin[n] + Σ up[n][k] ψ(n + 1 + k).
  const [ruin, up] = [new Float64Array(count + rise), []];
  for (let n = 0; n < count; n++) {
    const row = new Float64Array(fall + 1 + rise);
    for (const { size, weight } of moves) row[fall + size] += weight;
    for (let at = 0, m = n - fall; m < n; at++, m++) {
      ruin[n] += row[at] * (m < 0 ? 1 : ruin[m]);
      if (m >= 0) for (let k = 0; k < rise; k++) row[at + 1 + k] += row[at] * up[m][k];
    }
    const leaves = 1 - row[fall];
    ruin[n] /= leaves;
    up.push(row.slice(fall + 1).map((weight) => weight / leaves));
  }
  for (let n = count - 1; n >= 0; n--) ruin[n] += sum(up[n], (weight, k) => weight * ruin[n + 1 + k]);
  return (n) => between(ruin[n], ruin[n] + Math.exp(-exponent * count));
}

/** `ticksBy(row)` gives the chance of each number of ticks by the row's horizon. Without `maxTicks` it is for ever. */
function walk(moves, span, surplus, maxTicks, ticksBy) {
  const top = wholeSpans(Math.max(...surplus), span);
  if (maxTicks === undefined) {
    const ruin = ruinForEver(moves, top);
    return ruin && ((row) => ruin(wholeSpans(row.surplus, span)));
  }
  const ruin = ruinByTime(moves, top, maxTicks);
  const mix = (row) => sum(ticksBy(row), (weight, t) => weight * ruin[t][wholeSpans(row.surplus, span)]);
  return ruin && ((row) => around(mix(row), 1e-29));
}

const exactly = (ticks) => Array.from({ length: ticks + 1 }, (_, t) => Number(t === ticks));

/** Each income less each claim, in whole spans. */
function differences(incomes, claims) {
  const span = commonSpan([...incomes, ...claims].map(({ value }) => value));
  const moves = inSpans(incomes, span).flatMap((income, at) =>
    inSpans(claims, span).map(({ size, weight }) => ({
      size: income.size - size,
      weight: income.weight * weight,
      ticks: incomes[at].ticks,
    })),
  );
  return { moves, span };
}

/** Discrete claims after discrete waits, with a constant premium. A claim at the horizon itself counts. */
export function latticeWaits({ claims, waits, premiumRate }, { surplus, horizon }) {
  if (!claims.atoms || !waits.atoms || !(premiumRate >= 0) || waits.atoms[0].value === 0) return undefined;
  const tick = commonSpan(waits.breakpoints);
  const incomes = waits.atoms.map(({ value, weight }) => ({
    value: premiumRate * value,
    weight,
    ticks: Math.round(value / tick),
  }));
  const { moves, span } = differences(incomes, claims.atoms);
  const maxTicks = horizon && wholeSpans(Math.max(...horizon), tick);
  return walk(moves, span, surplus, maxTicks, (row) => exactly(wholeSpans(row.horizon, tick)));
}

/** Discrete Poisson claims against discrete Poisson premiums: one move at each event of either kind (uniformisation). */
export function latticeLumps({ claims, claimRate, isPoisson, lumps, steps, force }, { surplus, horizon }) {
  if (!claims.atoms || !isPoisson || !lumps?.size.atoms || force !== 0 || steps[0].rate !== 0) return undefined;
  const span = commonSpan([...claims.breakpoints, ...lumps.size.breakpoints]);
  const eventRate = claimRate + lumps.rate;
  const movesOf = ({ atoms }, sign, rate) =>
    inSpans(atoms, span).map(({ size, weight }) => ({ size: sign * size, weight: (weight * rate) / eventRate }));
  const moves = [...movesOf(claims, -1, claimRate), ...movesOf(lumps.size, 1, lumps.rate)];
  const maxTicks = horizon && poissonWeights(eventRate * Math.max(...horizon)).length;
  return walk(moves, span, surplus, maxTicks, (row) => poissonWeights(eventRate * row.horizon));
}

/** Discrete claims and premiums in each period, without interest. */
export function latticePeriods({ claims, premium, rates }, { surplus, periods }) {
  if (!claims.atoms || !premium.atoms || rates.some((rate) => rate !== 0)) return undefined;
  const { moves, span } = differences(premium.atoms, claims.atoms);
  return walk(moves, span, surplus, periods && Math.max(...periods), (row) => exactly(row.periods));
}

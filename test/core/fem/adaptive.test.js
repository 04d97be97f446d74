import t from 'tap';
import { WorkBudget } from '#core/context';
import { markLargest, solveAdaptively } from '#core/fem/adaptive';
import { hasFoundSize, totalError } from '#core/fem/error-budget';
import { extended, gradedMesh, refined } from '#core/fem/mesh';
import { byVolterraEquation } from '#core/methods/volterra/method';
import { resolveRiskModel } from '#core/model/resolve';

const NO_ERRORS = { discretisation: 0, timeStepping: 0, truncation: 0, rounding: 0, oscillation: 0 };

/** Refines a level whose errors are given, at 100 units of work a solution, and gives the last level that was read. */
function lastLevel(errorsAt, { tolerance = 1e-4, limit = Infinity, ...options } = {}) {
  const method = {
    tolerance,
    solve(level, work) {
      if (work.remaining < 100) return undefined;
      work.spend(100);
      return level;
    },
    estimate: (level) => [{ level, value: 1, allowed: tolerance, errors: { ...NO_ERRORS, ...errorsAt(level) } }],
    refine: (level) => level + 1,
    ...options,
  };
  return solveAdaptively(method, 0, new WorkBudget(limit))?.[0].level;
}

t.test('refinement stops at the goal, on stalls and at the budget', async (t) => {
  const falling = (level) => ({ discretisation: 0.5 * 0.1 ** level });
  t.equal(lastLevel(falling), 4);
  t.equal(lastLevel(falling, { limit: 250 }), 1);
  t.equal(lastLevel(falling, { limit: 50 }), undefined);
  t.equal(lastLevel(falling, { limit: 1000, workRatio: () => 10 }), 0);
  t.equal(
    lastLevel(() => ({ discretisation: 1e-10 }), { tolerance: 1e-12 }),
    3,
    'near rounding',
  );
  t.equal(
    lastLevel(() => ({ discretisation: 0.01 }), { maxStalls: 5 }),
    5,
  );
});

t.test('it does not chase an error that no mesh lowers', async (t) => {
  const withOscillation = (canResolveOscillation) => (level) => ({
    discretisation: 0.5 * 0.1 ** level,
    oscillation: level < 7 ? 0.03 : 0,
    canResolveOscillation,
  });
  t.equal(lastLevel(withOscillation(false)), 2);
  t.equal(lastLevel(withOscillation(true)), 7);
});

t.test('every cause counts in the error, and one that is no number makes it infinite', async (t) => {
  const errors = { discretisation: 1, timeStepping: 2, truncation: 4, rounding: 8, oscillation: 16 };
  t.equal(totalError({ value: 1, errors }, 1e-4), 31);
  t.equal(totalError({ value: 1, errors: { ...errors, truncation: Number.NaN } }, 1e-4), Infinity);
  const found = [
    [0.1, 0.01],
    [0.1, 0.05],
    [3, 0.1],
    [-1e-320, 1e-310],
  ].map((pair) => hasFoundSize(...pair));
  t.same(found, [true, false, false, true]);
});

t.test('two solutions that agree by luck do not make an interval false', async (t) => {
  // The two marches are both off by 2e-8 here, and differ by an eighth of that.
  const [loading, surplus] = [0.234, [0.734, 22.4]];
  const model = resolveRiskModel({
    claims: { type: 'erlang', shape: 2, rate: 2 },
    arrivals: { type: 'poisson', rate: 1 },
    premium: { type: 'loading', loading },
  });
  // Lundberg's equation is c r² - (4c - 1) r + 4 (c - 1) = 0, and ψ(0) and ψ′(0) fix the two coefficients.
  const c = 1 + loading;
  const [slow, fast] = [-1, 1].map((sign) => (4 * c - 1 + sign * Math.sqrt(8 * c + 1)) / (2 * c));
  const ofSlow = (fast / c - (1 - 1 / c) / c) / (fast - slow);
  byVolterraEquation(model, surplus, 1e-3, new WorkBudget(1e9)).forEach(({ interval }, i) => {
    const truth = ofSlow * Math.exp(-slow * surplus[i]) + (1 / c - ofSlow) * Math.exp(-fast * surplus[i]);
    t.ok(interval.lower <= truth && truth <= interval.upper && interval.upper < 1.001 * truth);
  });
});

t.test('bulk marking leaves the small indicators', async (t) => {
  t.same(markLargest(Float64Array.of(0.1, 5, 0.2, 0.9), 1, 6.2), [3, 1]);
});

t.test('a mesh has its steps and strong breakpoints as edges, and keeps what it does not split', async (t) => {
  const breakpoints = [
    { at: 2.5, strength: 0.5 },
    { at: 40, strength: 0.01 },
  ];
  const edgesOf = (mesh) => [0, ...mesh.map(({ to }) => to)];
  const mesh = gradedMesh({ steps: [0, 1e3], finest: 1, end: 1e6, breakpoints });
  t.ok([2.5, 1e3, 1001].every((edge) => edgesOf(mesh).includes(edge)));
  t.ok(mesh.length < 35 && mesh.at(-1).to >= 1e6);

  const marked = mesh.find(({ from, to }) => from < 40 && to > 40);
  const split = refined(mesh, breakpoints, (element) => (element === marked ? { pieces: 2 } : undefined));
  const next = extended(split, 1e8, (from) => from);
  t.ok(edgesOf(next).includes(40) && next.at(-1).to >= 1e8);
  t.same(
    mesh.filter((element) => !next.includes(element)),
    [marked],
  );
  t.ok(next.every(({ from, to }, k) => to > from && from === edgesOf(next)[k]));

  const beyondRounding = gradedMesh({ steps: [0, 1e40], finest: 1, end: 1e41, breakpoints });
  t.ok(beyondRounding.length < 150 && beyondRounding.every(({ from, to }) => to > from));
});

import fc from 'fast-check';
import t from 'tap';
import { solvedVerdict } from '#core/pricing/verdict';
import { deterministic, search, shapes, simulated } from './curves.js';

const between = (min, max) => fc.integer({ min: 0, max: 9973 }).map((step) => min + ((max - min) * step) / 9973);
const powerOfTen = (min, max) => between(min, max).map((power) => 10 ** power);
const problem = fc.record({
  curve: fc
    .tuple(fc.constantFrom(...Object.keys(shapes)), between(0.01, 1), between(0.1, 3))
    .map(([name, top, power]) => ({ name, top, power, ...shapes[name](top, power) })),
  target: fc.oneof(
    powerOfTen(-12.1, -0.1),
    powerOfTen(-4.1, -1).map((gap) => 1 - gap),
  ),
  start: powerOfTen(-10, 10),
  comesAsCurve: fc.boolean(),
});
const covers = ({ lower, upper }, x) => lower <= x * (1 + 1e-11) && x * (1 - 1e-11) <= upper;
const everyProblem = (t, check) =>
  t.doesNotThrow(() => fc.assert(fc.property(problem, powerOfTen(-8, -1), check), { seed: 1, numRuns: 1000 }));

t.test('any falling curve is solved in a true interval, from any start, in few calls', async (t) => {
  everyProblem(t, ({ curve, target, ...rest }, tolerance) => {
    const { solutions, calls } = search(curve, deterministic(), [target], { ...rest, tolerance });
    const [{ interval, converged }] = solutions;
    const truth = curve.inverse(target);
    const isNarrow = interval.upper - interval.lower <= 2.3 * tolerance * Math.max(truth, interval.lower ? 0 : 1);
    return converged && covers(interval, truth) && isNarrow && calls <= (rest.comesAsCurve ? 20 : 70);
  });
});

t.test('a method that falls short of the tolerance still gives a true interval, and no false claim', async (t) => {
  everyProblem(t, ({ curve, target, ...rest }) => {
    const [{ x, interval, converged, atJump }] = search(curve, deterministic(3e-3), [target], rest).solutions;
    return covers(interval, curve.inverse(target)) && (!converged || x === 0 || atJump);
  });
});

t.test('simulated intervals cover at least 95%, whether or not the errors are common', async (t) => {
  const problems = fc.sample(problem, { seed: 2, numRuns: 2000 });
  for (const isCommon of [true, false]) {
    const misses = problems.filter(({ curve, target, start }, seed) => {
      const [{ interval }] = search(curve, simulated(seed, isCommon), [target], { start }).solutions;
      return !covers(interval, curve.inverse(target));
    });
    t.ok(misses.length <= 0.05 * problems.length, `${misses.length} misses`);
  }
});

t.test('many targets share their calls', async (t) => {
  const curve = shapes.pareto(0.9, 1.5);
  const targets = Array.from({ length: 500 }, (_, i) => 0.8 * 0.97 ** i);
  const { solutions, calls } = search(curve, deterministic(), targets);
  t.ok(solutions.every(({ interval, converged }, i) => converged && covers(interval, curve.inverse(targets[i]))));
  t.ok(calls < 25, `${calls} calls`);
});

t.test('a curve that levels off above the target is out of reach', async (t) => {
  const [solution] = search({ at: (x) => 0.3 + 0.5 * Math.exp(-x) }, deterministic(), [0.2]).solutions;
  t.same([solution.x, solution.interval, solution.converged], [undefined, undefined, true]);
  t.ok(Math.abs(solution.estimate.probability - 0.3) < 0.03);
});

t.test('a value that rests on a disputed probability is not converged, and says why', async (t) => {
  const verdict = (curve, target, isDisputed) => {
    const exact = deterministic();
    const method = (p, tolerance) => ({ ...exact(p, tolerance), isDisputed: isDisputed(p) });
    const { solutions } = search(curve, method, [target]);
    const met = [{ code: 'methods-disagree', message: '' }];
    const { converged, warnings } = solvedVerdict(solutions, { name: 'capital', remedy: '' }, met);
    return [converged, warnings.some(({ code }) => code === 'methods-disagree')];
  };
  const smooth = { at: (x) => 0.5 * Math.exp(-x) };
  const cases = [
    ['at the answer', smooth, 0.01, (p) => p < 0.02],
    ['only at the lower end of its interval', shapes.stairs(0.5, 1), 0.01, (p) => p > 0.01],
    ['at an answer of 0', smooth, 0.6, () => true],
    ['at a jump', shapes.stairs(0.5, 1), 0.01, (p) => p < 0.01],
    ['out of reach', { at: () => 0.5 }, 0.01, () => true],
  ];
  for (const [name, ...problem] of cases) t.same(verdict(...problem), [false, true], name);
  const farOff = (p) => p > 0.1;
  t.same(verdict(smooth, 0.01, farOff), [true, false], 'a value that was only tried');
});

import fc from 'fast-check';
import t from 'tap';
import { WorkBudget } from '#core/context';
import { PathRecorder } from '#core/paths/recorder';
import { drawGivenRuin } from '#core/paths/resample';

t.test('a thinned path keeps its ends, its order and its extremes', async (t) => {
  const levels = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 2, maxLength: 600, size: 'max' });
  const holds = fc.property(levels, fc.integer({ min: 10, max: 100 }), (surplus, maxPoints) => {
    const recorder = new PathRecorder(maxPoints);
    for (const [time, level] of surplus.entries()) recorder.add(time, level, 0, 0);
    const path = recorder.finish(true);
    return (
      path.time.length <= maxPoints &&
      path.thinned === surplus.length > maxPoints &&
      path.time.every(
        (time, i) => path.surplus[i] === surplus[time] && (i === 0 ? time === 0 : time > path.time[i - 1]),
      ) &&
      path.time.at(-2) === surplus.length - 2 &&
      path.ruinTime === surplus.length - 1 &&
      Math.min(...path.surplus) === Math.min(...surplus) &&
      Math.max(...path.surplus) === Math.max(...surplus)
    );
  });
  t.doesNotThrow(() => fc.assert(holds, { seed: 1 }));
});

t.test('resampling follows the weights, however small', async (t) => {
  // A uniform weighted by its own value has the density 2x, with mean 2/3 and standard deviation 0.236.
  const candidate = (random) => ({ logWeight: Math.log(random.uniform()) - 2000, work: 1 });
  const { randoms, label } = drawGivenRuin(candidate, { count: 1000, seed: 1 }, new WorkBudget(1e9));
  const mean = randoms.reduce((sum, random) => sum + random.uniform(), 0) / 1000;
  t.ok(Math.abs(mean - 2 / 3) < 0.03);
  t.equal(label.conditioning, 'resampled');
});

t.test('says so when no ruined path is found', async (t) => {
  const never = () => ({ logWeight: -Infinity, work: 1e5 });
  t.throws(() => drawGivenRuin(never, { count: 1, seed: 1 }, new WorkBudget(1e7)), { pointer: '/givenRuin' });
});

import t from 'tap';
import { accumulationTime, annuity, Flow } from '#core/model/flow';

const steps = [
  { from: 0, rate: 2 },
  { from: 4, rate: 1 },
];

t.test('the surplus crosses a step at the right time, and can be traced back', async (t) => {
  t.equal(new Flow(steps, 0).advance(0, 5), 7);
  const flow = new Flow(steps, 0.1);
  const atStep = 10 * Math.log(2.4 / 2.1);
  const expected = 14 * Math.exp(0.1 * (5 - atStep)) - 10;
  t.ok(Math.abs(flow.advance(1, 5) - expected) < 1e-13);
  t.ok(Math.abs(flow.retreat(expected, 5) - 1) < 1e-13);
});

t.test('annuities tend to those without interest', async (t) => {
  for (const force of [0, 1e-300, 1e-15]) {
    t.ok(Math.abs(annuity(force, 3) - 3) < 1e-14);
    t.ok(Math.abs(accumulationTime(force, 3) - 3) < 1e-14);
  }
  t.ok(Math.abs(accumulationTime(0.1, annuity(0.1, 3) * Math.exp(0.3)) - 3) < 1e-14);
});

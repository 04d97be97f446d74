import t from 'tap';
import { runCascade } from '#core/cascade';
import { localContext } from '#core/context';
import { certainty, estimateWithin, unknownProbability, verdict } from '#core/estimate';
import { enforceOrder, linesBy } from '#core/monotone';

const within = (value, error, method, kind = 'estimate') => estimateWithin(value, error, kind, method);
const stage = (found, extra = {}) => ({ solve: (points) => ({ estimates: points.map(found), ...extra }) });
const simulation =
  (value, error, warnings = []) =>
  (points) => ({ estimates: points.map(() => within(value, error, 'paths', 'confidence')), warnings });
const run = (cascade, options = {}, points = [0]) => runCascade(cascade, points, options, localContext());
const methods = ({ estimates }) => estimates.map(({ method }) => method);

t.test('a stage gets only the points that are still open, and the narrower answer is kept', async (t) => {
  const seen = [];
  const first = stage(
    (point) => [within(0.1, 1e-6, 'a'), within(0.1, 1e-3, 'a'), undefined, within(0.1, 1e-4, 'a')][point],
  );
  const second = stage((point) => seen.push(point) && within(0.1, 5e-4, 'b'));
  t.same(methods(run({ stages: [first, second] }, {}, [0, 1, 2, 3])), ['a', 'b', 'b', 'a']);
  t.same(seen, [1, 2, 3]);
});

t.test('methods that disagree give their hull, unconverged at any tolerance, with a warning', async (t) => {
  const stages = [
    stage(() => within(0.1, 2e-5, 'a')),
    stage(() => within(0.10003, 1e-7, 'b')),
    stage(() => within(0.1, 1e-9, 'c')),
  ];
  const { estimates, warnings } = run({ stages });
  t.same(estimates[0].interval, { kind: 'estimate', lower: 0.1 - 2e-5, upper: 0.10003 + 1e-7 });
  t.match(estimates[0], { probability: 0.10003, method: 'a+b+c' });
  t.equal(verdict(estimates, 0.5).converged, false);
  t.match(warnings, [{ code: 'methods-disagree' }]);
});

t.test('simulation disagrees only beyond chance', async (t) => {
  const stages = [stage(() => within(0.1, 0.01, 'a'))];
  const unlucky = run({ stages, simulate: simulation(0.112, 0.001) });
  t.same([methods(unlucky), unlucky.warnings], [['paths'], []]);
  const wrong = run({ stages, simulate: simulation(0.12, 0.001) });
  t.match(wrong, {
    estimates: [{ interval: { lower: 0.1 - 0.01, upper: 0.121 } }],
    warnings: [{ code: 'methods-disagree' }],
  });
});

t.test('every warning is kept, once', async (t) => {
  const [a, b] = ['a', 'b'].map((code) => ({ code, message: code }));
  const failing = stage(() => undefined, { warnings: [a] });
  t.same(run({ stages: [failing, { ...failing }], simulate: simulation(0.1, 0.001, [b]) }).warnings, [a, b]);
});

t.test('`method` and the policy decide what is simulated', async (t) => {
  const argument = {
    ...stage((point) => [certainty(0), within(0.2, 1e-9, 'formula', 'exact')][point]),
    isArgument: true,
  };
  const cascade = { stages: [argument, stage(() => within(0.2, 2e-4, 'solver'))], simulate: simulation(0.2, 0.001) };
  const by = (method, extra) => methods(run({ ...cascade, ...extra }, { method }, [0, 1, 2]));
  t.same(by('auto'), ['closed-form', 'formula', 'solver']);
  t.same(by('auto', { prefersConverged: true }), ['closed-form', 'formula', 'paths']);
  t.same(by('numerical', { prefersConverged: true }), ['closed-form', 'formula', 'solver']);
  t.same(by('simulation'), ['closed-form', 'paths', 'paths']);
});

t.test('rises go, an unresolved row takes limits from its neighbours, and no other interval moves', async (t) => {
  const estimates = [
    within(0.3, 1e-3, 'a', 'bound'),
    within(0.3001, 1e-2, 'a'),
    unknownProbability(),
    within(0.4, 0.01, 'paths', 'confidence'),
    within(0.1, 1e-3, 'a'),
  ];
  const before = [...estimates];
  enforceOrder(
    estimates,
    linesBy(
      [0, 1, 2, 3, 4],
      () => 0,
      (surplus) => surplus,
    ),
  );
  t.same(estimates[1], { ...before[1], probability: 0.3 });
  t.same(estimates[2].interval, { kind: 'estimate', lower: 0.099, upper: 0.3101 });
  for (const row of [0, 3, 4]) t.equal(estimates[row], before[row]);
});

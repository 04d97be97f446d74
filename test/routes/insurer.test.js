import t from 'tap';
import { CORE_OPERATIONS } from '#jobs/operation-table';
import {
  excess,
  exponential,
  insurer,
  line,
  loaded,
  mixed,
  poisson,
  programme,
  quota,
  tower,
} from '../core/insurer/support.js';
import { startApp } from '../support/service.js';

const api = await startApp(t, { operationsModule: CORE_OPERATIONS, workers: 1 });
const model = insurer(exponential());
const motor = line('motor', exponential(), poisson(), loaded(0.2));
const withFire = (fields) => ({ portfolio: { lines: [motor, { ...motor, name: 'fire', ...fields }] } });
const under = (reinsurance) => ({ model: { ...model, reinsurance } });
const FIRE = '/portfolio/lines/1';

async function refuses(t, route, cases) {
  for (const [body, status, pointer, message] of cases) {
    const response = await api.post(`/v1/${route}`, { surplus: [1], ...body });
    t.equal(response.status, status, pointer);
    t.match(response.json.errors.find((error) => error.pointer === pointer)?.message, message);
  }
}

t.test('a refusal names the line and the field', async (t) => {
  const layers = [
    { retention: 5, loading: 0 },
    { retention: 2, limit: 5, loading: 0 },
  ];
  const many = Array.from({ length: 51 }, (_, i) => ({ ...motor, name: `${i}` }));
  await refuses(t, 'ruin/ultimate', [
    [{}, 400, '/model', /`model` is missing.*`portfolio`/],
    [{ modle: model }, 400, '/modle', /Did you mean `model`\? Missing here: `model`/],
    [{ model, ...withFire() }, 400, '/portfolio', /not both/],
    [under(excess(2)), 400, '/model/reinsurance/loading', /`loading` is missing.*`premium`/],
    [under(quota(0.5, { loading: 0, commission: 0 })), 400, '/model/reinsurance/commission', /not both/],
    [under(programme(programme())), 400, '/model/reinsurance/treaties/0/type', /cannot hold another/],
    [
      withFire({ reinsurance: excess(2, { loading: 0, premium: 1 }) }),
      400,
      `${FIRE}/reinsurance/premium`,
      /"fire".*both/,
    ],
    [withFire({ expenseRatio: 25 }), 400, `${FIRE}/expenseRatio`, /"fire".*below 1/],
    [withFire({ arrivals: { type: 'renewal' } }), 400, `${FIRE}/arrivals/type`, /"fire".*a `model` can/],
    [{ portfolio: { lines: many } }, 400, '/portfolio/lines', /at most 50/],
    [withFire({ name: 'motor' }), 422, `${FIRE}/name`, /"motor" is repeated/],
    [withFire({ arrivals: mixed(1, 20) }), 422, `${FIRE}/arrivals/cv`, /"fire".*to 10/],
    [withFire({ reinsurance: tower(...layers) }), 422, `${FIRE}/reinsurance/layers/0/retention`, /"fire".*overlap/],
    [withFire({ expenseRatio: 0.5, reinsurance: excess(2, { premium: 1 }) }), 422, `${FIRE}/reinsurance`, /uses up/],
  ]);
});

t.test('the retention routes say what they cannot solve for', async (t) => {
  await refuses(t, 'retention/ultimate', [
    [under(tower()), 400, '/model/reinsurance/type', /single treaty/],
    [under({ type: 'excess-of-loss', premium: 1 }), 400, '/model/reinsurance/premium', /one retention only/],
    [withFire(), 400, '/portfolio', /one line of business/],
  ]);
});

t.test('layers that meet at a decimal amount do not overlap', async (t) => {
  const layers = [
    { retention: 0.1, limit: 0.2, loading: 0 },
    { retention: 0.3, loading: 0 },
  ];
  const { json } = await api.post('/v1/ruin/ultimate', { ...under(tower(...layers)), surplus: [1] });
  t.ok(Math.abs(json.summary.meanClaim + Math.expm1(-0.1)) < 1e-15);
});

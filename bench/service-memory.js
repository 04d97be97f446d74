// Resident memory over 100,000 different requests. Usage: node bench/service-memory.js [requests]
import autocannon from 'autocannon';
import { closedForm, report, residentMegabytes, serve, settled } from './service.js';

const STAGES = 10;
const total = Number(process.argv[2] ?? 100_000);

const api = await settled(await serve());
let sent = 0;
const setupRequest = (request) => ({ ...request, body: JSON.stringify(closedForm(sent++ / 1000)) });
const requests = [
  { method: 'POST', path: '/v1/ruin/ultimate', headers: { 'content-type': 'application/json' }, setupRequest },
];

const megabytes = [residentMegabytes(api)];
const start = performance.now();
for (let stage = 0; stage < STAGES; stage++) {
  const { non2xx, errors } = await autocannon({
    url: api.url,
    connections: 16,
    amount: total / STAGES,
    requests,
    sampleInt: 100,
  });
  if (non2xx + errors > 0) throw new Error('Some requests failed');
  megabytes.push(residentMegabytes(api));
}
const computed = await api.metric('lundberg_answers_total{source="computed"}');
report(
  `${computed} different requests, ${((1000 * total) / (performance.now() - start)).toFixed(0)} a second`,
  computed >= total,
);
report(`MB at the start and after each tenth: ${megabytes.map(Math.round).join(' ')}`);
report(`peak ${Math.max(...megabytes).toFixed(0)} MB (target 500)`, Math.max(...megabytes) < 500);
const growth = megabytes[STAGES] / megabytes[STAGES / 2] - 1;
report(`growth over the second half ${(100 * growth).toFixed(1)}% (target 5%)`, growth < 0.05);
await api.stop();

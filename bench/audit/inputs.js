// Drives every operation with input made from its schema, valid and nearly valid. What has the wrong shape goes over
// HTTP and must get a 400 that names a field. The rest must get a sound answer or a refusal, and soon.
// Usage: npm run audit:inputs -- [--from 0] [--count 4000] [--only ruin/ultimate] [--show SEED]
import { parseArgs } from 'node:util';
import { operations } from '#core/operations';
import { buildApp } from '#routes/app';
import { answerChecker, jsonSchemaOf, routesOf } from '../../test/support/answers.js';
import { temporaryFolder } from '../../test/support/service.js';
import { generator } from './generate.js';
import { inProcesses } from './processes.js';
import { drawing } from './random-models.js';

const SLOW_MILLISECONDS = 3000;

const text = (value) => ({ type: 'string', default: value });
const { values: options } = parseArgs({
  options: { from: text('0'), count: text('4000'), only: text(''), show: { type: 'string' } },
});

const app = await buildApp({ dataDir: temporaryFolder(), logLevel: 'silent', workers: 1, warmUp: false });
const document = (await app.inject('/openapi.json')).json();
const flawsOf = answerChecker(document);
const routes = new Map(routesOf(document).map((route) => [route.path, route]));

function input(seed) {
  const [draw, { name, examples }] = [drawing(seed), operations[seed % operations.length]];
  const route = routes.get(`/v1/${name}`);
  const { schema } = route.requestBody.content['application/json'];
  const make = generator(document.components.schemas, draw);
  const { value } = draw.pick(Object.values(examples));
  const made = draw.chance(0.15) ? make.valid(schema) : make.varied(value, schema, draw.whole(1, 4));
  const request = JSON.parse(JSON.stringify(draw.chance(0.2) ? make.broken(made, schema) : made));
  return {
    seed,
    operation: name,
    request,
    isValid: flawsOf(schema, request).length === 0,
    answerSchema: jsonSchemaOf(route, 200),
  };
}

async function audit(inputs) {
  const counts = { 'wrong shape': 0, refused: 0, answered: 0, faults: 0 };
  const fault = ({ seed, operation }, what) => {
    counts.faults++;
    console.log(`FAULT ${seed} ${operation} ${what}`);
  };
  for (const each of inputs.filter(({ isValid }) => !isValid)) {
    const response = await app.inject({ method: 'POST', url: `/v1/${each.operation}`, payload: each.request });
    if (response.statusCode === 400 && response.json().errors[0].pointer) counts['wrong shape']++;
    else fault(each, `${response.statusCode} ${response.body.slice(0, 200)}`);
  }
  await inProcesses(
    new URL('try-input.js', import.meta.url),
    inputs.filter(({ isValid }) => isValid),
    (result, each) => {
      const [flaw] = result.answer ? flawsOf(each.answerSchema, { ...result.answer, engineVersion: '' }) : [];
      if (result.hung || result.milliseconds > SLOW_MILLISECONDS)
        fault(each, `took ${result.milliseconds?.toFixed(0) ?? 'too many'} ms`);
      else if (result.fault || flaw) fault(each, result.fault ?? `${flaw.instancePath} ${flaw.message}`);
      else if (/NaN|undefined/.test(result.refusal ?? '')) fault(each, result.refusal);
      else counts[result.answer ? 'answered' : 'refused']++;
    },
  );
  console.log(counts);
  process.exitCode = counts.faults > 0 ? 1 : 0;
}

if (options.show) {
  const { operation, request } = input(Number(options.show));
  console.log(JSON.stringify({ operation, request }));
} else {
  const inputs = Array.from({ length: Number(options.count) }, (_, index) => input(Number(options.from) + index));
  await audit(inputs.filter(({ operation }) => operation.includes(options.only)));
}
await app.close();

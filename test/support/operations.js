// A table of operations that spin, crash and split into chunks, to test the service apart from the numerics.
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { threadId } from 'node:worker_threads';
import { Type } from '@sinclair/typebox';
import { ModelError } from '#core/model-error';
import { answerFields } from '#schemas/answer';
import { object, oneOfStrings, ref } from '#schemas/named';
import { optionFields, surplusList } from '#schemas/options';
import { RiskModelSpec } from '#schemas/risk-model';

const optional = (type, description, options) => Type.Optional(Type[type]({ description, ...options }));

function operation(name, fields, example, run, extras) {
  const id = `Test${name[0].toUpperCase()}${name.slice(1)}`;
  return {
    name: `test/${name}`,
    summary: `Test: ${name}`,
    description: 'Only for tests.',
    request: object(`${id}Request`, 'A request.', { ...fields, tag: optional('String', 'Makes the request unique.') }),
    answer: object(`${id}Answer`, 'An answer.', {
      results: Type.Array(Type.Unknown(), { description: 'Rows.' }),
      ...answerFields,
    }),
    examples: { plain: { summary: 'Harmless.', value: example } },
    run: (request, context) => ({ results: run(request, context), converged: true, warnings: [] }),
    ...extras,
  };
}

function spinFor(milliseconds, step = () => {}) {
  const start = performance.now();
  for (let spent = 0; spent < milliseconds; spent = performance.now() - start) step(spent / milliseconds);
}

export const MODEL = {
  claims: { type: 'exponential', rate: 1 },
  arrivals: { type: 'poisson', rate: 1 },
  premium: { type: 'loading', loading: 0.2 },
};

const echo = operation(
  'echo',
  { model: ref(RiskModelSpec, 'The insurer.'), surplus: surplusList, ...optionFields },
  { model: MODEL, surplus: [1] },
  ({ model, surplus, tag, ...options }, { work }) => {
    if (model.claims.rate === 13) throw new ModelError('/model/claims/rate', 'An unlucky rate.');
    return surplus.map((u) => ({
      surplus: u,
      probability: Math.exp(-u),
      interval: { kind: 'exact', lower: 0, upper: 1 },
      approximations: [{ name: 'twice', value: 2 * Math.exp(-u) }],
      claims: model.claims.values?.length,
      options: Object.keys(options).join(),
      workLimit: work.limit,
      tag,
    }));
  },
);

const spin = operation(
  'spin',
  {
    milliseconds: Type.Number({ description: 'How long.' }),
    deaf: optional('Boolean', 'Never touches the context, so cannot be asked to stop.'),
    until: optional('String', 'Stops early once this file exists.'),
    trace: optional('String', 'A file that gets a line for each run.'),
    padding: optional('Integer', 'Bytes to add to the answer.'),
  },
  { milliseconds: 0 },
  ({ milliseconds, deaf, until, trace, tag, padding }, context) => {
    if (trace) appendFileSync(trace, 'run\n');
    const start = performance.now();
    const idle = new Int32Array(new SharedArrayBuffer(4));
    while (performance.now() < start + milliseconds && !(until && existsSync(until))) {
      // Asleep rather than busy, to leave the cores to other tests.
      Atomics.wait(idle, 0, 0, 2);
      const fraction = (performance.now() - start) / milliseconds;
      if (!deaf) context.report({ fraction, estimate: { probability: 0.5, lower: 0.25, upper: 0.75 } });
    }
    return [{ tag, padding: padding && '-'.repeat(padding) }];
  },
);

const FAULTS = {
  none: () => 1,
  nan: () => Number.NaN,
  infinity: () => Number.POSITIVE_INFINITY,
  throw: () => {
    throw new TypeError('A secret detail');
  },
  crash: () => process.exit(1),
  hoard: () => Array.from({ length: 1e4 }, () => new Array(1e4).fill(0.5)).length,
};

const fail = operation(
  'fail',
  {
    how: oneOfStrings(Object.keys(FAULTS), { description: 'The fault.' }),
    once: optional('String', 'Fails only if this file is missing, and makes it.'),
  },
  { how: 'none' },
  ({ how, once }) => {
    if (once && existsSync(once)) return [{ value: 1 }];
    if (once) writeFileSync(once, '');
    return [{ value: FAULTS[how]() }];
  },
);

const sines = {
  name: 'sines',
  prepare:
    ({ terms, chunkMs = 0, helper, owner, failFrom }) =>
    (chunk) => {
      if (threadId !== owner && helper === 'dies') process.exit(1);
      if (threadId !== owner && helper === 'hangs') spinFor(1500);
      if (chunk >= failFrom) throw new ModelError('/failFrom', `Chunk ${chunk} failed.`);
      spinFor(chunkMs);
      let sum = 0;
      for (let term = 0; term < terms; term++) sum += Math.sin(chunk + term);
      return Float64Array.of(sum, threadId);
    },
};

const chunks = operation(
  'chunks',
  {
    rounds: Type.Integer({ description: 'Rounds.' }),
    count: Type.Integer({ description: 'Chunks in a round.' }),
    terms: optional('Integer', 'Work in a chunk.', { default: 100 }),
    chunkMs: optional('Number', 'Least time that a chunk takes.'),
    helper: optional('String', 'What befalls a helper: `dies` or `hangs`.'),
    failFrom: optional('Integer', 'The first chunk that throws.'),
    countThreads: optional('Boolean', 'Whether to answer how many threads took part.'),
  },
  { rounds: 1, count: 2 },
  ({ rounds, count, countThreads, ...rest }, context) => {
    const input = { ...rest, owner: threadId };
    const all = Array.from({ length: rounds }, (_, round) =>
      context.runChunks(sines, input, round * count, count),
    ).flat();
    const threads = countThreads ? new Set(all.map(([, thread]) => thread)).size : undefined;
    return [{ sums: all.map(([sum]) => sum), threads }];
  },
  { chunkTasks: [sines] },
);

const fileOptions = {
  skip: optional('Integer', 'Lines to skip.', { minimum: 0, default: 0 }),
  scale: optional('Number', 'A number.'),
  names: Type.Optional(Type.Array(Type.String(), { description: 'A list.' })),
};

const lines = operation(
  'lines',
  { text: Type.String({ description: 'The file.' }), ...fileOptions },
  { text: 'a\nb' },
  ({ text, skip, names }) => [{ lines: text.split('\n').length - skip, names }],
  {
    upload: {
      mediaTypes: ['text/csv', 'application/octet-stream'],
      query: Type.Object(fileOptions, { additionalProperties: false }),
      toRequest: (file, _contentType, query) => ({ text: new TextDecoder().decode(file), ...query }),
    },
  },
);

export const operations = [echo, spin, fail, chunks, lines];

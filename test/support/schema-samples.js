// Values and requests that reach the parts of the OpenAPI document which its examples leave out.
import { readFileSync } from 'node:fs';

export const nameOf = ({ $ref }) => $ref.split('/').at(-1);

const PATTERN_FITTER = '2025-07-01';

/** A value of a schema of the 3.1 document with every field set, and with `nulls`, null wherever that is allowed. */
export function sampleOf(schemas, schema, nulls = false) {
  const inner = (each) => sampleOf(schemas, each, nulls);
  if (schema.$ref) return inner(schemas[nameOf(schema)]);
  const members = schema.oneOf ?? schema.anyOf;
  if (members) return inner((nulls && members.find(({ type }) => type === 'null')) || members[0]);
  if (schema.const !== undefined) return schema.const;
  if (schema.enum) return schema.enum.at(-1);
  const types = [schema.type].flat();
  if (nulls && types.includes('null')) return null;
  const least = schema.minimum ?? schema.exclusiveMinimum ?? 0;
  const samples = {
    boolean: () => !schema.default,
    integer: () => schema.maximum ?? 2 ** 40,
    // Next to 0, it is a number that no decimal type and no float holds.
    number: () => least + Math.max(Math.abs(least) / 3e3, 1e-300),
    string: () => {
      if (schema.format === 'date-time') return '2025-07-01T12:30:45.678Z';
      if (schema.contentEncoding) return 'AP8=';
      return schema.pattern ? PATTERN_FITTER : 'Zürich €';
    },
    array: () => Array.from({ length: schema.minItems || 1 }, () => inner(schema.items)),
    object: () => {
      const fields = schema.properties ?? { 2025: schema.additionalProperties };
      return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, inner(field)]));
    },
  };
  return samples[types[0]]();
}

const line = {
  claims: { type: 'gamma', shape: 2, rate: 2 },
  arrivals: { type: 'poisson', rate: 10 },
  premium: { type: 'loading', loading: 0.2 },
};
const treaties = [
  { type: 'excess-of-loss', retention: 3, loading: 0.25 },
  { type: 'quota-share', retained: 0.8, loading: 0.25 },
];
const claims = {
  amounts: Array.from({ length: 24 }, (_, rank) => 100 + 7 * rank ** 2),
  dates: Array.from({ length: 24 }, (_, rank) => `${2021 + (rank % 3)}-0${1 + (rank % 9)}-15`),
  policyLimits: Array.from({ length: 24 }, (_, rank) => (rank % 2 ? null : 1e6)),
  families: ['lognormal'],
  inflation: 0.03,
};
const file = readFileSync(new URL('../../examples/synthetic-claims.csv', import.meta.url), 'base64');

/** By operation id. */
const AWKWARD_REQUESTS = {
  ruinUltimate: {
    portfolio: {
      portfolio: { lines: [{ ...line, name: 'Zürich €', reinsurance: { type: 'programme', treaties } }] },
      surplus: [5],
      seed: Number.MAX_SAFE_INTEGER,
    },
  },
  capitalUltimate: {
    'no capital is enough': { model: { ...line, premium: { type: 'loading', loading: -0.1 } }, target: [0.01] },
  },
  fit: {
    'a year and a map': { ...claims, indexTo: 2025, exposure: { 2021: 1, 2022: 1.5, 2023: 2 } },
    'a date': { ...claims, indexTo: '2025-07-01' },
    'a file': { file, families: ['lognormal'] },
  },
};

/** The route's own examples, then ours, as pairs of a name and a body. */
export function requestsOf({ operationId, requestBody }) {
  const examples = Object.entries(requestBody?.content['application/json'].examples ?? {});
  return [
    ...examples.map(([name, { value }]) => [name, value]),
    ...Object.entries(AWKWARD_REQUESTS[operationId] ?? {}),
  ];
}

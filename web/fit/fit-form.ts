import type { JsonObject } from '../api/types.js';
import { Form } from '../form/form.js';
import { type OpenApiDocument, querySchemas, type Schema } from '../form/schema.js';
import { TARGET } from '../results/result-form.js';

const HORIZON: Schema = {
  type: 'number',
  exclusiveMinimum: 0,
  title: 'Horizon, in years',
  description: 'How long the capital must last. It needs dates in the file, or the years observed.',
};

const ABOUT_CLAIMS = [
  'reportingThreshold',
  'policyLimit',
  'observedFrom',
  'observedTo',
  'observedYears',
  'inflation',
  'indexTo',
  'exposure',
  'exposureAhead',
  'tailThreshold',
];

const QUESTION = ['target', 'horizon', 'loading'];

const isAboutFile = (name: string): boolean => !QUESTION.includes(name) && !ABOUT_CLAIMS.includes(name);

/** What settled one file, such as its decimal separator, could misread another without a word. */
export function withoutFileOptions(inputs: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(inputs).filter(([name]) => !isAboutFile(name)));
}

/** The question, and every option that goes with a file: a refusal may point at any of them. */
export function fitForm(api: OpenApiDocument, inputs: JsonObject): Form {
  const { families: _, ...options } = querySchemas(api, 'fit');
  const schema = { properties: { target: TARGET, horizon: HORIZON, ...options }, required: ['target', 'loading'] };
  const sections = [
    { title: 'The question', fields: QUESTION },
    { title: 'The claims', fields: ABOUT_CLAIMS },
    { title: 'How to read the file', fields: Object.keys(options).filter(isAboutFile), isFolded: true },
  ];
  return new Form(api, schema, sections, inputs);
}

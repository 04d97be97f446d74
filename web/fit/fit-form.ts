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

const ABOUT_CLAIMS = ['reportingThreshold', 'policyLimit', 'observedYears', 'tailThreshold'];

/** The question, and every option that goes with a file: a refusal may point at any of them. */
export function fitForm(api: OpenApiDocument, inputs: JsonObject): Form {
  const { families: _, ...options } = querySchemas(api, 'fit');
  const aboutFile = Object.keys(options).filter((name) => name !== 'loading' && !ABOUT_CLAIMS.includes(name));
  const schema = { properties: { target: TARGET, horizon: HORIZON, ...options }, required: ['target', 'loading'] };
  const sections = [
    { title: 'The question', fields: ['target', 'horizon', 'loading'] },
    { title: 'The claims', fields: ABOUT_CLAIMS },
    { title: 'How to read the file', fields: aboutFile, isFolded: true },
  ];
  return new Form(api, schema, sections, inputs);
}

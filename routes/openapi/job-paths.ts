import { type TSchema, Type } from '@sinclair/typebox';
import { BatchEnvelope, BatchPage, itemLabel, MAX_BATCH_ITEMS, PageQuery } from '../../schemas/batches.js';
import { CancelQuery, Job, JobEnvelope } from '../../schemas/jobs.js';
import type { Operation } from '../../src/core/operation.js';
import { camelCase, header, json, type Paths, problems, queryParameters, reference } from './parts.js';

/** The schemas that depend on the table: jobs and batch items with one variant for each operation, and any answer. */
export function jobSchemas(operations: readonly Operation[]): TSchema[] {
  const union = (id: string, suffix: string, description: string, extraFields: object): TSchema[] => {
    const variants = operations.map(({ name, request }) =>
      Type.Object(
        {
          operation: Type.Literal(name, { description: `Always \`${name}\`.` }),
          request: Type.Unsafe({ ...reference(request), description: JobEnvelope.properties.request.description }),
          ...extraFields,
        },
        { $id: camelCase(`-${name}-${suffix}`), description: `Asks for \`${name}\`.`, additionalProperties: false },
      ),
    );
    const oneOf = variants.map(reference);
    return [
      ...variants,
      Type.Unsafe({ $id: id, description, type: 'object', oneOf, discriminator: { propertyName: 'operation' } }),
    ];
  };
  const answers = [...new Set(operations.map(({ answer }) => answer))].map(reference);
  const items = Type.Unsafe({
    ...BatchEnvelope.properties.items,
    items: reference('BatchItem'),
    maxItems: MAX_BATCH_ITEMS,
  });
  return [
    ...union('JobRequest', 'job', 'One computation to run in the background.', {}),
    ...union('BatchItem', 'item', 'One computation of a batch.', { label: itemLabel }),
    Type.Object(
      { items },
      { $id: 'BatchRequest', description: 'Many computations as one job.', additionalProperties: false },
    ),
    Type.Unsafe({ $id: 'Answer', description: 'The answer of any operation.', anyOf: answers }),
  ];
}

const ID = { name: 'id', in: 'path', required: true, description: "The job's `id`.", schema: { type: 'string' } };
const IDEMPOTENCY_KEY = {
  name: 'Idempotency-Key',
  in: 'header',
  description: 'Any text of your own. The same body under the same key gives the same job, so a retry is safe.',
  schema: { type: 'string' },
};

const text = (mediaType: string): object => ({ [mediaType]: { schema: { type: 'string' } } });

function submission(operationId: string, summary: string, description: string, content: object): object {
  const accepted = {
    description: 'The job is stored, and will finish even if the service is restarted.',
    headers: { Location: header("The job's path.") },
    content: json(Job),
  };
  return {
    operationId,
    tags: ['jobs'],
    summary,
    description,
    parameters: [IDEMPOTENCY_KEY],
    requestBody: { required: true, content },
    responses: { 202: accepted, ...problems(400, 401, 413, 415, 422, 429, 503) },
  };
}

function onJob(
  operationId: string,
  summary: string,
  description: string,
  responses: object,
  query: object[] = [],
): object {
  return {
    operationId,
    tags: ['jobs'],
    summary,
    description,
    parameters: [ID, ...query],
    responses: { ...responses, ...problems(401, 404, 429, 503) },
  };
}

export function jobPaths(operations: readonly Operation[]): Paths {
  const examples = operations.flatMap(({ name, examples }) =>
    Object.values(examples)
      .slice(0, 1)
      .map(({ summary, value }) => ({ summary, value: { operation: name, request: value } })),
  );
  const batch = { summary: 'A few computations', value: { items: examples.slice(0, 2).map(({ value }) => value) } };
  const theJob = { 200: { description: 'The job.', content: json(Job) } };
  return {
    '/v1/jobs': {
      post: submission(
        'createJob',
        'Run an operation in the background',
        'A job may do far more work than a direct call. Its shape is checked now, its model when it runs.',
        json('JobRequest', { single: examples[0] }),
      ),
    },
    '/v1/jobs/{id}': {
      get: onJob('getJob', 'The state of a job or batch', 'A finished job carries its `result` or `problem`.', theJob),
      delete: onJob(
        'cancelJob',
        'Cancel a job or batch',
        'A job that has finished stays as it is, unless it is purged.',
        { ...theJob, ...problems(400) },
        queryParameters(CancelQuery),
      ),
    },
    '/v1/jobs/{id}/events': {
      get: onJob(
        'getJobEvents',
        'Follow a job or batch',
        'Server-sent events whose data is the `Job`: `progress` whenever it changes, then one `done`. ' +
          'An `EventSource` that reconnects after `done` gets 204, and stops.',
        { 200: { description: 'The events.', content: text('text/event-stream') } },
      ),
    },
    '/v1/batches': {
      post: submission(
        'createBatch',
        'Run many operations as one job',
        'The items are spread over the workers. One that is malformed or makes no sense fails alone.',
        json('BatchRequest', { batch }),
      ),
    },
    '/v1/batches/{id}/results': {
      get: onJob(
        'getBatchResults',
        "A page of a batch's results",
        'It can be read while the batch runs. Follow `next` until it is null.',
        { 200: { description: 'The page.', content: json(BatchPage) }, ...problems(400) },
        queryParameters(PageQuery),
      ),
    },
    '/v1/batches/{id}/results.csv': {
      get: onJob(
        'getBatchCsv',
        "A finished batch's results as CSV",
        'One line for each row of each answer. Nested fields have dotted names, such as `interval.lower`.',
        { 200: { description: 'The table.', content: text('text/csv') }, ...problems(409) },
      ),
    },
  };
}

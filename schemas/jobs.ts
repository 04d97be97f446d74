import { type Static, Type } from '@sinclair/typebox';
import { nonNegative, object, oneOfStrings, ref } from './named.js';
import { Problem } from './problem.js';

const count = (description: string) => Type.Integer({ minimum: 0, description: `${description} (a count).` });
const time = (description: string) => Type.String({ format: 'date-time', description: `${description}, in UTC.` });

/** What is checked of a job before its operation is known. The OpenAPI document has one variant for each operation. */
export const JobEnvelope = Type.Object(
  {
    operation: Type.String({ description: 'What to compute: a route without its `/v1/`, such as `ruin/ultimate`.' }),
    request: Type.Unknown({ description: "The body that the operation's own route takes." }),
  },
  { additionalProperties: false },
);

export const CancelQuery = Type.Object({
  purge: Type.Boolean({
    default: false,
    description:
      'Whether to remove the job and its results too, which frees their storage. The answer then has no `result`.',
  }),
});

export const JobStatus = oneOfStrings(['queued', 'running', 'succeeded', 'failed', 'cancelled'], {
  description: 'The last three are final. A batch has succeeded once every item has a result or a problem.',
});
export type JobStatus = Static<typeof JobStatus>;

const RunningEstimate = object('RunningEstimate', 'The estimate so far of the row furthest from its tolerance.', {
  probability: Type.Number({ description: 'Probability of ruin (no unit).' }),
  lower: Type.Number({ description: 'Lower end of its interval (no unit).' }),
  upper: Type.Number({ description: 'Upper end of its interval (no unit).' }),
});

const BatchSummary = object('BatchSummary', 'How far a batch has come, and where its results are.', {
  total: count('Items in the batch'),
  succeeded: count('Items with a result'),
  failed: count('Items with a problem'),
  results: Type.String({ description: 'Path of the first page of results.' }),
  csv: Type.String({ description: 'Path of the results as CSV.' }),
});

/** Stands for the union of all answers, which the OpenAPI document makes from the operations table. */
export const anyAnswer = (description: string) => Type.Unsafe<unknown>({ $ref: 'Answer', description });

export const Job = object('Job', 'A computation or a batch that runs in the background.', {
  id: Type.String({ description: 'Names the job in `/v1/jobs/{id}`.' }),
  status: JobStatus,
  progress: nonNegative('Share of the work done, from 0 to 1 (no unit).', { maximum: 1 }),
  operation: Type.Optional(Type.String({ description: 'What is computed. A batch has `batch` instead.' })),
  batch: Type.Optional(ref(BatchSummary, 'Only for a batch.')),
  estimate: Type.Optional(ref(RunningEstimate, 'Only while running, and only where the method has one.')),
  createdAt: time('When the job was accepted'),
  finishedAt: Type.Optional(time('When its status became final')),
  result: Type.Optional(anyAnswer("The operation's answer, once a single job has succeeded.")),
  problem: Type.Optional(ref(Problem, 'Why a single job failed. Its pointers lead into `request`.')),
});
export type Job = Static<typeof Job>;

import { Health } from '../../schemas/probes.js';
import { json, type Paths, problems } from './parts.js';

function probe(operationId: string, summary: string, description: string, responses: object): Paths[string] {
  return { get: { operationId, tags: ['service'], summary, description, security: [], responses } };
}

const passes = { description: 'The probe passes.', content: json(Health) };

export const probePaths: Paths = {
  '/healthz': probe('getHealth', 'Whether the process is alive', 'It depends on nothing else.', { 200: passes }),
  '/readyz': probe(
    'getReadiness',
    'Whether everything works',
    'It passes while a worker thread is up and the job store takes writes.',
    { 200: passes, ...problems(503) },
  ),
  '/metrics': probe('getMetrics', 'Metrics for Prometheus', 'Requests, cache, queues, threads and the process.', {
    200: { description: "Prometheus's text format.", content: { 'text/plain': { schema: { type: 'string' } } } },
  }),
};

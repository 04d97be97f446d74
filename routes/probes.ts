import type { FastifyInstance } from 'fastify';
import { refusal } from '../src/jobs/problem.js';
import type { Service } from '../src/jobs/service.js';
import type { Shutdown } from './shutdown.js';

export function probeRoutes(app: FastifyInstance, service: Service, shutdown: Shutdown): void {
  const healthy = { status: 'ok', engineVersion: service.engineVersion };
  app.get('/healthz', () => healthy);
  app.get('/readyz', async () => {
    if (shutdown.isDraining) throw refusal('shutting-down', 'The service is finishing the calls under way.');
    if (!service.pool.isReady) throw refusal('worker-failed', 'No worker thread is up.');
    await service.jobs.check();
    return healthy;
  });
}

import type { FastifyInstance } from 'fastify';
import type { Service } from '../src/jobs/service.js';

export function probeRoutes(app: FastifyInstance, service: Service): void {
  const healthy = { status: 'ok', engineVersion: service.engineVersion };
  app.get('/healthz', () => healthy);
}

import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { createLog } from '../src/jobs/log.js';
import { type ServiceOptions, startService } from '../src/jobs/service.js';
import { DEFAULT_SETTINGS } from '../src/jobs/settings.js';
import { documentationRoutes } from './documentation.js';
import { operationRoutes } from './operations.js';
import { probeRoutes } from './probes.js';
import { createServer } from './server.js';

/** The whole API, not yet listening. Closing it stops its threads too. */
export async function buildApp(given: Partial<ServiceOptions> = {}, givenLog?: Logger): Promise<FastifyInstance> {
  const options = { ...DEFAULT_SETTINGS, ...given };
  const log = givenLog ?? createLog(options.logLevel);
  const service = await startService(options, log);
  const app = createServer(options, log);
  app.addHook('onClose', () => service.close());
  probeRoutes(app, service);
  operationRoutes(app, service);
  await documentationRoutes(app, service.operations);
  return app;
}

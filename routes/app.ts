import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { MEGABYTE } from '../src/jobs/limits.js';
import { createLog } from '../src/jobs/log.js';
import { type Service, type ServiceOptions, startService } from '../src/jobs/service.js';
import { withDefaults } from '../src/jobs/settings.js';
import { guard } from './access.js';
import { batchResultRoutes } from './batch-results.js';
import { boundHeldBodies } from './body-budget.js';
import { documentationRoutes } from './documentation.js';
import { explorerRoutes } from './explorer.js';
import { jobRoutes } from './jobs.js';
import { metricsRoutes } from './metrics.js';
import { operationRoutes } from './operations.js';
import { probeRoutes } from './probes.js';
import { createServer } from './server.js';
import { type Shutdown, shutDownGracefully } from './shutdown.js';

/** The whole API, not yet listening. Closing it stops its threads and its store too. */
export async function buildApp(given: Partial<ServiceOptions> = {}, log?: Logger): Promise<FastifyInstance> {
  const options = withDefaults(given);
  const { app, service, shutdown } = await buildBase(options, log);
  await app.register(async (scope) => {
    await guard(scope, options);
    boundHeldBodies(scope, options.maxBodyMb * MEGABYTE, service.memory.transitBytes);
    operationRoutes(scope, service);
    jobRoutes(scope, service, shutdown);
    batchResultRoutes(scope, service);
  });
  await documentationRoutes(app, service.operations);
  explorerRoutes(app);
  return app;
}

/** A process that only computes jobs. It has the probes and the metrics, and need not listen at all. */
export async function buildWorker(given: Partial<ServiceOptions> = {}, log?: Logger): Promise<FastifyInstance> {
  return (await buildBase(withDefaults({ ...given, runJobs: true }), log)).app;
}

async function buildBase(
  options: ServiceOptions,
  log: Logger = createLog(options.logLevel),
): Promise<{ app: FastifyInstance; service: Service; shutdown: Shutdown }> {
  const service = await startService(options, log);
  const app = createServer(options, log);
  const shutdown = shutDownGracefully(app, service, options);
  metricsRoutes(app, service);
  probeRoutes(app, service, shutdown);
  return { app, service, shutdown };
}

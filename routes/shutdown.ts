import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import type { Service } from '../src/jobs/service.js';
import type { Settings } from '../src/jobs/settings.js';

declare module 'fastify' {
  interface FastifyInstance {
    /** Fails `/readyz` but goes on serving for `drainSeconds`, so that a load balancer has time to notice. */
    drain(): Promise<void>;
  }
}

export interface Shutdown {
  isDraining: boolean;
  isClosing: boolean;
}

const SWEEP_MS = 50;
const LAST_WORDS_MS = 500;

/**
 * Makes `app.close()` hand back its jobs, let the calls under way finish, and answer 503 to those that outlast the
 * grace period.
 */
export function shutDownGracefully(app: FastifyInstance, service: Service, settings: Settings): Readonly<Shutdown> {
  const shutdown = { isDraining: false, isClosing: false };
  const graceMs = settings.shutdownSeconds * 1000;
  const timers: NodeJS.Timeout[] = [];
  app.decorate('drain', async () => {
    shutdown.isDraining = true;
    await sleep(settings.drainSeconds * 1000);
  });
  app.addHook('preClose', (done) => {
    shutdown.isDraining = shutdown.isClosing = true;
    const stopped = service.stopWorking();
    timers.push(
      // A kept-alive connection that falls idle only now would hold the server open.
      setInterval(() => app.server.closeIdleConnections(), SWEEP_MS),
      setTimeout(() => stopped.then(() => service.pool.close()), graceMs),
      setTimeout(() => app.server.closeAllConnections(), graceMs + LAST_WORDS_MS),
    );
    done();
  });
  app.addHook('onClose', async () => {
    for (const timer of timers) clearTimeout(timer);
    await service.close();
  });
  return shutdown;
}

import type { FastifyInstance } from 'fastify';
import type { Service } from '../src/jobs/service.js';

const SWEEP_MS = 50;
const LAST_WORDS_MS = 500;

/**
 * Makes `app.close()` hand back its jobs, let the calls under way finish, and answer 503 to those that outlast the
 * grace period. The signal fires when closing begins.
 */
export function shutDownGracefully(app: FastifyInstance, service: Service, graceSeconds: number): AbortSignal {
  const closing = new AbortController();
  const timers: NodeJS.Timeout[] = [];
  app.addHook('preClose', (done) => {
    closing.abort();
    const stopped = service.stopWorking();
    timers.push(
      // A kept-alive connection that falls idle only now would hold the server open.
      setInterval(() => app.server.closeIdleConnections(), SWEEP_MS),
      setTimeout(() => stopped.then(() => service.pool.close()), graceSeconds * 1000),
      setTimeout(() => app.server.closeAllConnections(), graceSeconds * 1000 + LAST_WORDS_MS),
    );
    done();
  });
  app.addHook('onClose', async () => {
    for (const timer of timers) clearTimeout(timer);
    await service.close();
  });
  return closing.signal;
}

import { setFlagsFromString } from 'node:v8';
import type { FastifyInstance } from 'fastify';
import { packageVersion } from '../src/jobs/engine-version.js';
import type { ServiceOptions } from '../src/jobs/service.js';
import { SettingError } from '../src/jobs/settings.js';
import { describeSettings, readSettings } from './environment.js';

const USAGE = `Usage: lundberg [serve]   serve the API, and compute its jobs
       lundberg worker    only compute jobs, taken from REDIS_URL
       lundberg --help | --version

Settings are environment variables:
${describeSettings()}`;

/** Runs the command line. `overrides` lets a test or a benchmark run it on another table of operations. */
export async function runCommand(words: readonly string[], overrides: Partial<ServiceOptions> = {}): Promise<void> {
  const command = words.join(' ') || 'serve';
  if (words.includes('--help') || words.includes('-h') || command === 'help') return console.log(USAGE);
  if (command === '--version' || command === '-v') return console.log(packageVersion);
  if (command !== 'serve' && command !== 'worker') return fail(`Unknown command "${command}".\n\n${USAGE}`, 2);
  try {
    await start(command, { ...readSettings(process.env), ...overrides });
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    fail(error.message, 1);
  }
}

function fail(message: string, exitCode: number): void {
  console.error(`lundberg: ${message}`);
  process.exit(exitCode);
}

async function start(command: 'serve' | 'worker', options: ServiceOptions): Promise<void> {
  if (command === 'worker' && !options.redisUrl) {
    throw new SettingError('A worker needs REDIS_URL. Without Redis, `lundberg serve` computes the jobs itself.');
  }
  // Left alone, V8 lets the heap of a busy server grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=25');
  const { buildApp, buildWorker } = await import('../routes/app.js');
  const app = await (command === 'serve' ? buildApp(options) : buildWorker(options));
  closeOnSignal(app);
  if (command === 'serve') await listen(app, options.host, options.port, 'PORT');
  else if (options.probePort !== undefined) await listen(app, options.host, options.probePort, 'PROBE_PORT');
  else await app.ready();
  const { workers, memoryMb, maxBodyMb } = options;
  app.log.info({ command, workers, memoryMb, maxBodyMb, store: options.redisUrl ? 'redis' : 'embedded' }, 'ready');
}

async function listen(app: FastifyInstance, host: string, port: number, portName: string): Promise<void> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new SettingError(`Cannot listen on HOST=${host} and ${portName}=${port}: ${message}.`);
  }
}

function closeOnSignal(app: FastifyInstance): void {
  let isClosing = false;
  // A repeat is ignored: npm passes on a Ctrl-C that the terminal has sent already.
  const close = async (signal: string): Promise<void> => {
    if (isClosing) return;
    isClosing = true;
    app.log.info({ signal }, 'shutting down');
    if (signal === 'SIGTERM') await app.drain();
    await app.close();
    process.exit(0);
  };
  process.on('SIGTERM', close).on('SIGINT', close);
}

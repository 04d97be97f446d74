import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

const HANG_SECONDS = 300;
const thisFile = fileURLToPath(import.meta.url);

/**
 * Runs the default export of a module on each input, a process to a core (or WORKERS), so that each can count its own
 * CPU time. A task that hangs or ends its process gives `{ hung: true }`.
 */
export async function inProcesses(module, inputs, onResult) {
  const queue = inputs.values();
  const start = async () => {
    const child = fork(thisFile, [module.href], { serialization: 'advanced' });
    await once(child, 'message');
    return child;
  };
  const lane = async () => {
    let child = await start();
    for (const input of queue) {
      child.send(input);
      const [result] = await once(child, 'message', { signal: AbortSignal.timeout(1000 * HANG_SECONDS) }).catch(
        async () => {
          child.kill('SIGKILL');
          child = await start();
          return [{ hung: true }];
        },
      );
      onResult(result, input);
    }
    child.disconnect();
  };
  await Promise.all(Array.from({ length: Number(process.env.WORKERS) || availableParallelism() }, lane));
}

if (process.argv[1] === thisFile) {
  const { default: run } = await import(process.argv[2]);
  process.on('message', (input) => process.send(run(input)));
  process.send('ready');
}

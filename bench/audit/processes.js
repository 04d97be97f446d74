import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

const HANG_SECONDS = 300;
const DEFAULT_PROCESSES = Number(process.env.WORKERS) || availableParallelism();
const thisFile = fileURLToPath(import.meta.url);

function nextMessage(child) {
  return new Promise((resolve) => {
    const timer = setTimeout(() => child.kill('SIGKILL'), 1000 * HANG_SECONDS);
    const onExit = () => settle({ hung: true });
    function settle(message) {
      clearTimeout(timer);
      child.off('exit', onExit);
      resolve(message);
    }
    child.once('exit', onExit).once('message', settle);
  });
}

/**
 * Runs the default export of a module on each input, a process to a core (or WORKERS), so that each can count its own
 * CPU time. A task that hangs or ends its process gives `{ hung: true }`.
 */
export async function inProcesses(module, inputs, onResult, processes = DEFAULT_PROCESSES) {
  const queue = inputs.values();
  const start = async () => {
    const child = fork(thisFile, [module.href], { serialization: 'advanced' });
    if ((await nextMessage(child)).hung) throw new Error(`${module.href} did not load.`);
    return child;
  };
  const lane = async () => {
    let child = await start();
    for (const input of queue) {
      child.send(input);
      const result = await nextMessage(child);
      if (result.hung) child = await start();
      onResult(result, input);
    }
    child.disconnect();
  };
  await Promise.all(Array.from({ length: processes }, lane));
}

if (process.argv[1] === thisFile) {
  const { default: run } = await import(process.argv[2]);
  process.on('message', async (input) => process.send(await run(input)));
  process.send('ready');
}

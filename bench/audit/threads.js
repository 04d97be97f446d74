import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';

const HANG_SECONDS = 120;

/** Runs the default export of a module on each input, a thread to a core. A task that hangs gives `{ hung: true }`. */
export async function onThreads(module, inputs, onResult) {
  const threads = Number(process.env.WORKERS) || availableParallelism();
  const pool = new Piscina({ filename: module.href, minThreads: threads, maxThreads: threads });
  const queue = inputs.values();
  const lane = async () => {
    for (const input of queue) {
      const result = await pool.run(input, { signal: AbortSignal.timeout(1000 * HANG_SECONDS) }).catch((error) => {
        if (error.name === 'AbortError') return { hung: true };
        throw error;
      });
      onResult(result, input);
    }
  };
  await Promise.all(Array.from({ length: threads }, lane));
  await pool.destroy();
}

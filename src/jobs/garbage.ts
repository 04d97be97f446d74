// V8 collects late or never on a thread that is idle, or whose garbage is a few large buffers. Each thread would keep the
// remains of its largest request, which together fill a small container.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MEGABYTE } from './limits.js';

const MAX_BUFFER_GROWTH_BYTES = 16 * MEGABYTE;
const INTERVAL_MS = 100;
/** A collection stops its thread for some 20 ms, which is worth it only past this share of the memory. */
const TIGHT_SHARE = 0.5;

const buffers = (): number => getHeapStatistics().external_memory;

let collect: (() => void) | undefined;

/** Of the calling thread. */
export function collectGarbage(): void {
  if (!collect) setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as () => void;
  collect();
}

/** For a thread that keeps no buffers of its own. */
export function collectLargeBuffers(): void {
  if (buffers() > MAX_BUFFER_GROWTH_BYTES) collectGarbage();
}

/** Frees the calling thread's dead buffers soon, while memory is tight. Gives the function that ends this. */
export function freeBuffersEarly(memoryMb: number): () => void {
  let [baseline, ticks] = [buffers(), 0];
  const timer = setInterval(() => {
    if (process.memoryUsage.rss() < TIGHT_SHARE * memoryMb * MEGABYTE) return;
    // Those that were in use at the last collection may have died since, so they are tried again each second.
    const allowed = MAX_BUFFER_GROWTH_BYTES + (++ticks * INTERVAL_MS < 1000 ? baseline : MAX_BUFFER_GROWTH_BYTES);
    if (buffers() < allowed) return;
    collectGarbage();
    [baseline, ticks] = [buffers(), 0];
  }, INTERVAL_MS).unref();
  return () => clearInterval(timer);
}

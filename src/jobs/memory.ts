// How the process's memory is divided, and what a request takes of it. The constants are peaks of resident memory on
// Node 20, rounded up; `bench/service-container.js` checks them.
import { MEGABYTE } from './limits.js';
import { fieldRefusal, type Refusal } from './problem.js';

export interface MemoryPlan {
  /** For bodies and answers on their way. */
  transitBytes: number;
  /** For the large tasks on threads, together. */
  workingBytes: number;
  /** Each thread's room for short-lived objects. */
  youngHeapMb: number;
}

/** The event loop, the store's thread, and garbage that waits to be collected. */
const PROCESS_MB = 155;
/** A thread's code and a small task, without its young heap. */
const THREAD_MB = 40;
/** Below this nothing but the smallest requests could be served, so a lower limit is better overrun. */
const MIN_SPARE_MB = 96;
/** Workers or a cache that are set beyond the memory are seldom used in full. */
const MIN_SPARE_SHARE = 0.25;
const TRANSIT_SHARE = 0.2;

/** Smaller tasks take well under a second to read, and go without asking for memory. */
const LARGE_TASK_BYTES = 32 * MEGABYTE;

/** A request in its normal form, from its parsing to the solver's tables. A claims file costs most. */
const BYTES_PER_REQUEST_BYTE = 12;
/** Twice what a row takes as objects and as JSON, since its answer is still stored or sent when the next task begins. */
const BYTES_PER_ROW = 8000;
/** The core refuses more by itself. */
const MAX_ROWS = 100_000;

/** What parsing and normalising take for each byte of JSON: as text, and as the value or object that it begins. */
const TEXT_BYTES = 6;
const PARSED_BYTES = new Uint8Array(256).fill(TEXT_BYTES);
for (const [mark, bytes] of Object.entries({ ',': 50, ':': 80, '"': 20, '{': 100, '[': 100 })) {
  PARSED_BYTES[mark.charCodeAt(0)] += bytes;
}

export function planMemory(memoryMb: number, workers: number, cacheMb: number): MemoryPlan {
  // V8's usual 48 MB is a tenth faster than 12, but too much to give to many threads.
  const roomyMb = workers <= 2 ? 48 : workers <= 4 ? 24 : 12;
  const youngHeapMb = memoryMb < 1024 ? 12 : roomyMb;
  const idleMb = PROCESS_MB + cacheMb + (2 * workers + 1) * (THREAD_MB + youngHeapMb);
  const spare = Math.max(MIN_SPARE_MB, MIN_SPARE_SHARE * memoryMb, memoryMb - idleMb) * MEGABYTE;
  return { transitBytes: TRANSIT_SHARE * spare, workingBytes: (1 - TRANSIT_SHARE) * spare, youngHeapMb };
}

/** So many workers that their threads leave half the memory to requests. */
export function workersWithin(memoryMb: number): number {
  return Math.max(1, Math.floor(memoryMb / 512));
}

/** The largest body for which an ordinary list of claims would find room. */
export function bodyMbWithin({ workingBytes }: MemoryPlan): number {
  return Math.floor(workingBytes / MEGABYTE / 10);
}

/** Ends a task that outgrows its estimate before it ends the process. With plenty of memory, V8's own limit does. */
export function oldHeapMb({ workingBytes }: Pick<MemoryPlan, 'workingBytes'>): number | undefined {
  const megabytes = Math.ceil(workingBytes / MEGABYTE) + THREAD_MB;
  return megabytes < 2048 ? megabytes : undefined;
}

/** Storing an answer copies it about five times, which no estimate of a direct call allows for. */
export function maxCachedBytes({ workingBytes }: MemoryPlan): number {
  return workingBytes / 32;
}

export function isLarge({ memoryBytes = 0 }: { memoryBytes?: number }): boolean {
  return memoryBytes > LARGE_TASK_BYTES;
}

export function memoryToParse(json: Uint8Array): number {
  let bytes = 0;
  for (let index = 0; index < json.length; index++) bytes += PARSED_BYTES[json[index]];
  return bytes;
}

export function memoryToWrap(file: Uint8Array): number {
  return TEXT_BYTES * file.length;
}

export function memoryToCompute(normalForm: Uint8Array, rows: number): number {
  return BYTES_PER_REQUEST_BYTE * normalForm.length + BYTES_PER_ROW * (rows > MAX_ROWS ? 0 : rows);
}

export function outOfMemory(workingBytes: number, neededBytes?: number): Refusal {
  const inMb = (bytes: number): number => Math.round(bytes / MEGABYTE);
  const needed = neededBytes ? `about ${inMb(neededBytes)} MB of memory, more than` : 'more memory than';
  const message =
    `The request takes ${needed} the ${inMb(workingBytes)} MB that this server has for one. ` +
    'Send fewer claims or ask for fewer rows, or give the service more memory.';
  return fieldRefusal('limit-exceeded', [{ pointer: '', message }]);
}

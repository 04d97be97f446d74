import { deserialize, serialize } from 'node:v8';
import { receiveMessageOnPort, threadId } from 'node:worker_threads';
import type { ChunkTask } from '../../core/context.js';
import { type Delivery, type Round, Signal, type ThreadSetup } from './messages.js';

type RunChunk = (chunk: number) => Float64Array;

interface Prepared {
  task: ChunkTask;
  input: unknown;
  run: RunChunk;
  shared?: Pick<Round, 'input' | 'inputId'>;
}

let lastId = 0;

/**
 * The computing thread's side of a round. It offers the round, claims chunks from the shared counter like any helper,
 * and collects the rest. It depends on nobody: what a helper does not deliver in time, it computes itself.
 */
export class ChunkOwner {
  #prepared?: Prepared;

  constructor(
    private readonly setup: Pick<ThreadSetup, 'signals' | 'inbox'>,
    private readonly offer: ((round: Round) => void) | undefined,
    private readonly checkStop: () => void,
  ) {}

  run(task: ChunkTask, input: unknown, first: number, count: number): Float64Array[] {
    if (this.#prepared?.task !== task || this.#prepared.input !== input) this.#prepared = prepare(task, input);
    const prepared = this.#prepared;
    const results: Float64Array[] = new Array(count).fill(undefined);
    const compute = (offset: number): void => {
      this.checkStop();
      results[offset] = prepared.run(first + offset);
    };
    const id = ++lastId;
    if (this.offer && count > 1) {
      prepared.shared ??= { input: toSharedMemory(input), inputId: `${threadId}/${id}` };
      const claimed = new Int32Array(new SharedArrayBuffer(4));
      const round = { id, task: task.name, ...prepared.shared, first, count, claimed };
      this.offer(round);
      this.#awaitHelpers(id, results, claimChunks(round, compute));
    }
    for (let offset = 0; offset < count; offset++) {
      if (!results[offset]) this.#collect(id, results);
      if (!results[offset]) compute(offset);
    }
    return results;
  }

  /** A live helper is at most one chunk from done, so a few chunks' time is patience enough. */
  #awaitHelpers(roundId: number, results: (Float64Array | undefined)[], slowestChunkMs: number): void {
    const { signals } = this.setup;
    const deadline = performance.now() + 3 * slowestChunkMs + 2;
    while (performance.now() < deadline) {
      const mail = Atomics.load(signals, Signal.mail);
      this.#collect(roundId, results);
      if (!results.includes(undefined)) return;
      Atomics.wait(signals, Signal.mail, mail, Math.max(0, deadline - performance.now()));
    }
  }

  #collect(roundId: number, results: (Float64Array | undefined)[]): void {
    for (let mail = receiveMessageOnPort(this.setup.inbox); mail; mail = receiveMessageOnPort(this.setup.inbox)) {
      const delivery: Delivery = mail.message;
      if (delivery.roundId === roundId) for (const [offset, result] of delivery.results) results[offset] = result;
    }
  }
}

/** A helper's side of a round. */
export class ChunkHelper {
  #prepared?: { inputId: string; run: RunChunk };

  constructor(private readonly tasks: ReadonlyMap<string, ChunkTask>) {}

  help(round: Round, isRecalled: () => boolean): Delivery {
    const results: Delivery['results'] = [];
    try {
      const run = this.#prepare(round);
      while (run && !isRecalled()) {
        const offset = Atomics.add(round.claimed, 0, 1);
        if (offset >= round.count) break;
        results.push([offset, run(round.first + offset).slice()]);
      }
    } catch {
      // The owner computes the missing chunk, meets the same error, and reports it.
    }
    return { roundId: round.id, results };
  }

  #prepare({ task, input, inputId }: Round): RunChunk | undefined {
    if (this.#prepared?.inputId !== inputId) {
      // A private copy, since typed arrays come back as views of the bytes that they are read from.
      const run = this.tasks.get(task)?.prepare(deserialize(input.slice()));
      this.#prepared = run && { inputId, run };
    }
    return this.#prepared?.run;
  }
}

function prepare(task: ChunkTask, input: unknown): Prepared {
  return { task, input, run: task.prepare(input) };
}

function toSharedMemory(input: unknown): Uint8Array {
  const bytes = serialize(input);
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}

/** Computes chunks until none is left to claim, and gives the milliseconds that the slowest took. */
function claimChunks({ claimed, count }: Round, compute: (offset: number) => void): number {
  let slowest = 0;
  try {
    for (let offset = Atomics.add(claimed, 0, 1); offset < count; offset = Atomics.add(claimed, 0, 1)) {
      const start = performance.now();
      compute(offset);
      slowest = Math.max(slowest, performance.now() - start);
    }
  } catch {
    // Closes the round. Its gaps are then filled in order, so the error thrown is the one a lone thread would meet.
    Atomics.store(claimed, 0, count);
  }
  return slowest;
}

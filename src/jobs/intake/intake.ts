import { setImmediate as nextTurn } from 'node:timers/promises';
import { MEGABYTE, SMALL_BODY_BYTES } from '../limits.js';
import { memoryToParse, memoryToWrap } from '../memory.js';
import type { OperationTable } from '../operation-table.js';
import type { Client, Pool } from '../pool/pool.js';
import { type Bodies, Reader, type Readings } from './reader.js';
import type { Validator } from './validator.js';

/** Reads bodies without holding up the event loop. */
export class Intake {
  readonly #reader: Reader;
  readonly validator: Validator;

  constructor(
    operations: OperationTable,
    private readonly pool: Pool,
  ) {
    this.#reader = new Reader(operations);
    this.validator = this.#reader.validator;
  }

  async read<Kind extends keyof Bodies>(kind: Kind, input: Bodies[Kind], client: Client): Promise<Readings[Kind]> {
    // However short a batch is, it may hold thousands of faulty items, each to be explained.
    if (kind !== 'batch' && input.body.length <= SMALL_BODY_BYTES) return this.#reader.read(kind, input);
    let memoryBytes = 0;
    await inSlices(input.body, (slice) => {
      memoryBytes += kind === 'upload' ? memoryToWrap(slice) : memoryToParse(slice);
    });
    return this.pool.call({ type: 'read', kind, input, memoryBytes }, client);
  }
}

/** Other requests get their turn between the slices. */
export async function inSlices(bytes: Uint8Array, visit: (slice: Uint8Array) => void): Promise<void> {
  for (let start = 0; start < bytes.length; start += MEGABYTE) {
    if (start > 0) await nextTurn();
    visit(bytes.subarray(start, start + MEGABYTE));
  }
}

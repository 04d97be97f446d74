import { SMALL_BODY_BYTES } from '../limits.js';
import type { OperationTable } from '../operation-table.js';
import type { Pool } from '../pool/pool.js';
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

  async read<Kind extends keyof Bodies>(kind: Kind, input: Bodies[Kind]): Promise<Readings[Kind]> {
    // However short a batch is, it may hold thousands of faulty items, each to be explained.
    if (kind !== 'batch' && input.body.length <= SMALL_BODY_BYTES) return this.#reader.read(kind, input);
    const { value } = await this.pool.run<Readings[Kind]>('direct', { type: 'read', kind, input }).result;
    return value;
  }
}

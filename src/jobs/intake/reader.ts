import { hash } from 'node:crypto';
import { BatchEnvelope, BatchItemEnvelope, MAX_BATCH_ITEMS } from '../../../schemas/batches.js';
import { JobEnvelope } from '../../../schemas/jobs.js';
import type { Problem } from '../../../schemas/problem.js';
import type { Operation } from '../../core/operation.js';
import { isLarge, memoryToCompute } from '../memory.js';
import type { OperationTable } from '../operation-table.js';
import { fieldRefusal, Refusal } from '../problem.js';
import { wrongChoice } from './explain.js';
import { excerpt, lengthOf, parseJson } from './json.js';
import { toNormalForm } from './normal-form.js';
import { Validator } from './validator.js';

/** A valid request in its normal form: defaults filled in, keys sorted. */
export interface Call {
  operation: string;
  /** The answer is computed from this, so it cannot depend on how the caller spelt the request. */
  request: Uint8Array;
  /** Of the operation and the request. */
  digest: string;
  /** An estimate of what computing it takes, where that is large. */
  memoryBytes?: number;
}

/** An item of a batch. One that is malformed has failed already. */
export type Item = { label?: string } & (Call | { operation?: string; problem: Problem });

/** Bodies as they arrive, by the method of `Reader` that takes them. */
export interface Bodies {
  call: { operation: string; body: Uint8Array };
  upload: { operation: string; body: Uint8Array; contentType: string; query: object };
  job: { body: Uint8Array };
  batch: { body: Uint8Array };
}

export interface Readings {
  call: Call;
  upload: Call;
  job: Call;
  batch: Item[];
}

/** Turns bodies into calls, or refuses them. It runs on the event loop for small bodies and in a thread for large. */
export class Reader {
  readonly validator = new Validator();

  constructor(private readonly operations: OperationTable) {}

  /** `checkStop` may throw, to stop the reading of a batch. */
  read<Kind extends keyof Bodies>(kind: Kind, input: Bodies[Kind], checkStop?: () => void): Readings[Kind] {
    const readers: { [K in keyof Bodies]: (input: Bodies[K]) => Readings[K] } = {
      call: ({ operation, body }) => this.#normalize(operation, parseJson(body), ''),
      upload: (upload) => this.#upload(upload),
      job: ({ body }) => this.#job(parseJson(body)),
      batch: ({ body }) => this.#batch(parseJson(body), checkStop),
    };
    return readers[kind](input);
  }

  #upload({ operation, body, contentType, query }: Bodies['upload']): Call {
    const { upload } = this.#operation(operation);
    if (!upload) throw new Error(`${operation} takes no file`);
    const options = this.validator.checkQuery(upload.query, query);
    return this.#normalize(operation, upload.toRequest(body, contentType, options), '');
  }

  #job(body: unknown): Call {
    const { operation, request } = this.validator.checkEnvelope(JobEnvelope, body);
    return this.#normalize(operation, request, '/request');
  }

  #batch(body: unknown, checkStop?: () => void): Item[] {
    const { items } = this.validator.checkEnvelope(BatchEnvelope, body);
    if (lengthOf(items) > MAX_BATCH_ITEMS) {
      const message = `The batch has ${lengthOf(items)} items, and the limit is ${MAX_BATCH_ITEMS}. Split it.`;
      throw fieldRefusal('limit-exceeded', [{ pointer: '/items', message }]);
    }
    return items.map((item) => {
      checkStop?.();
      return this.#item(item);
    });
  }

  #item(item: unknown): Item {
    try {
      const { operation, request, label } = this.validator.checkEnvelope(BatchItemEnvelope, item);
      return { label, ...this.#normalize(operation, request, '') };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { label, operation } = Object(item);
      return {
        label: typeof label === 'string' ? label.slice(0, 200) : undefined,
        operation: typeof operation === 'string' ? excerpt(operation) : undefined,
        problem: error.problem,
      };
    }
  }

  #normalize(operation: string, value: unknown, pointer: string): Call {
    const schemas = this.#operation(operation);
    const valid = this.validator.check(schemas.request, value, pointer);
    const request = toNormalForm(valid);
    const call = { operation, request, digest: `${operation}:${hash('sha256', request, 'base64url')}` };
    const memoryBytes = memoryToCompute(request, schemas.answer.properties?.results ? rowsOf(valid as object) : 0);
    return isLarge({ memoryBytes }) ? { ...call, memoryBytes } : call;
  }

  #operation(name: string): Operation {
    const operation = this.operations.get(name);
    if (operation) return operation;
    const message = wrongChoice('operation', name, [...this.operations.keys()]);
    throw fieldRefusal('invalid-request', [{ pointer: '/operation', message }]);
  }
}

/** `results` has a row for each combination of the request's lists. */
function rowsOf(request: object): number {
  return Object.values(request).reduce((rows, field) => rows * (Array.isArray(field) ? field.length : 1), 1);
}

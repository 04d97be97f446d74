import type { Static, TObject, TSchema } from '@sinclair/typebox';
import type { ChunkTask, Context } from './context.js';

/** An answer as the core gives it; whoever runs the operation adds the engine's version. */
export type Unversioned<Answer> = Omit<Answer, 'engineVersion'>;

/** How an operation also takes a file as the body, with its options in the query. */
export interface Upload<Request> {
  readonly mediaTypes: readonly string[];
  readonly query: TObject;
  /** Only wraps the file; reading it is the operation's work. `contentType` is the header, parameters included. */
  toRequest(file: Uint8Array, contentType: string, query: Record<string, unknown>): Request;
}

export interface Operation<Request extends TSchema = TSchema, Answer extends TSchema = TSchema> {
  /** Served at `POST /v1/{name}`, and named so in jobs and batches. */
  readonly name: string;
  readonly summary: string;
  readonly description: string;
  readonly request: Request;
  readonly answer: Answer;
  /** Shown in the OpenAPI document under their keys, and run by the tests. */
  readonly examples: Record<string, { summary: string; value: Static<Request> }>;
  readonly upload?: Upload<Static<Request>>;
  /** Every task that `run` may pass to `Context.runChunks`. */
  readonly chunkTasks?: readonly ChunkTask[];
  /** Takes a request that matches its schema, defaults filled in or not. Throws `ModelError` to refuse it. */
  run(request: Static<Request>, context: Context): Unversioned<Static<Answer>>;
}

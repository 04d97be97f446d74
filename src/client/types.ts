import type { components, paths } from './generated/api.js';

/** Every named schema of the API, such as `Schemas['Distribution']`. */
export type Schemas = components['schemas'];

type Json<Message> = Message extends { content: { 'application/json': infer Body } } ? Body : never;

type Operations = {
  [Path in keyof paths as Path extends `/v1/${infer Name}`
    ? paths[Path] extends { post: { responses: { 200: unknown } } }
      ? Name
      : never
    : never]: paths[Path]['post'];
};

/** A computing route without its `/v1/`, such as `ruin/ultimate`. */
export type OperationName = keyof Operations;

export type RequestOf<Name extends OperationName> = Operations[Name] extends { requestBody: infer Body }
  ? Json<Body>
  : never;

export type AnswerOf<Name extends OperationName> = Operations[Name] extends { responses: { 200: infer Response } }
  ? Json<Response>
  : never;

export type QueryOf<Name extends OperationName> = Operations[Name] extends { parameters: { query?: infer Query } }
  ? Query
  : never;

export type Job<Answer = Schemas['Answer']> = Omit<Schemas['Job'], 'result'> & { result?: Answer };

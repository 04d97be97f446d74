import type { components, paths } from './generated/api.js';

/** OpenAPI has `model` and `portfolio` as two optional fields. Here a request has the one named, so it can be read. */
type With<Field extends string, Body> = Body extends unknown
  ? 'portfolio' extends keyof Body
    ? Omit<Body, 'model' | 'portfolio'> & Required<Pick<Body, Field & keyof Body>>
    : Body
  : never;

/** Every named schema of the API, such as `Schemas['Distribution']`. */
export type Schemas = { [Name in keyof components['schemas']]: With<'model', components['schemas'][Name]> };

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

type BodyOf<Name extends OperationName> = Operations[Name] extends { requestBody: infer Body } ? Json<Body> : never;

export type RequestOf<Name extends OperationName> = With<'model', BodyOf<Name>>;

/** The request with `portfolio` in place of `model`, for an operation that takes one. */
export type PortfolioRequestOf<Name extends OperationName> = With<'portfolio', BodyOf<Name>>;

export type AnswerOf<Name extends OperationName> = Operations[Name] extends { responses: { 200: infer Response } }
  ? Json<Response>
  : never;

export type QueryOf<Name extends OperationName> = Operations[Name] extends { parameters: { query?: infer Query } }
  ? Query
  : never;

export type Job<Answer = Schemas['Answer']> = Omit<Schemas['Job'], 'result'> & { result?: Answer };

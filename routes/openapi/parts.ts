import type { TObject, TSchema } from '@sinclair/typebox';
import { Problem } from '../../schemas/problem.js';
import { JSON_TYPE } from '../bodies.js';
import { PROBLEM_TYPE } from '../problems.js';

export type Paths = Record<string, Record<string, object>>;

const COMPONENTS = '#/components/schemas/';
export const componentPath = (name: string): string => COMPONENTS + name;
export const componentName = (path: string): string => path.slice(COMPONENTS.length);

export const sentences = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(' ');

export const listOf = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(', ');

/** `ruinFiniteTime` for `ruin/finite-time`. */
export function camelCase(name: string): string {
  return name.replace(/[/-](.)/g, (_, letter: string) => letter.toUpperCase());
}

export function reference(schema: TSchema | string): TSchema | { $ref: string } {
  if (typeof schema === 'string') return { $ref: schema };
  return schema.$id ? { $ref: schema.$id } : schema;
}

export function json(schema: TSchema | string, examples?: object): object {
  return { [JSON_TYPE]: { schema: reference(schema), examples } };
}

export function header(description: string, type: string = 'string'): object {
  return { description, schema: { type } };
}

export function queryParameters(query: TObject, note: string = ''): object[] {
  return Object.entries(query.properties).map(([name, { description, ...schema }]) => ({
    name,
    in: 'query',
    description: `${description}${note}`,
    // Each has a default, or belongs to a file, which is only one of the bodies that a route takes.
    required: false,
    schema,
  }));
}

const PROBLEMS = {
  400: ['InvalidRequest', 'The request has the wrong shape.'],
  401: ['Unauthorized', 'The service has API keys, and the request carries none of them.'],
  404: ['NotFound', 'There is no such job, or it belongs to another key, or it has expired.'],
  409: ['BatchUnfinished', 'The batch is still queued or running.'],
  413: ['BodyTooLarge', 'The body is over the size limit.'],
  415: ['UnsupportedMediaType', 'The route does not take this Content-Type.'],
  422: ['Unprocessable', 'The model makes no sense, or passes a documented limit.'],
  429: ['RateLimited', 'The caller is over the rate limit.'],
  503: ['Unavailable', 'A queue is full, or the job store or a worker has failed. Try again.'],
} as const;

export function problems(...statuses: (keyof typeof PROBLEMS)[]): object {
  return Object.fromEntries(
    statuses.map((status) => [status, { $ref: `#/components/responses/${PROBLEMS[status][0]}` }]),
  );
}

export function problemResponses(): object {
  const retry = { 'Retry-After': header('Seconds to wait before trying again.', 'integer') };
  return Object.fromEntries(
    Object.entries(PROBLEMS).map(([status, [name, description]]) => [
      name,
      {
        description,
        headers: Number(status) >= 429 ? retry : undefined,
        content: { [PROBLEM_TYPE]: { schema: reference(Problem) } },
      },
    ]),
  );
}

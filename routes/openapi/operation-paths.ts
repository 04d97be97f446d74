import type { Operation } from '../../src/core/operation.js';
import { USUAL_FILE_TYPES } from '../bodies.js';
import { camelCase, header, json, type Paths, problems, queryParameters } from './parts.js';

export const tagOf = ({ name }: Operation): string => name.split('/')[0];

export function operationPaths(operations: readonly Operation[]): Paths {
  return Object.fromEntries(operations.map((operation) => [`/v1/${operation.name}`, { post: describe(operation) }]));
}

function describe(operation: Operation): object {
  const { name, summary, description, request, answer, examples, upload } = operation;
  const file = { schema: { type: 'string', format: 'binary', description: 'The file itself.' } };
  const files = Object.fromEntries(
    upload?.mediaTypes.slice(0, USUAL_FILE_TYPES).map((mediaType) => [mediaType, file]) ?? [],
  );
  return {
    operationId: camelCase(name),
    tags: [tagOf(operation)],
    summary,
    description,
    parameters: upload && queryParameters(upload.query, ' Only with a file as the body.'),
    requestBody: { required: true, content: { ...json(request, examples), ...files } },
    responses: {
      200: {
        description: answer.description ?? 'The answer.',
        headers: { 'Cache-Status': header('Whether the answer came from the cache (RFC 9211).') },
        content: json(answer),
      },
      ...problems(400, 401, 413, 415, 422, 429, 503),
    },
  };
}

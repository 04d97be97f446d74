import swagger, { type StaticDocumentSpec } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import type { OperationTable } from '../src/jobs/operation-table.js';
import { sendJson } from './bodies.js';
import { openApiDocument } from './openapi/document.js';

/** `/openapi.json`, and `/docs` with all its files served from here. */
export async function documentationRoutes(app: FastifyInstance, operations: OperationTable): Promise<void> {
  const document = openApiDocument([...operations.values()]) as StaticDocumentSpec['document'];
  const bytes = Buffer.from(JSON.stringify(document));
  app.get('/openapi.json', (_request, reply) => sendJson(reply, bytes));
  await app.register(swagger, { mode: 'static', specification: { document } });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    theme: { title: 'Lundberg API' },
    uiConfig: { layout: 'BaseLayout', deepLinking: true, tryItOutEnabled: true, defaultModelsExpandDepth: 0 },
  });
}

import swagger, { type StaticDocumentSpec } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import type { OperationTable } from '../src/jobs/operation-table.js';
import { sendJson } from './bodies.js';
import { openApiDocument } from './openapi/document.js';
import { asVersion30 } from './openapi/version-3-0.js';

/** `/openapi.json`, its 3.0 form, and `/docs` with all its files served from here. */
export async function documentationRoutes(app: FastifyInstance, operations: OperationTable): Promise<void> {
  const document = openApiDocument([...operations.values()]) as StaticDocumentSpec['document'];
  const bytes = Buffer.from(JSON.stringify(document));
  app.get('/openapi.json', (_request, reply) => sendJson(reply, bytes));
  const bytes30 = Buffer.from(JSON.stringify(asVersion30(document)));
  app.get('/openapi-3.0.json', (_request, reply) => sendJson(reply, bytes30));
  await app.register(swagger, { mode: 'static', specification: { document } });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    theme: { title: 'Lundberg API' },
    uiConfig: { layout: 'BaseLayout', deepLinking: true, tryItOutEnabled: true, defaultModelsExpandDepth: 0 },
  });
}

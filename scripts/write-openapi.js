// Writes openapi.json from the operations table.
import { writeFileSync } from 'node:fs';
import { operations } from '#core/operations';
import { openApiDocument } from '#routes/openapi/document';

writeFileSync(new URL('../openapi.json', import.meta.url), `${JSON.stringify(openApiDocument(operations), null, 2)}\n`);

import openapiTypescript, { astToString } from 'openapi-typescript';
import { operations } from '#core/operations';
import { openApiDocument } from '#routes/openapi/document';
import { asVersion30 } from '#routes/openapi/version-3-0';

const BANNER = '// Generated from openapi.json by `npm run openapi`. Do not edit.\n\n';

/** The committed files that follow from the operations table, by their path in the repository. */
export async function generatedFiles() {
  const document = JSON.stringify(openApiDocument(operations), null, 2);
  // Left to itself, the generator makes a field with a default a required one.
  const types = astToString(await openapiTypescript(JSON.parse(document), { defaultNonNullable: false }));
  return {
    'openapi.json': `${document}\n`,
    'openapi-3.0.json': `${JSON.stringify(asVersion30(JSON.parse(document)), null, 2)}\n`,
    'src/client/generated/api.ts': BANNER + types,
  };
}

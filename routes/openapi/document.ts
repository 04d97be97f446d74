import type { TSchema } from '@sinclair/typebox';
import { namedSchemas } from '../../schemas/named.js';
import type { Operation } from '../../src/core/operation.js';
import { packageVersion } from '../../src/jobs/engine-version.js';
import { jobPaths, jobSchemas } from './job-paths.js';
import { operationPaths, tagOf } from './operation-paths.js';
import { componentPath, problemResponses } from './parts.js';
import { probePaths } from './probe-paths.js';

const DESCRIPTION = `How likely an insurer is to run out of money, and what capital, premium or reinsurance prevents that.

Every \`probability\` is that of the model itself, with an \`interval\` that says where the true value lies. Published \
formulas stand beside it as \`approximations\`. Money and time are in the caller's units. The same request gives the \
same bytes. Errors are \`application/problem+json\` and name the field at fault.`;

const TAGS: Record<string, string> = {
  ruin: 'The probability of ruin.',
  capital: 'The surplus that keeps the probability of ruin at a target.',
  loading: 'The premium that keeps the probability of ruin at a target.',
  retention: 'How much of each claim to keep, and how much to reinsure.',
  paths: 'Sample paths of the surplus.',
  fit: 'Claim distributions fitted to data.',
  jobs: 'Long computations and batches, run in the background.',
  service: 'Probes and metrics.',
};

const SECURITY_SCHEMES = {
  bearer: { type: 'http', scheme: 'bearer', description: 'One of `API_KEYS`. Needed only where that is set.' },
  apiKey: { type: 'apiKey', in: 'header', name: 'X-API-Key', description: 'The same key, in a header of its own.' },
};

/** The OpenAPI 3.1 document of a table of operations. */
export function openApiDocument(operations: readonly Operation[]): object {
  const tags = [...new Set(operations.map(tagOf)), 'jobs', 'service'];
  const components = new Components([...namedSchemas(), ...jobSchemas(operations)]);
  const paths = components.link({ ...operationPaths(operations), ...jobPaths(operations), ...probePaths });
  const responses = components.link(problemResponses());
  return {
    openapi: '3.1.0',
    info: {
      title: 'Lundberg',
      version: packageVersion,
      description: DESCRIPTION,
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '/', description: 'The service that serves this document.' }],
    security: [{}, { bearer: [] }, { apiKey: [] }],
    tags: tags.map((name) => ({ name, description: TAGS[name] ?? `The routes under /v1/${name}.` })),
    paths,
    components: { schemas: components.used(), responses, securitySchemes: SECURITY_SCHEMES },
  };
}

/** Turns references by `$id` into references to components, and keeps track of which are used. */
class Components {
  readonly #schemas: Map<string | undefined, TSchema>;
  readonly #used = new Map<string, unknown>();

  constructor(schemas: readonly TSchema[]) {
    this.#schemas = new Map(schemas.map((schema) => [schema.$id, schema]));
  }

  link(node: unknown): unknown {
    if (Array.isArray(node)) return node.map((entry) => this.link(entry));
    if (typeof node !== 'object' || node === null) return node;
    const { $id, $ref } = node as TSchema;
    if ($id) return { $ref: this.#use($id), description: (node as TSchema).description };
    const fields = Object.entries(node).filter(([, value]) => value !== undefined);
    const linked = Object.fromEntries(fields.map(([key, value]) => [key, this.link(value)]));
    return $ref && !$ref.startsWith('#') ? { ...linked, $ref: this.#use($ref) } : linked;
  }

  used(): object {
    return Object.fromEntries([...this.#used].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  #use(id: string): string {
    if (!this.#used.has(id)) {
      // Marked first, since a schema may refer to itself.
      this.#used.set(id, undefined);
      const { $id: _, ...schema } = this.#find(id);
      this.#used.set(id, this.link(schema.discriminator ? this.#withMapping(schema as TSchema) : schema));
    }
    return componentPath(id);
  }

  /** Generators need the mapping, and Ajv refuses it, so it is added here alone. */
  #withMapping(union: TSchema): object {
    const { propertyName } = union.discriminator;
    const mapping = union.oneOf.map(({ $ref }: TSchema) => [
      this.#find($ref).properties[propertyName].const,
      componentPath($ref),
    ]);
    return { ...union, discriminator: { propertyName, mapping: Object.fromEntries(mapping) } };
  }

  #find(id: string): TSchema {
    const schema = this.#schemas.get(id);
    if (!schema) throw new Error(`No schema is named ${id}`);
    return schema;
  }
}

// Derives the OpenAPI 3.0 form, for generators of Java and C# clients. It is our own since a plain conversion of
// keywords is not enough: those generators also need other shapes, which docs/clients.md lists.
import type { TSchema } from '@sinclair/typebox';
import { JSON_TYPE } from '../bodies.js';
import { Inheritance, type Schemas } from './inheritance.js';
import { componentName, listOf, sentences } from './parts.js';

type Fields = Record<string, unknown>;

interface Document {
  info: { description: string };
  paths: Record<string, Record<string, Route>>;
  components: { schemas: Schemas; responses: object };
}

interface Route {
  parameters?: { in: string }[];
  requestBody?: { content: Fields };
  responses: Record<string, { content?: Fields }>;
}

const NOTE = `This is the OpenAPI 3.0 form of \`/openapi.json\`, shaped for client generators. Set yours to leave out \
the fields that are not set: for NSwag, \`/GenerateOptionalPropertiesAsNullable:true\`.`;

/** Without a format, generators pick a decimal type, which has no 1e-300, and 32 bits, which hold few seeds. */
const FORMATS: Record<string, string> = { number: 'double', integer: 'int64' };

const mapValues = <A, B>(record: Record<string, A>, change: (value: A, key: string) => B): Record<string, B> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

/** The OpenAPI 3.0 form of what `openApiDocument` gives. */
export function asVersion30(source: object): object {
  const document = source as Document;
  const converter = new SchemaConverter(document.components.schemas);
  const paths = converter.within(
    mapValues(document.paths, (methods) => mapValues(methods, (route) => withTextAsFiles(withJsonBodyOnly(route)))),
  );
  const responses = converter.within(document.components.responses);
  return {
    ...document,
    openapi: '3.0.3',
    info: {
      ...document.info,
      description: `${document.info.description}\n\n${NOTE}`,
      license: { name: 'MIT', url: 'https://spdx.org/licenses/MIT.html' },
    },
    paths,
    components: { ...document.components, schemas: converter.components(), responses },
  };
}

/** A generated method has one kind of body. JSON can say all that an upload and its query can, the file included. */
function withJsonBodyOnly(route: Route): Route {
  const { requestBody, parameters } = route;
  if (!requestBody || Object.keys(requestBody.content).length === 1) return route;
  return {
    ...route,
    parameters: parameters?.filter((parameter) => parameter.in !== 'query'),
    requestBody: { ...requestBody, content: { [JSON_TYPE]: requestBody.content[JSON_TYPE] } },
  };
}

/** Generators take a string of any type but `text/plain` for JSON, and fail to parse it. */
function withTextAsFiles(route: Route): Route {
  const file = { schema: { type: 'string', format: 'binary' } };
  const responses = mapValues(route.responses, (response) => ({
    ...response,
    content:
      response.content && mapValues(response.content, (body, type) => (/^text\/(?!plain)/.test(type) ? file : body)),
  }));
  return { ...route, responses };
}

class SchemaConverter {
  readonly #schemas: Schemas;
  readonly #inheritance: Inheritance;
  readonly #nullable = new Set<string>();

  constructor(schemas: Schemas) {
    this.#schemas = schemas;
    this.#inheritance = new Inheritance(schemas);
  }

  /** Converts each schema in a part of the document. */
  within(node: unknown): unknown {
    if (Array.isArray(node)) return node.map((entry) => this.within(entry));
    if (typeof node !== 'object' || node === null) return node;
    return mapValues(node as Fields, (value, key) => {
      if (key === 'schema') return this.#convert(value as TSchema);
      return key === 'examples' ? value : this.within(value);
    });
  }

  components(): object {
    const converted = Object.entries(this.#schemas)
      .filter(([name]) => !this.#inheritance.isMerged(name))
      .map(([name, schema]) => [name, this.#inheritance.reshape(name, this.#convert(schema))] as const);
    // In 3.0.3 only the named schema itself can allow null: `nullable` beside a reference does not overrule it.
    return mapValues(Object.fromEntries(converted), (schema, name) =>
      this.#nullable.has(name) ? { ...schema, nullable: true } : schema,
    );
  }

  #convert(schema: TSchema): TSchema {
    if (schema.discriminator) return schema;
    if (schema.$ref) return this.#reference(schema) as TSchema;
    if (schema.anyOf || schema.oneOf) return this.#alternatives(schema) as TSchema;
    const { properties, items, additionalProperties } = schema;
    return {
      ...withKeywordsOf30(schema),
      ...(properties && { properties: mapValues<TSchema, TSchema>(properties, (field) => this.#convert(field)) }),
      ...(items && { items: this.#convert(items) }),
      ...(typeof additionalProperties === 'object' && { additionalProperties: this.#convert(additionalProperties) }),
    };
  }

  /** 3.0 ignores whatever stands beside a `$ref`. */
  #reference(schema: TSchema): object {
    const { $ref, nullable, ...beside } = this.#inheritance.redirect(schema);
    if (nullable) this.#nullable.add(componentName($ref));
    return Object.values(beside).some((value) => value !== undefined) ? { ...beside, allOf: [{ $ref }] } : { $ref };
  }

  /** A union without a discriminator. Generators keep only its first member or none, so it is left open. */
  #alternatives({ anyOf, oneOf, ...beside }: TSchema): object {
    const all: TSchema[] = anyOf ?? oneOf;
    const members = all.filter(({ type }) => type !== 'null');
    const nullable = members.length < all.length || undefined;
    if (members.length === 1) return this.#convert({ ...members[0], ...beside, nullable });
    const names = members.map(({ $ref, type }) => ($ref ? componentName($ref) : type));
    const description = sentences(beside.description, `One of ${listOf([...new Set(names)])}.`);
    const areObjects = members.every(({ $ref }) => $ref && this.#schemas[componentName($ref)].type === 'object');
    return { ...beside, description, ...(areObjects && { type: 'object', additionalProperties: true, nullable }) };
  }
}

function withKeywordsOf30(schema: TSchema): TSchema {
  const { const: constant, exclusiveMinimum, exclusiveMaximum, contentEncoding, ...kept } = schema;
  const types: string[] = [schema.type].flat();
  const [type, otherType] = types.filter((each) => each !== 'null');
  const exactlyOne = schema['x-exactly-one-of'];
  return {
    ...kept,
    type: otherType ? undefined : type,
    format: contentEncoding === 'base64' ? 'byte' : (schema.format ?? (otherType ? undefined : FORMATS[type])),
    ...(types.includes('null') && !otherType && { nullable: true }),
    ...(constant !== undefined && { enum: [constant] }),
    ...(exclusiveMinimum >= (schema.minimum ?? -Infinity) && { minimum: exclusiveMinimum, exclusiveMinimum: true }),
    ...(exclusiveMaximum <= (schema.maximum ?? Infinity) && { maximum: exclusiveMaximum, exclusiveMaximum: true }),
    ...(exactlyOne && { description: sentences(schema.description, `Set exactly one of ${listOf(exactlyOne)}.`) }),
  };
}

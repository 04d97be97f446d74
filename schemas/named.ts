import {
  type NumberOptions,
  type Static,
  type TLiteral,
  type TNumber,
  type TObject,
  type TProperties,
  type TSchema,
  type TUnsafe,
  Type,
} from '@sinclair/typebox';

const registry = new Map<string, TSchema>();

/** Every named schema that has been imported. Each becomes an OpenAPI component. */
export function namedSchemas(): TSchema[] {
  return [...registry.values()];
}

export function named<T extends TSchema>(id: string, schema: T): T {
  if (registry.has(id)) throw new Error(`Two schemas are named ${id}`);
  const withId = { ...schema, $id: id };
  registry.set(id, withId);
  return withId;
}

/** What validation checks or says beyond JSON Schema. */
export interface Rules {
  /** A `oneOf` of two `required` lists says the same, but generators of clients make two types of it, or none. */
  'x-exactly-one-of'?: readonly [string, string];
  /** Why a field or a `type` that other routes take is refused here, by its name. */
  'x-refused'?: Record<string, string>;
}

/** A named object that refuses unknown fields. */
export function object<P extends TProperties>(
  id: string,
  description: string,
  properties: P,
  rules: Rules = {},
): TObject<P> {
  return named(id, Type.Object(properties, { description, additionalProperties: false, ...rules }));
}

/** One member of a union that is told apart by `type`. */
export function variant<Tag extends string, P extends TProperties>(
  id: string,
  tag: Tag,
  description: string,
  properties: P,
  rules?: Rules,
): TObject<{ type: TLiteral<Tag> } & P> {
  const type = Type.Literal(tag, { description: `Always \`${tag}\`.` });
  return object(id, description, { type, ...properties }, rules);
}

export function taggedUnion<Members extends TSchema[]>(
  id: string,
  description: string,
  members: [...Members],
  rules: Rules = {},
): TUnsafe<Static<Members[number]>> {
  const oneOf = members.map((member) => ({ $ref: member.$id }));
  return named(
    id,
    Type.Unsafe({ description, type: 'object', oneOf, discriminator: { propertyName: 'type' }, ...rules }),
  );
}

/** A field that holds a named schema. */
export function ref<T extends TSchema>(schema: T, description?: string): TUnsafe<Static<T>> {
  return Type.Unsafe<Static<T>>({ $ref: schema.$id, ...(description && { description }) });
}

export function oneOfStrings<const Values extends readonly string[]>(
  values: Values,
  options: { description: string; default?: Values[number] },
): TUnsafe<Values[number]> {
  return Type.Unsafe({ type: 'string', enum: values, ...options });
}

export function nullableNumber(description: string): TUnsafe<number | null> {
  return Type.Unsafe({ type: ['number', 'null'], description });
}

export function positive(description: string, options: NumberOptions = {}): TNumber {
  return Type.Number({ exclusiveMinimum: 0, description, ...options });
}

export function nonNegative(description: string, options: NumberOptions = {}): TNumber {
  return Type.Number({ minimum: 0, description, ...options });
}

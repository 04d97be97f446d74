import type { Static, TSchema } from '@sinclair/typebox';
import { Ajv, type AnySchemaObject, type KeywordDefinition, type Options, type ValidateFunction } from 'ajv';
import { namedSchemas } from '../../../schemas/named.js';
import { fieldRefusal } from '../problem.js';
import { explain } from './explain.js';
import { measure } from './json.js';

/** In a larger request only the first fault is sought: a million bad values would make a million errors. */
const MAX_VALUES_FULLY_SEARCHED = 5000;

const EXACTLY_ONE_OF: KeywordDefinition = {
  keyword: 'x-exactly-one-of',
  type: 'object',
  errors: false,
  validate: (names: string[], data: Record<string, unknown>) =>
    names.filter((name) => data[name] !== undefined).length === 1,
};

/** Checks values against schemas, fills in their defaults, and refuses with a 400 that names the fields. */
export class Validator {
  readonly #named = new Map(namedSchemas().map((schema) => [schema.$id, schema]));
  readonly #firstFault = this.#compiler({});
  readonly #allFaults = this.#compiler({ allErrors: true });
  readonly #coercing = this.#compiler({ allErrors: true, coerceTypes: 'array' });

  /** Compiles ahead of the first request. */
  prepare(schema: TSchema): void {
    this.#firstFault(schema);
  }

  /** `pointer` says where the value stands in the body. */
  check<T extends TSchema>(schema: T, value: unknown, pointer: string = ''): Static<T> {
    const small = measure(value, pointer) <= MAX_VALUES_FULLY_SEARCHED;
    return this.#run(this.#firstFault(schema), value, pointer, small ? () => this.#allFaults(schema) : undefined);
  }

  /** For an envelope, whose contents are measured and checked one by one. */
  checkEnvelope<T extends TSchema>(schema: T, value: unknown): Static<T> {
    return this.#run(this.#firstFault(schema), value, '');
  }

  /** A query is all text, so here alone values are coerced. A list may be repeated, or joined by commas. */
  checkQuery<T extends TSchema>(schema: T, query: object): Static<T> {
    const fields = Object.entries(query).map(([name, value]) => {
      const isList = schema.properties[name]?.type === 'array';
      return [name, isList ? [value].flat().flatMap((text) => text.split(',')) : value];
    });
    const coerced = this.#run(this.#coercing(schema), Object.fromEntries(fields), '');
    // Coercion lets "Infinity" pass as a number.
    return this.check(schema, coerced);
  }

  #run(validate: ValidateFunction, value: unknown, pointer: string, thorough?: () => ValidateFunction): unknown {
    if (validate(value)) return value;
    if (thorough) return this.#run(thorough(), value, pointer);
    const errors = explain(validate.errors ?? [], value, pointer, (id) => this.#named.get(id) as AnySchemaObject);
    // The errors hold the request, which may be large.
    validate.errors = null;
    throw fieldRefusal('invalid-request', errors);
  }

  #compiler(options: Options): (schema: TSchema) => ValidateFunction {
    let ajv: Ajv | undefined;
    return (schema) => {
      ajv ??= new Ajv({
        schemas: [...this.#named.values()],
        keywords: [EXACTLY_ONE_OF],
        discriminator: true,
        useDefaults: true,
        verbose: true,
        inlineRefs: false,
        strict: false,
        strictNumbers: true,
        validateSchema: false,
        validateFormats: false,
        code: { optimize: false },
        ...options,
      });
      return ajv.compile(schema);
    };
  }
}

import type { TSchema } from '@sinclair/typebox';
import { componentName, componentPath, listOf, sentences } from './parts.js';

export type Schemas = Record<string, TSchema>;

/**
 * Discriminated unions as class hierarchies: a base with the discriminator, and variants that extend it by `allOf`.
 * NSwag makes an empty class of a `oneOf`. A class has one base, so unions that share a variant share the widest's.
 */
export class Inheritance {
  readonly #schemas: Schemas;
  /** The base of each union, and of each variant. */
  readonly #bases = new Map<string, string>();
  readonly #mappings = new Map<string, Record<string, string>>();

  constructor(schemas: Schemas) {
    this.#schemas = schemas;
    const unions = Object.entries(schemas).filter(([, schema]) => schema.discriminator);
    for (const [name, { discriminator }] of unions.sort(([, a], [, b]) => b.oneOf.length - a.oneOf.length)) {
      const variants = Object.values<string>(discriminator.mapping).map(componentName);
      const [base = name, rival] = new Set(variants.flatMap((variant) => this.#bases.get(variant) ?? []));
      if (rival) throw new Error(`${name} mixes variants of ${base} and ${rival}, but a class has one base`);
      for (const member of [name, ...variants]) this.#bases.set(member, base);
      this.#mappings.set(base, { ...this.#mappings.get(base), ...discriminator.mapping });
    }
  }

  /** Whether the schema is a union that has no class of its own. */
  isMerged(name: string): boolean {
    return this.#schemas[name].discriminator !== undefined && this.#bases.get(name) !== name;
  }

  /** A reference to a merged union points at its base, and names the variants that the service takes there. */
  redirect(reference: TSchema): TSchema {
    const name = componentName(reference.$ref);
    if (!this.isMerged(name)) return reference;
    const { propertyName, mapping } = this.#schemas[name].discriminator;
    const taken = `Here \`${propertyName}\` is one of ${listOf(Object.keys(mapping))}.`;
    const $ref = componentPath(this.#bases.get(name) ?? name);
    return { ...reference, $ref, description: sentences(reference.description, taken) };
  }

  /** A named schema as a base or a subclass, if it is either. */
  reshape(name: string, schema: TSchema): object {
    const base = this.#bases.get(name);
    if (!base) return schema;
    const { propertyName } = this.#schemas[base].discriminator;
    const { description, ...own } = schema;
    const tag = { [propertyName]: { type: 'string', description: 'Names the subclass.' } };
    if (base === name) {
      const discriminator = { propertyName, mapping: this.#mappings.get(base) };
      return { description, type: 'object', required: [propertyName], properties: tag, discriminator };
    }
    // The base holds the discriminator, so the subclass's own part cannot be closed against other fields.
    const { [propertyName]: _, ...properties } = own.properties;
    const required = own.required.filter((field: string) => field !== propertyName);
    const fields = {
      ...own,
      properties,
      required: required.length > 0 ? required : undefined,
      additionalProperties: undefined,
    };
    return { description, allOf: [{ $ref: componentPath(base) }, fields] };
  }
}

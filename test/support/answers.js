import { Ajv2020 } from 'ajv/dist/2020.js';

const options = {
  strict: false,
  strictNumbers: true,
  validateSchema: false,
  inlineRefs: false,
  code: { optimize: false },
};
const formats = { 'date-time': (text) => new Date(text).toJSON() === text };

/** Checks answers against a published OpenAPI document. Gives the faults, so that a test shows them. */
export function answerChecker(document) {
  const ajv = new Ajv2020({ ...options, formats });
  ajv.addSchema({ components: document.components }, 'api');
  return ({ $ref }, answer) => (ajv.validate(`api${$ref}`, answer) ? [] : ajv.errors);
}

/** The same for an OpenAPI 3.0 document. Ajv knows `nullable`, but not 3.0's bounds or a base's discriminator. */
export function checkerFor30(document) {
  const ajv = new Ajv2020({ ...options, formats: { ...formats, double: true, int64: true, byte: true } });
  const beyond = { exclusiveMinimum: 'minimum', exclusiveMaximum: 'maximum' };
  for (const [keyword, bound] of Object.entries(beyond)) {
    const validate = (isExclusive, value, schema) => !isExclusive || value !== schema[bound];
    ajv.removeKeyword(keyword).addKeyword({ keyword, type: 'number', schemaType: 'boolean', validate });
  }
  // A subclass refers back to its base, where it must not be looked up again.
  const underWay = new Set();
  const validate = ({ propertyName, mapping }, value) => {
    const subclass = mapping[value[propertyName]];
    if (!subclass || underWay.has(value)) return Boolean(subclass);
    underWay.add(value);
    const isValid = ajv.validate(`api${subclass}`, value);
    underWay.delete(value);
    return isValid;
  };
  ajv.addKeyword({ keyword: 'discriminator', type: 'object', validate });
  ajv.addSchema({ components: document.components }, 'api');
  return ({ $ref }, value) => (ajv.validate(`api${$ref}`, value) ? [] : ajv.errors);
}

export function routesOf(document) {
  return Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, route]) => ({ path, method: method.toUpperCase(), ...route })),
  );
}

export function jsonSchemaOf(route, status) {
  return route.responses[status]?.content?.['application/json']?.schema;
}

import { Ajv2020 } from 'ajv/dist/2020.js';

/** Checks answers against a published OpenAPI document. Gives the faults, so that a test shows them. */
export function answerChecker(document) {
  const formats = { 'date-time': (text) => new Date(text).toISOString() === text };
  const ajv = new Ajv2020({ strict: false, strictNumbers: true, validateSchema: false, inlineRefs: false, formats });
  ajv.addSchema({ components: document.components }, 'api');
  return ({ $ref }, answer) => (ajv.validate(`api${$ref}`, answer) ? [] : ajv.errors);
}

export function routesOf(document) {
  return Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, route]) => ({ path, method: method.toUpperCase(), ...route })),
  );
}

export function jsonSchemaOf(route, status) {
  return route.responses[status]?.content?.['application/json']?.schema;
}

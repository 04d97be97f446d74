// The 3.0 form against the 3.1 document. scripts/check-clients.js tries it with real generators.
import t from 'tap';
import { operations } from '#core/operations';
import { openApiDocument } from '#routes/openapi/document';
import { asVersion30 } from '#routes/openapi/version-3-0';
import { answerChecker, checkerFor30, routesOf } from '../support/answers.js';
import { nameOf, sampleOf } from '../support/schema-samples.js';

const copyOf = (value) => JSON.parse(JSON.stringify(value));
const document = copyOf(openApiDocument(operations));
const form = copyOf(asVersion30(document));
const [schemas, schemas30] = [document, form].map(({ components }) => components.schemas);
const to = (name) => ({ $ref: `#/components/schemas/${name}` });
const [faultsIn31, faultsIn30] = [answerChecker(document), checkerFor30(form)];

t.test('it has the same routes and statuses, and leaves its source alone', async (t) => {
  const outline = (each) =>
    routesOf(each).map((route) => [route.path, route.operationId, Object.keys(route.responses)]);
  t.same(outline(form), outline(document));
  t.strictSame(document, copyOf(openApiDocument(operations)));
});

t.test('JSON can say all that the query of an upload can', async (t) => {
  const uploads = operations.filter(({ upload }) => upload);
  t.ok(uploads.length > 0);
  for (const { name, upload, request } of uploads) {
    t.same(
      ['file', ...Object.keys(upload.query.properties)].filter((field) => !request.properties[field]),
      [],
      name,
    );
  }
});

t.test('nothing is left that generators misread', async (t) => {
  const faults = [];
  JSON.stringify(schemas30, (key, node) => {
    if (key === 'properties' || key === 'default' || typeof node !== 'object' || node === null) return node;
    if (node.oneOf || node.anyOf) faults.push(`${key} is a bare union`);
    if (node.$ref && Object.keys(node).length > 1) faults.push(`${key} has fields beside $ref`);
    if (node.allOf && node.type) faults.push(`${key} would become a class of its own`);
    if (['number', 'integer'].includes(node.type) && !['double', 'int64'].includes(node.format)) faults.push(key);
    return node;
  });
  t.same(faults, []);
});

t.test('each variant of each union extends one base, which maps its tag', async (t) => {
  for (const [name, { discriminator }] of Object.entries(schemas).filter(([, schema]) => schema.discriminator)) {
    const mapped = Object.entries(discriminator.mapping).map(([tag, $ref]) => {
      const [base] = schemas30[nameOf({ $ref })].allOf;
      return [tag, schemas30[nameOf(base)].discriminator.mapping[tag]];
    });
    t.same(Object.fromEntries(mapped), discriminator.mapping, name);
  }
  t.match(schemas30.Line.properties.arrivals, {
    allOf: [to('Arrivals')],
    description: /`poisson`, `mixed-poisson`\.$/,
  });
});

t.test('a union across two hierarchies is refused', async (t) => {
  const mapping = { gamma: to('GammaDistribution').$ref, poisson: to('PoissonArrivals').$ref };
  const Mixed = { oneOf: [to('GammaDistribution'), to('PoissonArrivals')], discriminator: { mapping } };
  t.throws(() => asVersion30({ ...document, components: { schemas: { ...schemas, Mixed } } }), /Mixed mixes/);
});

/** Values of each type, and those on and beside each bound of a field or of its items. */
function probesOf(field) {
  const limits = [field.minimum, field.exclusiveMinimum, field.maximum, field.exclusiveMaximum];
  const edges = limits.filter(Number.isFinite).flatMap((limit) => [limit - 1, limit, limit + 1]);
  const inner = field.items ?? field.additionalProperties;
  const wrapped = inner ? probesOf(inner).map((value) => (field.items ? [value] : { 2025: value })) : [];
  return [undefined, null, true, 'text', '2025', 2025, 0.5, [], {}, ...edges, ...wrapped];
}

t.test('both forms take and refuse the same values of every field', async (t) => {
  const [faults, verdicts] = [[], { true: 0, false: 0 }];
  for (const [name, schema] of Object.entries(schemas).filter(([, { properties }]) => properties)) {
    const sample = sampleOf(schemas, schema);
    for (const whole of [sample, sampleOf(schemas, schema, true)]) {
      faults.push(...faultsIn31(to(name), whole), ...faultsIn30(to(name), whole));
    }
    for (const [key, field] of Object.entries(schema.properties)) {
      const { anyOf = [] } = field.$ref ? schemas[nameOf(field)] : field;
      const isLeftOpen = anyOf.filter(({ type }) => type !== 'null').length > 1;
      for (const probe of probesOf(field)) {
        const value = copyOf({ ...sample, [key]: probe });
        const [in31, in30] = [faultsIn31, faultsIn30].map((faultsOf) => faultsOf(to(name), value).length === 0);
        verdicts[in31]++;
        const isNullableElsewhere = probe === null && field.$ref && schemas30[nameOf(field)]?.nullable;
        if (in31 ? !in30 : in30 && !isLeftOpen && !isNullableElsewhere) {
          faults.push(`${name}.${key} = ${JSON.stringify(probe)}: ${in31} in 3.1, ${in30} in 3.0`);
        }
      }
    }
  }
  t.same(faults, []);
  t.ok(verdicts.true > 1000 && verdicts.false > 1000);
});

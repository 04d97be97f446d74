import { isObject, type Json, type JsonObject } from '../api/types.js';
import { button, fill, h, prose } from '../dom.js';
import { type Field, type FieldSpec, newReading, Place, type Reading } from './field.js';
import { choiceBox, choiceField, listField, matrixField, numberField, textField } from './plain-fields.js';
import { type OpenApiDocument, resolve, type Schema, variants } from './schema.js';
import { starter, switched } from './starters.js';
import { labelOf, whenEmpty } from './wording.js';

/** The fields of an object, side by side. Its `type`, if it has one, is chosen by the union around it. */
export interface ObjectField extends Field {
  members: Map<string, Field>;
  read(pointer: string, reading: Reading): JsonObject;
}

export function objectField(api: OpenApiDocument, schema: Schema, value: Json | undefined): ObjectField {
  const members = new Map<string, Field>();
  for (const [name, property] of Object.entries(schema.properties ?? {})) {
    if (property.const !== undefined) continue;
    const spec = {
      schema: resolve(api, property),
      label: property.title ?? labelOf(schema.name, name),
      whenEmpty: schema.required?.includes(name) ? undefined : (property.placeholder ?? whenEmpty(name)),
    };
    members.set(name, anyField(api, spec, isObject(value) ? value[name] : undefined, schema));
  }
  return {
    members,
    element: h('div', { class: 'fields' }, ...[...members.values()].map(({ element }) => element)),
    read(pointer, reading): JsonObject {
      const entries = [...members].map(([name, field]) => [name, field.read(`${pointer}/${name}`, reading)]);
      return Object.fromEntries(entries.filter(([, each]) => each !== undefined));
    },
  };
}

function anyField(api: OpenApiDocument, spec: FieldSpec, value: Json | undefined, parent: Schema): Field {
  const { schema } = spec;
  if (schema.oneOf) return unionField(api, spec, value);
  if (schema.properties) return objectField(api, schema, value);
  if (schema.enum || schema.type === 'boolean') return choiceField(spec, value);
  if (!schema.items) return schema.type === 'string' ? textField(spec, value) : numberField(spec, value);
  const item = resolve(api, schema.items);
  if (item.items) return matrixField(spec, value);
  if (item.properties || item.oneOf) return repeatedField(api, spec, value);
  return listField(spec, value, parent.name === 'EmpiricalDistribution');
}

function unionField(api: OpenApiDocument, spec: FieldSpec, value: Json | undefined): Field {
  const members = variants(api, spec.schema);
  const box = choiceBox([...members.keys()], isObject(value) ? String(value.type ?? '') : '', spec.whenEmpty);
  const place = new Place(spec, box);
  const inside = h('div', { class: 'inside' });
  // What was typed for a member is still there when the user comes back to it.
  const visited = new Map<string, ObjectField>();
  let type = box.value;

  const read = (pointer: string, reading: Reading): JsonObject | undefined => {
    reading.places.set(pointer, place);
    if (!type && spec.whenEmpty === undefined) reading.faults.push({ pointer, message: 'Choose one.' });
    return type ? { type, ...visited.get(type)?.read(pointer, reading) } : undefined;
  };
  const show = (initial: Json | undefined): void => {
    type = box.value;
    const member = members.get(type);
    if (member && !visited.has(type)) visited.set(type, objectField(api, member, initial));
    const about = member?.description && h('p', { class: 'note' }, ...prose(member.description));
    fill(inside, about, visited.get(type)?.element);
  };
  box.addEventListener('input', () => show(switched(api, spec.schema, box.value, read('', newReading()))));
  show(value);
  const element = h('div', { class: 'union wide', role: 'group', 'aria-label': spec.label }, place.element, inside);
  return { element, read };
}

/** A list of objects, such as the components of a mixture. */
function repeatedField(api: OpenApiDocument, spec: FieldSpec, value: Json | undefined): Field {
  const schema = resolve(api, spec.schema.items ?? {});
  const noun = spec.label.replace(/ies$/, 'y').replace(/s$/, '').toLowerCase();
  const items = new Set<Field>();
  const list = h('div', { class: 'items', role: 'group', 'aria-label': spec.label, tabindex: -1 });
  const place = new Place(spec, list);
  const announce = (): boolean => list.dispatchEvent(new Event('input', { bubbles: true }));

  const add = (initial: Json): HTMLElement => {
    const item = anyField(api, { schema, label: spec.label }, initial, spec.schema);
    const remove = (): void => {
      items.delete(item);
      card.remove();
      adder.focus();
      announce();
    };
    const card = h('div', { class: 'item' }, item.element, button(`Remove ${noun}`, remove, { class: 'quiet' }));
    items.add(item);
    adder.before(card);
    return card;
  };
  const adder = button(`Add a ${noun}`, () => {
    add(starter(api, schema)).querySelector<HTMLElement>('input, select')?.focus();
    announce();
  });
  list.append(adder);
  if (Array.isArray(value)) value.forEach(add);
  place.element.classList.add('wide');
  return {
    element: place.element,
    read(pointer, reading): Json {
      reading.places.set(pointer, place);
      return [...items].map((item, index) => item.read(`${pointer}/${index}`, reading) ?? null);
    },
  };
}

import { type FieldError, isObject, type Json, type JsonObject } from '../api/types.js';
import { h } from '../dom.js';
import { newReading, type Place } from './field.js';
import { type ObjectField, objectField } from './nested-fields.js';
import type { OpenApiDocument, Schema } from './schema.js';

export interface Section {
  title: string;
  /** Names of the schema's fields. */
  fields: string[];
  isFolded?: boolean;
}

/** A form made from a schema, with errors shown by their JSON Pointers. */
export class Form {
  readonly element = h('div');
  private readonly root: ObjectField;
  private places = new Map<string, Place>();

  constructor(api: OpenApiDocument, schema: Schema, sections: Section[], inputs: JsonObject) {
    this.root = objectField(api, schema, inputs);
    for (const { title, fields, isFolded } of sections) {
      const grid = h('div', { class: 'fields' }, ...fields.map((name) => this.root.members.get(name)?.element));
      const isUsed = fields.some((name) => inputs[name] !== undefined);
      this.element.append(
        isFolded
          ? h('details', { class: 'section', open: isUsed }, h('summary', {}, title), grid)
          : h('section', { class: 'section' }, h('h2', {}, title), grid),
      );
    }
  }

  /** Also takes away the errors on show. */
  read(): { inputs: JsonObject; faults: FieldError[] } {
    for (const place of this.places.values()) place.clearError();
    const reading = newReading();
    const inputs = this.root.read('', reading);
    this.places = reading.places;
    return { inputs, faults: reading.faults };
  }

  /** Shows an error at the nearest field on its pointer's way, and gives that field's control. */
  showError({ pointer, message }: FieldError): HTMLElement | undefined {
    const steps = pointer.split('/');
    for (let length = steps.length; length > 1; length--) {
      const place = this.places.get(steps.slice(0, length).join('/'));
      place?.showError(message);
      if (place) return place.control;
    }
    return undefined;
  }
}

/** Whether `given` has a field that `kept` lacks. */
export function losesFields(given: Json | undefined, kept: Json | undefined): boolean {
  if (Array.isArray(given) && Array.isArray(kept)) return given.some((each, index) => losesFields(each, kept[index]));
  if (!isObject(given)) return given !== undefined && kept === undefined;
  return !isObject(kept) || Object.keys(given).some((name) => losesFields(given[name], kept[name]));
}

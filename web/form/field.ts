import type { FieldError, Json } from '../api/types.js';
import { fill, h, newId, prose } from '../dom.js';
import type { Schema } from './schema.js';

/** A part of a form. It holds its own state, and is the only place where that is kept. */
export interface Field {
  element: HTMLElement;
  /** Gives the value, or the text itself where that is unreadable, and tells `reading` of its place and its faults. */
  read(pointer: string, reading: Reading): Json | undefined;
}

export interface Reading {
  places: Map<string, Place>;
  faults: FieldError[];
}

export function newReading(): Reading {
  return { places: new Map(), faults: [] };
}

export interface FieldSpec {
  /** With its reference resolved. */
  schema: Schema;
  label: string;
  /** What it means to leave the field empty. A required field has none. */
  whenEmpty?: string;
}

/** A labelled control, with its explanation and room for an error. */
export class Place {
  readonly element: HTMLElement;
  private readonly error = h('p', { class: 'error', id: newId() });

  constructor(
    { label, schema }: FieldSpec,
    readonly control: HTMLElement,
  ) {
    const hint = h('p', { class: 'hint', id: newId() }, ...prose(schema.description ?? ''));
    control.id = newId();
    control.setAttribute('aria-describedby', `${this.error.id} ${hint.id}`);
    const caption = control.matches('input, select, textarea')
      ? h('label', { for: control.id, title: hint.textContent }, label)
      : h('span', { class: 'label' }, label);
    this.element = h('div', { class: 'field' }, caption, control, this.error, hint);
  }

  showError(message: string): void {
    fill(this.error, ...prose(message));
    this.control.setAttribute('aria-invalid', 'true');
    for (let box = this.element.closest('details'); box; box = box.parentElement?.closest('details') ?? null) {
      box.open = true;
    }
  }

  clearError(): void {
    fill(this.error);
    this.control.removeAttribute('aria-invalid');
  }
}

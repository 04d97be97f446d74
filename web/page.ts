import type { JsonObject } from './api/types.js';
import type { Workbench } from './workbench/workbench.js';

/** What one tab shows. */
export interface Page {
  workbench: Workbench;
  /** Takes inputs, by default its first example, and gives back those that it has a place for. */
  load(inputs?: JsonObject): JsonObject;
  /** Takes a file that was dropped on the window. */
  takeFile?(file: File): void;
}

/** What a page may ask of the site around it. */
export interface PageHost {
  /** Puts the page's inputs into the address. */
  remember(inputs: JsonObject): void;
  open(view: string, inputs: JsonObject): void;
}

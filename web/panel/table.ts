import { type Child, h } from '../dom.js';

/** A table that scrolls by itself where it does not fit, from the keyboard too. */
export function table(label: string, headings: string[], rows: Child[][]): HTMLElement {
  const head = h('tr', {}, ...headings.map((heading) => h('th', { scope: 'col' }, heading)));
  const body = rows.map((cells) => h('tr', {}, ...cells.map((cell) => h('td', {}, cell))));
  return h(
    'div',
    { class: 'table', role: 'group', 'aria-label': label, tabindex: 0 },
    h('table', {}, h('thead', {}, head), h('tbody', {}, ...body)),
  );
}

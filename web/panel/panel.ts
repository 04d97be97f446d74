import { curlCommand } from '../api/curl.js';
import type { Answer, Answered } from '../api/types.js';
import { copyButton } from '../clipboard.js';
import { button, type Child, fill, h, prose } from '../dom.js';
import { type Cell, downloadCsv } from './csv.js';

export function notice(kind: 'warning' | 'failure', ...children: Child[]): HTMLElement {
  return h('p', { class: `notice ${kind}` }, ...children);
}

const NOT_CONVERGED = 'The accuracy asked for was not reached. Rely on the intervals, not on the single values.';

/**
 * One answer on screen, with its warnings and its exports. It is `current` only from `show` until the next `outdate`;
 * in between it is faded and labelled, and nothing in it can be used or exported.
 */
export class Panel {
  readonly element: HTMLElement;
  private readonly body = h('div', { class: 'body' });
  private readonly badge = h('span', { class: 'badge' });
  private readonly exports: HTMLButtonElement[];
  private shown?: Answered<Answer> & { csv: () => Cell[][] };

  constructor(title: string) {
    const fileName = `lundberg-${title.toLowerCase().replaceAll(' ', '-')}.csv`;
    this.exports = [
      copyButton('Copy as curl', () => (this.shown ? curlCommand(this.shown.call) : '')),
      button('Download CSV', () => this.shown && downloadCsv(fileName, this.shown.csv()), { class: 'quiet' }),
    ];
    const tools = h('div', { class: 'tools' }, ...this.exports);
    const header = h('header', {}, h('h2', {}, title), this.badge, tools);
    this.element = h('section', { class: 'panel', 'aria-label': title }, header, this.body);
    this.setState('empty');
  }

  get isCurrent(): boolean {
    return this.element.dataset.state === 'current';
  }

  get hasWarnings(): boolean {
    return this.body.querySelector('.notice') !== null;
  }

  show(answered: Answered<Answer>, csv: () => Cell[][], ...content: Child[]): void {
    const { converged = true, warnings } = answered.answer;
    const cause = converged ? undefined : warnings.find(({ code }) => code === 'not-converged');
    const others = warnings.filter((warning) => warning !== cause);
    fill(
      this.body,
      !converged && notice('warning', h('strong', {}, 'Not converged. '), ...prose(cause?.message ?? NOT_CONVERGED)),
      ...others.map(({ message }) => notice('warning', ...prose(message))),
      ...content,
    );
    this.shown = { ...answered, csv };
    this.setState('current');
  }

  outdate(): void {
    if (this.shown) this.setState('stale');
    else this.clear();
  }

  /** Leaves no answer, only the reason why there is none. */
  clear(reason?: HTMLElement): void {
    fill(this.body, reason);
    this.shown = undefined;
    this.setState(reason ? 'unanswered' : 'empty');
  }

  private setState(state: 'empty' | 'current' | 'stale' | 'unanswered'): void {
    this.element.dataset.state = state;
    this.body.inert = state === 'stale';
    fill(this.badge, state === 'stale' && 'Out of date');
    for (const each of this.exports) each.disabled = state !== 'current';
  }
}

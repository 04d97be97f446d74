import { button, fill, h } from './dom.js';

const CONFIRMATION_MS = 2000;

/** A button that copies text and says so. */
export function copyButton(label: string, getText: () => string | Promise<string>): HTMLButtonElement {
  const element = button(label, copy, { class: 'quiet', 'aria-live': 'polite' });
  async function copy(): Promise<void> {
    const text = await getText();
    try {
      await navigator.clipboard.writeText(text);
      fill(element, 'Copied');
      setTimeout(() => fill(element, label), CONFIRMATION_MS);
    } catch {
      // Browsers give the clipboard only to https and localhost.
      showForCopying(text);
    }
  }
  return element;
}

function showForCopying(text: string): void {
  const box = h('textarea', { readonly: true, rows: 10, 'aria-label': 'Text to copy' }, text);
  const advice = h('p', {}, 'The browser keeps this page from the clipboard. Copy the selected text.');
  const close = button('Close', () => dialog.close());
  const dialog = h('dialog', { 'aria-label': 'Copy' }, advice, box, close);
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  box.select();
}

import { apiKey, setApiKey } from '../api/key.js';
import { h, newId } from '../dom.js';

/** Asks for the API key, after the service has refused a request for want of one. */
export function keyPrompt(onGiven: () => void): HTMLFormElement {
  const id = newId();
  const box = h('input', {
    id,
    type: 'password',
    required: true,
    autocomplete: 'off',
    pattern: '\\s*[!-~]+\\s*',
    title: 'A key has no spaces or accents.',
  });
  const form = h(
    'form',
    { class: 'panel key-prompt' },
    h('label', { for: id }, 'API key'),
    h('div', {}, box, h('button', { class: 'primary' }, 'Use this key')),
    apiKey() !== '' && h('p', { class: 'error' }, 'The service does not know that key.'),
    h('p', { class: 'note' }, 'It stays in this tab, and goes into neither the address nor a copied command.'),
  );
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    setApiKey(box.value.trim());
    onGiven();
  });
  return form;
}

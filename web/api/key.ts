const NAME = 'lundberg-api-key';

let key = '';
try {
  key = sessionStorage.getItem(NAME) ?? '';
} catch {
  // Storage may be switched off. The key then lasts until the page is reloaded.
}

export function apiKey(): string {
  return key;
}

/** Keeps the key for this tab only. */
export function setApiKey(value: string): void {
  key = value;
  try {
    sessionStorage.setItem(NAME, value);
  } catch {
    // As above.
  }
}

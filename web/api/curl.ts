import { messageOf } from './http.js';
import { apiKey } from './key.js';
import type { Call } from './types.js';

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** The call as a command for a POSIX shell. The key is left to an environment variable. */
export function curlCommand(call: Call): string {
  const { path, contentType, body } = messageOf(call);
  const words = [
    `curl ${quoted(new URL(path, location.href).href)}`,
    `-H ${quoted(`Content-Type: ${contentType}`)}`,
    ...(apiKey() ? ['-H "Authorization: Bearer $LUNDBERG_API_KEY"'] : []),
    // JSON goes through standard input, since an argument holds only about 100 kB.
    typeof body === 'string'
      ? `--data-binary @- <<'JSON'\n${body}\nJSON`
      : `--data-binary ${quoted(`@./${body.name}`)}`,
  ];
  return `${words.join(' \\\n  ')}\n`;
}

import type { Schema } from './schema.js';

/** Text that cannot be read. Its message is for the user. */
export class Unreadable extends Error {}

const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:e([+-]?\d{1,4}))?\s*(%?)$/i;
/** A decimal comma or a thousands separator, as in 0,5 and 1,250,000 and 1.250,5. */
const COMMA_IN_NUMBER = /^[+-]?(\d+,\d+%?|[1-9]\d{0,2}((,\d{3})+(\.\d+)?|(\.\d{3})+,\d+))$/;

const shown = (text: string): string => `“${text.length > 24 ? `${text.slice(0, 24)}…` : text}”`;

export function parseNumber(text: string): number {
  const [, digits, exponent = '0', percent] = NUMBER.exec(text.trim().replaceAll('−', '-')) ?? [];
  // Shifting the exponent keeps 0.7% at exactly 0.007.
  const value = Number(`${digits}e${Number(exponent) - (percent ? 2 : 0)}`);
  if (Number.isFinite(value)) return value;
  if (digits) throw new Unreadable(`${shown(text)} is too large.`);
  const advice = text.includes(',')
    ? 'Use a decimal point, and no thousands separator.'
    : 'Write it as 1.5, 2e6 or 5%.';
  throw new Unreadable(`${shown(text)} is not a number. ${advice}`);
}

/** Numbers as people type or paste them. A comma that could belong to a number is refused, never guessed at. */
export function parseList(text: string): number[] {
  const words = text.split(/,?[\s;[\]]+|,$/).filter(Boolean);
  const unclear = words.find((word) => COMMA_IN_NUMBER.test(word)) ?? spacedThousands(text);
  if (unclear) {
    throw new Unreadable(
      `${shown(unclear)} is unclear. Use a decimal point and no thousands separator, with a comma and a space between numbers.`,
    );
  }
  return words.flatMap((word) => word.split(',').filter(Boolean).map(parseNumber));
}

/** Such as 12 500 alone on a line of a pasted column, or 12 000 anywhere. */
function spacedThousands(text: string): string | undefined {
  const inColumn = text.includes('\n') ? /^\d{1,3}( \d{3})+(\.\d+)?$/m.exec(text) : null;
  return (inColumn ?? /\d{1,3}([\u00a0\u202f]\d{3}| 0\d\d\b)/.exec(text))?.[0];
}

/** One row on each line, or in each pair of brackets. */
export function parseMatrix(text: string): number[][] {
  return text
    .split(/[\n\]]/)
    .map(parseList)
    .filter((row) => row.length > 0);
}

export function withinBounds(value: number, schema: Schema): number {
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = schema;
  const broken =
    (schema.type === 'integer' && !Number.isInteger(value) && 'a whole number') ||
    (value < minimum && `at least ${minimum}`) ||
    (value <= exclusiveMinimum && `above ${exclusiveMinimum}`) ||
    (value > maximum && `at most ${maximum}`) ||
    (value >= exclusiveMaximum && `below ${exclusiveMaximum}`);
  if (broken) throw new Unreadable(`Must be ${broken}, not ${value}.`);
  return value;
}

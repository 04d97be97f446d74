import type { DecimalSeparator } from '../../../../schemas/fit-request.js';
import { plainText } from './table.js';

/** A written number under each decimal separator (NaN where that cannot be meant), and the unit beside it. */
export type NumberReadings = Record<DecimalSeparator, number> & { unit: string };

const CURRENCY_CODES = new Set(Intl.supportedValuesOf('currency'));

// The commonest case, and never a number with a thousands point.
const PLAIN = /^(?:\d+|\d+\.(?:\d{1,2}|\d{4,}))$/;

// Signs and a unit, the digits with whatever separates them, an exponent, then signs and a unit again.
const PARTS = /^([^\d.,]*(?:\p{L}\. ?-?)?)([.,]?\d(?:[\d.,' ]*\d)?)(?:[.,]-{0,2})?(?:e([-+]?\d+))?(\D*)$/iu;

// In an unnamed double-byte code page, a sign such as 円 comes out as an odd character and any other.
const UNIT = /^(?:[A-Za-z$]|[^ -~][{-~@[-`]?){0,12}$/u;

const SPELLINGS: Record<DecimalSeparator, RegExp> = {
  // Groups of two are Indian lakhs and crores.
  point: /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
};

function valueUnder(digits: string, exponent: string, separator: DecimalSeparator): number {
  const match = SPELLINGS[separator].exec(digits);
  if (!match || (exponent !== '' && match[2])) return Number.NaN;
  const value = Number(`${match[1].replace(/\D/g, '')}.${match[3] ?? 0}e${exponent || 0}`);
  return Number.isFinite(value) ? value : Number.NaN;
}

// Signs, local words, and the single letter or backslash that an unnamed code page makes of a sign.
const CURRENCY =
  /^(?:[A-Z]{0,3}\p{Sc}|[DNSdns]?[Kk][Rr]|[Ss]?[Ff]r|R[sMp]?|zł|Kč|Ft|lei|руб|[円元원\\\u00c0-\u02ff])$/u;

/** Before a number only a currency may stand, or "Claim 12" and "about 500" would be amounts. */
export function isCurrency(unit: string): boolean {
  return CURRENCY.test(unit) || CURRENCY_CODES.has(unit);
}

/** Reads 1,234.50, 1.234,5, 1 234, 1'234.5, 1.2e3, $12, 12 kr., 12,- and the negatives -12, 12- and (12). */
export function parseNumber(cell: string): NumberReadings | undefined {
  if (PLAIN.test(cell) && cell.length < 300) {
    const value = Number(cell);
    return { point: value, comma: cell.includes('.') ? Number.NaN : value, unit: '' };
  }
  if (cell.length > 80) return undefined;
  const text = plainText(cell)
    .replace(/^="(.*)"$|^'/, '$1')
    .replace(/[−–—]/g, '-')
    .replaceAll('’', "'");
  const [, before, digits, exponent = '', after] = PARTS.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const [prefix, suffix] = [before, after].map((side) => side.replace(/[-+(). ]/g, ''));
  if (prefix !== '' && !isCurrency(prefix)) return undefined;
  if (!UNIT.test(suffix) || /\p{L}-|-\p{L}/u.test(after)) return undefined;
  const negative =
    before.includes('-') || /^ ?-|-$/.test(after) || (before.includes('(') && after.includes(')')) || suffix === 'CR';
  const [point, comma] = [valueUnder(digits, exponent, 'point'), valueUnder(digits, exponent, 'comma')];
  if (Number.isNaN(point) && Number.isNaN(comma)) return undefined;
  const sign = negative ? -1 : 1;
  return { point: sign * point, comma: sign * comma, unit: `${prefix} ${suffix === 'CR' ? '' : suffix}`.trim() };
}

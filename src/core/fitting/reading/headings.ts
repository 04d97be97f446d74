import { words } from './table.js';

/** What a heading says of its column. `other-number` and `other-date` are known not to be the claim's. */
export type Role =
  | 'amount'
  | 'maybe-amount'
  | 'other-number'
  | 'limit'
  | 'currency'
  | 'loss-date'
  | 'date'
  | 'period'
  | 'other-date'
  | 'unknown';

// Matched against `words`, so without accents. Compounds such as Schadenbetrag are why some have no word boundary.
const DATE =
  /\b(date[ds]?|dt|day|time(stamp)?|when|fecha|data|tag|dol|occurred)\b|date$|datum|dato\b|дата|日期|日付|日$|일자/;
const PERIOD = /\b(year|yr|month|quarter|period|ay|annee|ano|anno|ar|aar|год)\b|jahr|jaar|monat|年|月$/;
const LOSS = /loss|accident|occurr|incident|event|\bdol\b|schade|skade|sinistr|siniestro|survenance|ereignis|事故/;
const NOT_OF_CLAIM = /birth|\bdob\b|incept|expir|effective|policy|renewal|export|extract|valuation|as (of|at)|geburt/;
const LIMIT = /limit|\bcap\b|sum insured|insured (sum|value|amount)|deckung|versicherungssumme|plafond/;
const CURRENCY = /\b(currency|ccy|curr|devise|moneda|valuta|wahrung)\b/;
const OTHER_NUMBER =
  /\b(id|no|nr|num|number|ref|reference|code|zip|postcode|index|row|count|age|key|rate|ratio|policy|n|claims? n)\b|#|%|nummer|numero|номер|编号|番号/;
const OTHER_MONEY = /premi|pramie|deductible|excess|retention|reserve|outstanding|recover|exposure|selbstbehalt/;
const AMOUNT =
  /amount|\b(amt|paid|incurred|severity|costs?|payments?|payout|indemnity|size|cout|importe?|importo|monto|valor|kwota|castka)\b|betrag|hohe|aufwand|montant|bedrag|belopp?|beløb|beløp|erstatning|сумма|金额|金額|금액/;
const MAYBE_AMOUNT = /loss|claim|damage|value|total|gross|\bnet\b|\bsum|schade|skade|sinistr|siniestro|убыт/;

export function roleOf(heading: string): Role {
  const text = words(heading);
  // "Paid to date" is money, and "date paid" is a date.
  if (DATE.test(text.replace(/\bto date\b/, ''))) {
    if (NOT_OF_CLAIM.test(text)) return 'other-date';
    return LOSS.test(text) ? 'loss-date' : 'date';
  }
  if (LIMIT.test(text)) return 'limit';
  if (OTHER_MONEY.test(text) && !/\b(net of|after|before|incl\w*|excl\w*)\b/.test(text)) return 'other-number';
  if (AMOUNT.test(text) && !/\b(id|no|nr|number|count|type|code)\b/.test(text)) return 'amount';
  if (CURRENCY.test(text)) return 'currency';
  if (PERIOD.test(text)) return NOT_OF_CLAIM.test(text) ? 'other-date' : 'period';
  if (OTHER_NUMBER.test(text) || /(claim|policy|case)(id|no|nr)\b/.test(text)) return 'other-number';
  return MAYBE_AMOUNT.test(text) ? 'maybe-amount' : 'unknown';
}

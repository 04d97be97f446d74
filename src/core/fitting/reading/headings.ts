import { words } from './table.js';

/**
 * What a heading says of its column. `other-number` and `other-date` are known not to be the claim's. A
 * `likely-amount` has a rarer word for money, or one that is run together with others, and yields to an `amount`.
 */
export type Role =
  | 'amount'
  | 'likely-amount'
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

const RARER_AMOUNT =
  /\b(charges?|pay(e|es|ee)|regle(ments?)?|indemni\w+|pagato|pagado|pago|cost[eo]|custo|onere|liquidato|cuantia|betaald|uitkering|betalt|utbetalt|udbetalt|summa|maksettu|tutari?|odenen|plneni|suma|kosten)\b|zahlung|zahlt|schade[n]?last|schadensumme|entschadigung|korvaus|osszeg|odszkodowan|wypłat|выплат|ущерб|ποσο|赔款|賠款|保険金|支払/;
const RARER_YEAR =
  /\b(uy|uwy|yoa|exercice|ejercicio|esercizio|rok|anul|ev|y[ıi]l[ıi]?)\b|vuosi|ska[dt]ea+r|год|ετοσ|ετος|년|연도/;
const RARER_DATE = /\b(tarih[i]?|pvm)\b|paiva|ημερομηνια/;
const OF_LOSS = new RegExp(
  `${LOSS.source}|\\b(acc|accid|occ|occur|origin|ay|surv|danno|szkody|skody|hasar)\\b|unfall|anfall|accadimento|ocorr|ocurr|vahin|убыт|событ|出险`,
);
const OF_OBJECT = /\b(built|build|construct\w*|model|vehicle|veh|car|manufactur\w*|licen[cs]e)\b|bau ?jahr|bouwjaar/;

/** What else a heading may say, whatever its role. */
const TRAITS = {
  year: new RegExp(`\\b(year|yr|ay|annee|ano|anno|ar|aar)\\b|jahr\\b|jaar\\b|年|${RARER_YEAR.source}`),
  ofLoss: OF_LOSS,
  /** "Acc" may also be short for accounting. */
  plainlyOfLoss: LOSS,
  /** A bare word, or one about the claim: not "Driver year" or "Birth month". */
  ofClaim: new RegExp(`^\\S+$|claim|clm|underwriting|\\buw\\b|calendar|fiscal|${OF_LOSS.source}`),
  month: /\b(month|mth|mois|mes|mese|maand|ma+ned|manad)\b|monat\b|^月$/,
  quarter: /\b(quarter|qtr|q|trimestre|kvartal|kwartaal)\b|quartal\b/,
  halfYear: /\b(half|semest(er|re)|halbjahr)\b/,
  /** Of something that happens to a claim after the loss. */
  later:
    /report|notif|\b(rep|rpt|open(ed)?|clos\w+|paid|pay\w*|settle\w*|regist\w*|entry|entered|book\w*|trans\w*|calendar)\b|meld|zahl|buchung|declar|ouverture|cloture|reglement|paiement|denunc|aviso|apertura|pago|cierre|chiusura|zgłosz|betal|betaal/,
  /** Tells a claim's successive states apart. */
  valuation:
    /valuation|valued|\b(e?val|as (of|at)|asof|dev|development|lag|maturity|snapshot|version|seq(uence)?|revision|updated?|stand|vision|arrete|inventaire|corte)\b|stichtag|bewertung|abwicklung|developpement|valutazion|valoracion|valuacion|avaliac|desarrollo|sviluppo|peildatum|ontwikkel|wycen|оценк/,
  paid: /\b(paid|payments?|payout|pay(e|es|ee)|regle(ments?)?|paiements?|pagato|liquidato|pagado|pagos?|betaald|maksettu|odenen)\b|zahlung|zahlt|betalt|wypłac|выплач|支払|已付/,
  incurred: /incurred|\b(inc|ultimate|ult|charges?|onere|incurrido|incorrido)\b|aufwand|schaden?last/,
  reserve:
    /reserv|outstanding|\b(os|o s|provision\w*|psap|riserva|pendiente|rezerw\w*)\b|ruckstellung|voorziening|резерв/,
  indexed:
    /\b(norm\w*|index\w*|inflat\w*|adj(usted)?|as ?if|real|constant|trended|revalo\w*|actualis\w*|on ?level\w*)\b|indexier|indizier|bereinigt/,
  deductible:
    /deductible|\b(ded|excess|franchise|franquicia|franchigia|franquia|eigen risico|selvrisiko|sjalvrisk|egenandel)\b|selbstbe/,
  count:
    /\b(counts?|cnt|freq(uency)?|weight|nb|nbre?|nombre|n|num|number|no|numero|aantal|antall?|liczba|pocet|cantidad|quantidade)\b|anzahl|количество|件数|^(claims|losses|sinistres|schaden)$/,
  claimId:
    /\b(claim|clm|loss|case|file|sinistre|dossier|siniestro|sinistro|expediente|szkody|schaden?s?|skade|hasar) ?(id|no|nr|num|number|ref|reference|key|code|#|nummer)(\b|$)|\b(id|no?|nr|num|numero|ref) (d[eiou] )?(claim|sinistre|dossier|siniestro|sinistro|expediente|szkody)\b|^(claim|sinistre|dossier|schaden|siniestro|sinistro)$|номер убытка|事故番号|赔案号/,
  anyId: /^(id|ref|reference|no|nr|number|key)$/,
};
export type Trait = keyof typeof TRAITS;

// Longer words first, where one starts another.
const VOCABULARY =
  'claims|claim|clm|losses|loss|accident|acc|occurrence|occur|occ|event|origin|original|orig|date|dt|year|yr|month|quarter|' +
  'of|number|num|no|nr|nb|id|ref|count|cnt|amount|amt|paid|payment|incurred|inc|ultimate|ult|total|tot|gross|net|cost|' +
  'size|value|charge|reserve|policy|pol|limit|deductible|ded|premium|reported|report|rep|closed|close|valuation|eval|' +
  'val|development|dev|lag|norm|indexed|adj|birth|effective|eff|uw|n';
const FIRST_WORD = new RegExp(`(?:${VOCABULARY})(?=(?:${VOCABULARY})*$)`, 'gy');
const MAX_RUN_TOGETHER = 30;

/** As `words`, and CLAIMNUM is "claim num" and Cost2020 is "cost 2020". */
function wordsApart(heading: string): string {
  return words(heading)
    .replace(/(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z])/g, ' ')
    .replace(/\p{L}+/gu, (run) => (run.length <= MAX_RUN_TOGETHER && run.match(FIRST_WORD)?.join(' ')) || run);
}

export function says({ heading }: { heading: string }, trait: Trait): boolean {
  return heading !== '' && TRAITS[trait].test(wordsApart(heading));
}

export function roleOf(heading: string): Role {
  if (heading === '') return 'unknown';
  const [plain, apart] = [roleOfWords(words(heading)), wordsApart(heading)];
  if (!['unknown', 'maybe-amount', 'date', 'period'].includes(plain)) return plain;
  let role = plain === 'period' ? plain : roleOfWords(apart);
  if (role === 'unknown' || role === 'maybe-amount') {
    if (plain === 'date' || RARER_DATE.test(apart)) role = 'date';
    else if (RARER_YEAR.test(apart)) role = 'period';
    else if (RARER_AMOUNT.test(apart)) role = 'amount';
  }
  if ((role === 'date' || role === 'period') && OF_OBJECT.test(apart) && !OF_LOSS.test(apart)) return 'other-date';
  if (role === 'date' && OF_LOSS.test(apart)) return 'loss-date';
  return role === 'amount' ? 'likely-amount' : role;
}

function roleOfWords(text: string): Role {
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

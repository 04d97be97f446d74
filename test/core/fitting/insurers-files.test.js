import t from 'tap';
import { readClaims } from '#core/fitting/read-claims';
import { codes, draw, near, refusal } from './support.js';

const AMOUNTS = [1200, 560, 8800, 2300, 410, 15900, 3100, 770];
const RISING = AMOUNTS.toSorted((a, b) => a - b);
const year = (i) => 2018 + (i >> 1);

const claimsOf = (text, options) => readClaims({ file: Buffer.from(text).toString('base64'), ...options });
const table = (header, row) => [header, ...AMOUNTS.flatMap((amount, i) => row(amount, year(i), i)), ''].join('\n');
const said = (claims, code) => claims.warnings.find((warning) => warning.code === code)?.message ?? 'nothing';
const refused = (text, options) => refusal(() => claimsOf(text, options));
const dated = (header, date) => table(`${header};amount`, (a, y, i) => `${date(y, i % 2, i)};${a}`);
const pairSum = (i) => AMOUNTS[i & ~1] + AMOUNTS[i | 1];

const FOUR_YEARS = {
  ...Object.fromEntries(
    ['2019,pending', '2019,-', '2019,n/a', '2019', '2019,offen'].map((odd) => [
      `two whole-number columns and "${odd}"`,
      `${table('Year,Paid', (a, y) => `${y},${a}`)}${odd}`,
    ]),
  ),
  'a space after the comma of the headings only': table('Year, Paid', (a, y) => `${y},${a}`),
  'tabs and spaces': table('Year\tLoss', (a, y, i) => `${y}${i < 2 ? '\t' : '    '}${a}`),
  'tabs and single spaces': table('Year Loss', (a, y, i) => `${y}${i % 3 ? '\t' : ' '}${a}`),
  'tabs in the headings only': table('Year\tLoss', (a, y) => `${y}   ${a}`),
  'tabs and spaces within a line': table(
    'Year\tCause\tLoss',
    (a, y, i) => `${y}\tBurst pipe${i % 2 ? '\t' : '   '}${a}`,
  ),
  'two-digit years': dated('year', (y) => y - 1933),
  'two-digit years with decimals': dated('year', (y) => `${y - 1933}.0`),
  'two-digit years over 2000': dated('AY', (y) => (y - 20) % 100),
  'two-digit years over 1960': dated('Jahr', (y) => `'${y - 1960}`),
  'years over 1900': dated('Year', (y) => y - 119),
  'business years': dated('Year', (y) => `${y - 8}/${y - 2007}`),
  'business years in full': dated('x', (y) => `${y}-${y + 1}`),
  'business years as first days': dated('Date', (y) => `${y}-04-01`),
  'years with letters': dated('Period', (y) => `FY${y}`),
  ...Object.fromEntries(
    ['Y-SN', 'YHN', 'HN Y', 'N. Halbjahr Y', 'Ner semestre Y'].map((form) => [
      `half-years as ${form}`,
      dated('origin', (y, half) => form.replace('Y', y).replace('N', half + 1)),
    ]),
  ),
  'half-years as first days': dated('origin', (y, half) => `${y}-0${1 + 6 * half}-01`),
  'half-years as last days': dated('origin', (y, half) => `${y}-${half ? '12-31' : '06-30'}`),
  ...Object.fromEntries(
    ['Y-TN', 'NQY', 'N. Quartal Y', 'Y KN'].map((form) => [
      `quarters as ${form}`,
      dated('origin', (y, half) => form.replace('Y', y).replace('N', half ? 4 : 1)),
    ]),
  ),
  'quarters with two-digit years': dated('origin', (y, half) => `Q${half ? 4 : 1}-${y - 2000}`),
  ...Object.fromEntries(
    [
      'CLAIMNUM,YEAR,CLAIM',
      'CLMNO,ACCYR,CLMAMT',
      'CLAIMNBR,LOSSYEAR,TOTALINCURRED',
      'claimref,accidentyear,paidloss',
      'Dossier,Exercice,Charge',
      'Nr szkody,Rok,Odszkodowanie',
      'Vahinkonro,Vuosi,Korvaus',
      'Номер,Год,Выплата',
      'No,Tahun,Klaim',
    ].map((header) => [header, table(header, (a, y, i) => `${(7301 * (i + 3)) % 9973},${y},${a}`)]),
  ),
  'a year of loss beside others': table(
    'ReportYear,AccidentYear,Vehicle year,Amount',
    (a, y, i) => `2022,${y},${2001 + i},${a}`,
  ),
  'subtotals in German': table('Jahr;Betrag', (a, y, i) => [
    `${y};${a}`,
    ...(i % 2 ? [`${y} Ergebnis;${pairSum(i)}`] : []),
  ]),
  'subtotals with a year and an unknown label': table('Kind,Year,Amount', (a, y, i) => [
    `x,${y},${a}`,
    ...(i % 2 ? [`Jumlah,${y},${pairSum(i)}`] : []),
  ]),
  'subtotals above their rows': table('Kind,Year,Amount', (a, y, i) => [
    ...(i % 2 ? [] : [`Group,,${pairSum(i)}`]),
    `x,${y},${a}`,
  ]),
  'nested subtotals': table('Kind,Year,Amount', (a, y, i) => [
    `x,${y},${a}`,
    ...(i % 2 ? [`Total ${y},,${pairSum(i)}`] : []),
    ...(i % 4 === 3 ? [`Total north,,${pairSum(i) + pairSum(i - 2)}`] : []),
  ]),
};

t.test('eight claims of four years read the same in every layout', async (t) => {
  for (const [name, text] of Object.entries(FOUR_YEARS)) {
    let found;
    const fault = refusal(() => {
      const { amounts, rate } = claimsOf(text);
      found = [[...amounts], Number(rate?.toFixed(2))];
    });
    t.strictSame(found ?? fault, [RISING, 2], name);
  }
});

t.test('round amounts that add up by chance are no subtotals', async (t) => {
  const row = (random) =>
    `${random.uniform() < 0.1 ? 'Total loss' : 'Fire'},${2018 + Math.floor(4 * random.uniform())},${100 * Math.ceil(5 * random.uniform())}`;
  const rows = draw(2000, row);
  t.equal(claimsOf(['Cause,Year,Amount', 'Fire,2018,9000', ...rows].join('\n')).amounts.length, 2001);
});

t.test('the date of loss is preferred, however it is headed', async (t) => {
  for (const header of [
    'ReportDate,AccDate',
    'REPDT,OCCDT',
    'Meldedatum,Unfalldatum',
    'ClosedDate,Date',
    'Stichtag,Datum',
  ]) {
    const { source } = claimsOf(table(`${header},Amount`, (a, y) => `2022-02-20,${y}-01-14,${a}`));
    t.equal(source.dateColumn.letter, 'B', header);
  }
  const reported = claimsOf(table('AccidentYear,ReportDate,Amount', (a, y) => `${y},${y + 1}-01-14,${a}`));
  t.match(said(reported, 'date-column-assumed'), /"ReportDate".*"AccidentYear"/);
  t.match(said(claimsOf(dated('Policy year', (y) => y)), 'unread-date-column'), /"Policy year"/);
});

t.test('a column of months or quarters shows where the last year ends early', async (t) => {
  for (const [heading, parts] of [
    ['Quarter', ['Q1', 'Q2', 'Q3', 'Q4']],
    ['Monat', [1, 6, 8, 12]],
    ['Month', ['Jan', 'June', 'Aug', 'Dec']],
  ]) {
    const rows = [0, 1, 2, 3, 4, 5].map((i) => `${2020 + (i >> 2)},${parts[i % 4]},${AMOUNTS[i]}\n`);
    const end = (copies) => claimsOf(`Year,${heading},Amount\n${rows.join('').repeat(copies)}`).arrivals.to;
    t.strictSame([end(10), end(1)], ['2021-06-30', '2021-12-31'], `${heading}, unless chance explains it`);
  }
});

t.test('rarer words do not displace plain ones', async (t) => {
  const chosen = (header, row) => claimsOf(table(header, row)).source;
  t.equal(chosen('Value,Charge', (a, _, i) => `${a},${40 - i}`).amountColumn.heading, 'Value');
  t.equal(chosen('Acc date,Loss date,Amount', (a, y) => `2023-01-20,${y}-03-04,${a}`).dateColumn.heading, 'Loss date');
  t.equal(chosen('Driver year,Amount', (a, _, i) => `${70 + 3 * i},${a}`).dateColumn, undefined);
});

t.test('a placeholder for no date does not stretch the period', async (t) => {
  for (const none of ['1900', '1900-01-01', '1899-12-30', '1753-01-01']) {
    const claims = claimsOf(`${dated('Year', (y) => y)}${none};5`);
    t.strictSame([claims.rate, codes(claims).includes('undated-claims')], [9 / 4, true], none);
  }
  t.equal(claimsOf(dated('Date', () => '1900-01-01')).rate, null);
});

t.test('nil claims and small ones show how long claims were recorded', async (t) => {
  const base = dated('Year', (y) => y);
  for (const nil of ['0', '-', 'nil', '-50']) near(t, claimsOf(`${base}2014;${nil}`).rate, 1, 1e-3, nil);
  near(t, claimsOf(base, { reportingThreshold: 5000 }).rate, 0.5, 1e-3, 'below the threshold');
  near(t, claimsOf(`${base}2022;pending`).rate, 2, 1e-3, 'a claim of unknown size is no nil claim');
  for (const last of ['0', 'pending', ''])
    t.match(said(claimsOf(`${base}2022;${last}`), 'period-assumed'), '2022-12-31');
});

t.test('another column of cost is never passed over in silence', async (t) => {
  const beside = (header) => table(`Year,${header}`, (a, y, i) => `${y},${a},${i < 4 ? a : 3 * a}`);
  for (const header of ['ClaimPaid,ClaimCharge', 'PAID,INC', 'Payments,Ultimate', 'Zahlungen,Schadenaufwand']) {
    const text = beside(header);
    const [, whole] = header.split(',');
    const outcome = refused(text);
    t.ok(
      outcome === 'not refused' ? claimsOf(text).source.amountColumn.heading === whole : outcome.includes(whole),
      header,
    );
  }
  for (const header of [
    'OriginalCost,NormCost2020',
    'Cost,Cost2007',
    'Amount,As-if',
    'Paid,Reserve',
    'Amount,Kerugian',
  ]) {
    t.match(said(claimsOf(beside(header)), 'other-amount-columns'), header.split(',')[1], header);
    t.notOk(codes(claimsOf(beside(header), { amountColumn: 'B' })).includes('other-amount-columns'));
  }
  t.strictSame(
    codes(
      claimsOf(table('Year,Floors,Claim no,Amount', (a, y, i) => `${y},${1 + (i % 2 ? i : 3)},${900 - 7 * i},${a}`)),
    ),
    ['small-sample'],
  );
});

t.test('totals of periods are noticed', async (t) => {
  for (const count of ['countloss', 'NCLAIMS', 'ClaimNb', 'Nombre de sinistres', 'Schadenanzahl', 'No. of losses']) {
    const claims = claimsOf(
      table(`Month,${count},totalloss`, (a, _, i) => `2021-0${i + 1},${2 + ((i * 7) % 11)},${a}`),
      { amountColumn: 'C' },
    );
    t.match(said(claims, 'unused-count-column'), count);
    t.match(said(claims, 'period-totals'), /"Month".*"totalloss"/);
  }
});

t.test('0 or a word means no limit, and an unread amount is refused', async (t) => {
  const limited = (odd) => table('Paid;Limit', (a, _, i) => `${a};${i === 5 ? odd : 8800}`);
  for (const none of ['0', '0,00', '-1', 'No limit', 'illimité', 'unbegrenzt', '∞', '']) {
    const { amounts, sample } = claimsOf(limited(none), { policyLimitColumn: 'Limit' });
    t.strictSame([[...amounts], sample.censored.count], [RISING, 1], none);
  }
  t.match(said(claimsOf(limited('see slip'), { policyLimitColumn: 'B' }), 'no-limit-assumed'), /"see slip"/);
  for (const odd of ['5m', '10%', '-500'])
    t.match(refused(limited(odd), { policyLimitColumn: 'B' }), /^\/policyLimitColumn: .*line 7/);
  t.match(
    refused(
      table('Paid;Limit', (a) => `${a};5m`),
      { policyLimitColumn: 'B' },
    ),
    /another unit/,
  );
  t.match(
    refused(
      table('Paid;Cause', (a) => `${a};Fire`),
      { policyLimitColumn: 'B' },
    ),
    /no positive number/,
  );
});

/** Each claim at three valuations, the latest in the middle and not the largest. */
const valued = (header, at) =>
  table(header, (a, y, i) => [1, 2, 0].map((k) => `C${i},${y},${at(k, y)},${[a / 2, 2 * a, a][k]}`));
const VALUATIONS = [
  valued('ClaimNo,AccidentYear,ValuationDate,Incurred', (k) => `${2022 + k}-12-31`),
  valued('CLAIMID,ACCYEAR,DEVLAG,INCURRED', (k) => 6 + 6 * k),
  valued('Claim,Year,Dev year,Amount', (k, y) => y + k),
  valued('Schadennummer,Schadenjahr,Stichtag,Aufwand', (k) => `31.12.${2022 + k}`),
  valued('N° sinistre,Année de survenance,Vision,Montant', (k) => `T${k + 1} 2023`),
];

t.test('valuations are refused as claims, and the latest is taken on request', async (t) => {
  for (const text of VALUATIONS) {
    const [id, , at] = text.split(/[,\n]/);
    t.match(refused(text), new RegExp(`^/claimColumn: "${id}".*lines 2 and 3.*"${at}"`));
    const { amounts, rate, source } = claimsOf(text, { claimColumn: id, combine: 'last' });
    t.strictSame([[...amounts], rate, source.valuationColumn.heading], [RISING, 2, at], id);
    t.has(source, { rowsRead: 24, rowsUsed: 8, leftOut: [{ reason: 'combined', count: 16 }] });
  }
  const [text] = VALUATIONS;
  t.equal(claimsOf(text, { claimColumn: 'none' }).amounts.length, 24);
  t.equal(claimsOf(text, { combine: 'last' }).amounts.length, 8);
  t.strictSame([...claimsOf(text, { filterColumn: 'C', filterValue: '2024-12-31' }).amounts], RISING);
  t.match(refused(text, { claimColumn: 'A' }), /^\/combine: .*"C0" is on lines 2, 3, 4/);
  t.match(said(claimsOf(valued('Berkas,Year,x,Amount', () => '')), 'repeated-claims'), /"Berkas"/);
  t.match(said(claimsOf(table('Year,Lag,Paid', (a, y, i) => `${y},${i % 2},${a}`)), 'repeated-claims'), /"Lag"/);

  const unordered = claimsOf('Claim,Amount\nA1,9\nB2,4\na1 ,5\n', { claimColumn: 'A', combine: 'last' });
  t.strictSame([[...unordered.amounts], codes(unordered)[0]], [[4, 5], 'latest-by-position']);
  const twoDates =
    'Claim,Opened,Closed,Amount\nA,2020-01-05,2021-03-01,9\nA,2020-02-05,2021-02-01,5\nB,2020-03-05,2021-02-01,7\n';
  const last = { claimColumn: 'A', combine: 'last', dateColumn: 'none' };
  t.match(refused(twoDates, last), /^\/valuationColumn: "Opened", "Closed" disagree/);
  t.strictSame([...claimsOf(twoDates, { ...last, valuationColumn: 'Closed' }).amounts], [7, 9]);
});

t.test('payments are added before any threshold or limit, recoveries included', async (t) => {
  const payments = table('Claim ref,Accident year,Payment date,Paid', (a, y, i) =>
    [a / 2, a, -a / 2].map((part, k) => `R${i},${y},202${2 + k}-03-1${i},${part}`),
  );
  const reversed = [0.1, 0.2, -0.3].map((part) => `R9,2019,2022-01-01,${part}`).join('\n');
  t.match(said(claimsOf(payments), 'repeated-claims'), /"Claim ref".*"R0" on lines 2 and 3/);
  const claims = claimsOf(payments + reversed, {
    claimColumn: 'Claim ref',
    combine: 'sum',
    policyLimit: 1e4,
    reportingThreshold: 500,
  });
  t.strictSame([[...claims.amounts], claims.rate], [[...RISING.slice(1, -1), 1e4], 7 / 4]);
  t.strictSame(
    claims.source.leftOut.map(({ reason, count }) => `${count} ${reason}`),
    ['18 combined', '1 below-threshold', '1 zero'],
  );
});

t.test('a filter picks rows, and the rest of the file still shows the period and the spelling', async (t) => {
  const lines = `${table('Line;Year;Amount', (a, y, i) => (i > 1 && i < 6 ? ` ${i % 2 ? 'FIRE' : 'fire'};${y};€${a}` : `Motor;${y};$${a},50`))}Fire;2019;€1.000\n`;
  const fire = claimsOf(lines, { filterColumn: 'line', filterValue: 'Fire ' });
  t.strictSame([[...fire.amounts], fire.rate], [[410, 1000, 2300, 8800, 15900], 5 / 4]);
  t.strictSame(codes(fire), ['small-sample', 'period-assumed']);
  const later = `Line,Year,Amount\nMotor,2010,5\n${'Fire,2020,7\nFire,2021,9\n'.repeat(10)}`;
  near(t, claimsOf(later, { filterColumn: 'A', filterValue: 'fire' }).rate, 10, 1e-3, 'a line that began later');
  near(
    t,
    claimsOf(
      dated('Year', (y) => y),
      { filterColumn: 'Year', filterValue: '2019' },
    ).rate,
    2,
    1e-3,
    'one year',
  );
  t.match(refused(later, { filterColumn: 'A', filterValue: 'Marine' }), /^\/filterValue: .*"Motor", "Fire"/);
  t.match(refused(later, { filterColumn: 'A' }), /^\/filterValue/);
});

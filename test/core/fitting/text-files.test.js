import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import t from 'tap';
import { parseNumber } from '#core/fitting/reading/number-text';
import { splitText } from '#core/fitting/reading/split-text';
import { codes, fit, read, refusal } from './support.js';

const AMOUNTS = [1683.75, 20937.04, 732.5, 1779754];
const DATES = ['2020-01-03', '2020-02-14', '2020-03-25', '2021-04-07'];

const table = (header, row) => [header, ...AMOUNTS.map((amount, i) => row(amount, DATES[i], i)), ''].join('\n');
const local = (amount, locale, options) => amount.toLocaleString(locale, { minimumFractionDigits: 2, ...options });
const withDates = (spell) => table('date;amount', (amount, date) => `${spell(...date.split('-'))};${amount}`);
const monthName = (month, locale, style = 'long') => new Date(2020, month - 1).toLocaleString(locale, { month: style });
const CLEAN = table('id,date,cause,amount', (amount, date, i) => `${1001 + i},${date},Café fire,${amount}`);
const SUM = 1803107.29;

const SAME_AS_CLEAN = {
  clean: CLEAN,
  ...Object.fromEntries(
    ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le'].map((name) => [
      `marked ${name}`,
      iconv.encode(CLEAN, name, { addBOM: true }),
    ]),
  ),
  'unmarked UTF-16': iconv.encode(CLEAN, 'utf-16le'),
  'Windows-1252 with euro signs': iconv.encode(
    table('Datum;Schadenhöhe', (a, d) => `${d};${local(a, 'de')}\u00a0€`),
    'cp1252',
  ),
  'Windows-1251': iconv.encode(
    table('Дата;Сумма', (a, d) => `${d};${local(a, 'ru')} руб.`),
    'cp1251',
  ),
  'Windows-1250': iconv.encode(
    table('Data;Kwota', (a, d) => `${d};${local(a, 'pl')} zł`),
    'cp1250',
  ),
  'Shift JIS': iconv.encode(
    table('事故日,金額', (a, d) => `${d},${a}円`),
    'shift_jis',
  ),
  'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
  'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
  'a sep= line': `sep=|\n${CLEAN.replaceAll(',', '|')}`,
  tabs: CLEAN.replaceAll(',', '\t'),
  spaces: table('date  amount', (a, d) => `${d}   ${a}`),
  'a title, details and empty rows': `Fire claims, 2020\nExported,2024-05-01\nRows,4\n,,,\n${CLEAN.replaceAll('\n', '\n \n')}`,
  'group names and units': CLEAN.replace(/^.*/, 'Claim,,Loss,\n$&\n,,,(EUR)'),
  'no headings': CLEAN.replace(/^.*\n/, ''),
  'no headings, decimal commas': table('', (a, d) => `${d};${local(a, 'de')}`),
  'a row index without a heading': table(',date,x', (a, d, i) => `${i},${d},${a}`),
  'dollars in quotes': table(
    'Date of loss,Incurred',
    (a, d) => `${d},"${local(a, 'en', { style: 'currency', currency: 'USD' })}"`,
  ),
  ...Object.fromEntries(
    [
      ['fr', 'EUR'],
      ['de-CH', 'CHF'],
      ['da', 'DKK'],
      ['en-IN', 'INR'],
      ['pl', 'PLN'],
      ['pt-BR', 'BRL'],
    ].map(([locale, currency]) => [
      `amounts in ${locale}`,
      table('date;amount', (a, d) => `${d};${local(a, locale, { style: 'currency', currency })}`),
    ]),
  ),
  'a totals row': `${CLEAN}Total,,,${SUM}\n`,
  'a rounded total without a label': `${CLEAN},,,${Math.round(SUM)}\n`,
  'a total and an average': `${CLEAN}Sum,,,${SUM}\nAverage,,,450776.82\n`,
  'a count and a maximum': `${CLEAN},Number of claims,,4\n,Total claims,,${SUM}\n,Max,,1779754\n`,
  'headings again on a second page': CLEAN.replace('1003', '\nid,date,cause,amount\n1003'),
  'a claim number headed Claim': table('Claim,Date,Loss', (a, d, i) => `${4711 * (i + 2)},${d},${a}`),
  'a total at the top': CLEAN.replace('\n', `\n,,All claims,${SUM}\n`),
  subtotals: `${CLEAN.replace('\n1004', '\n,,2020 Total,23353.29\n1004')},,2021 Total,1779754\n,,Grand Total,${SUM}`,
  'a cause called total loss': CLEAN.replaceAll('Café fire', 'Total loss'),
  'an unquoted comma after the amount': table(
    'date,amount,note',
    (a, d, i) => `${d},${a},wet${i === 2 ? ', cold' : ''}`,
  ),
  'other numbers and dates': table(
    'Policy no,Inception date,Accident date,Report date,Year,Deductible,Paid to date',
    (a, d, i) => `${7 * i + 500},2019-01-01,${d},2022-01-0${i + 1},2020,250,${a}`,
  ),
  'day first': withDates((y, m, d) => `${d}/${m}/${y}`),
  'month first, with a time': withDates((y, m, d) => `${Number(m)}/${Number(d)}/${y} 11:30:00 PM`),
  'two-digit years': withDates((y, m, d) => `${d}.${m}.${y.slice(2)}`),
  'a time zone': withDates((y, m, d) => `${y}-${m}-${d}T23:30:00.000-05:00`),
  'digits only': withDates((y, m, d) => y + m + d),
  'digits only, day first': withDates((y, m, d) => d + m + y),
  'a time with a dot': withDates((y, m, d) => `${d}.${m}.${y} 14.30`),
  'serial numbers': withDates((y, m, d) => Date.UTC(y, m - 1, d) / 864e5 + 25569),
  'SAS dates': withDates((y, m, d) => `${d}${monthName(m, 'en', 'short').toUpperCase()}${y}:00:00:00`),
  'English months': withDates((y, m, d) => `${monthName(m, 'en')} ${Number(d)}, ${y}`),
  'German months': withDates((y, m, d) => `${d}. ${monthName(m, 'de')} ${y}`),
  'French months': withDates((y, m, d) => `${d} ${monthName(m, 'fr', 'short')} ${y}`),
  'Japanese dates': withDates((y, m, d) => `${y}年${m}月${d}日`),
  'a multipart form': `--x\r\nContent-Disposition: form-data; name="f"; filename="a.csv"\r\n\r\n${CLEAN}\r\n--x--\r\n`,
};

t.test('a file reads the same however it was saved', async (t) => {
  for (const [name, content] of Object.entries(SAME_AS_CLEAN)) {
    const { amounts, dates } = read(content);
    t.strictSame({ amounts, dates }, { amounts: AMOUNTS, dates: DATES }, name);
  }
});

t.test('a single column is not split at its commas', async (t) => {
  t.strictSame(read(table('Betrag', (a) => local(a, 'de'))).amounts, AMOUNTS);
  t.strictSame(read(table('Claims, 2020\namount', (a) => local(a, 'en'))).amounts, AMOUNTS);
  t.strictSame(read('Amount, EUR\n12,5\n7,25\n').amounts, [12.5, 7.25]);
  t.strictSame(read('1.200,50\n340,00\n').amounts, [1200.5, 340]);
  t.strictSame(read('12,5\n340\n7,25\n').amounts, [12.5, 340, 7.25]);
  t.strictSame(read('id,amount\n1,500\n2,300\n3,720\n').amounts, [500, 300, 720]);
  t.strictSame(read('amount\nNaN\n1\n2\n3\n').amounts, [1, 2, 3]);
  t.strictSame(read('Rows,3\nName,Amount\nA,5\nB,7\nC,11\n').amounts, [5, 7, 11]);
});

t.test('an ambiguous file names the line, the value and the option, which then settles it', async (t) => {
  const cases = [
    [
      'amount\n500\n"1,234"\n',
      /^\/decimalSeparator: .*line 3, "1,234".*`decimalSeparator`/,
      { decimalSeparator: 'point' },
      [500, 1234],
    ],
    [
      'x;amount\na;1.234\nb;500\n',
      /^\/decimalSeparator: .*line 2, "1.234"/,
      { decimalSeparator: 'comma' },
      [1234, 500],
    ],
    [
      'x;amount\na;1.5\nb;2,5\n',
      /^\/decimalSeparator: .*line 2, "1.5".*line 3, "2,5"/,
      { decimalSeparator: 'comma' },
      [2.5],
    ],
    ['12,5\n7,25\n', /^\/delimiter: Line 1, "12,5"/, { delimiter: 'none' }, [12.5, 7.25]],
    [
      'paid,incurred\n5,9\n7,8\n',
      /^\/amountColumn: .*"paid" \(5\), "incurred" \(9\)/,
      { amountColumn: 'Incurred' },
      [9, 8],
    ],
    ['paid,gross loss\n5,9\n7,8\n', /^\/amountColumn/, { amountColumn: 'B' }, [9, 8]],
    ['5;9\n7;8\n', /^\/amountColumn: .*column A.*column B/, { amountColumn: '1' }, [5, 7]],
    [
      'opened,closed,amount\n2020-01-01,2020-02-01,5\n',
      /^\/dateColumn: .*"opened".*"closed"/,
      { dateColumn: 'none' },
      [5],
    ],
    [
      'date,amount\n25/03/2020,5\n03/26/2020,6\n',
      /^\/dateOrder: .*line 2, "25\/03\/2020".*line 3/,
      { dateOrder: 'dmy' },
      [5, 6],
    ],
    ['date,amount\n20/03/15,5\n20/04/29,6\n', /^\/dateOrder: .*dmy or ymd/, { dateOrder: 'ymd' }, [5, 6]],
  ];
  for (const [content, message, options, amounts] of cases) {
    t.match(
      refusal(() => read(content)),
      message,
    );
    t.strictSame(read(content, options).amounts, amounts);
  }
  const slashes = 'date,amount\n01/01/2020,5\n03/04/2020,6\n';
  t.match(
    refusal(() => read(slashes)),
    /^\/dateOrder: .*line 3, "03\/04\/2020" is 2020-04-03 or 2020-03-04.*dmy or mdy/,
  );
  t.equal(read(slashes, { dateOrder: 'mdy' }).dates[1], '2020-03-04');
  t.equal(read(slashes.replaceAll('/', '.')).dates[1], '2020-04-03');
});

t.test('a file that would be misread is refused', async (t) => {
  const cases = [
    ['date,amount\n2020-01-03,950.00\n2020-01-04,1,234.50\n', /Line 3 has 3 fields where 2/],
    ['date,amount,\n2020-01-03,950,\n2020-01-04,12,5,\n', /Line 3 has 4 fields/],
    ['cause,policy,amount\nFire,77,5\nWet, cold,78,6\nFire,99,8\n', /Line 3 has 4 fields/],
    ['cause,amount\nFire,4\n"Pipe,5\nFire,6\n', /Line 3 opens a quotation mark/],
    ['cause,amount\nFire,4\n"Pipe,5\nFire,6\n"Wet",7\n', /Line 3 opens a quotation mark/],
    ['amount\n$5\n€6\n', /different units: line 2, "\$5" and line 3, "€6"/],
    ['amount\n5k\n6k\n7k\n800\n900\n', /different units/],
    ['amount\n1.5m\n250k\n300k\n', /different units/],
    [`${CLEAN}\nIncome\n,year,,premium\n,2020,,9000\n`, /Line 8 starts a second table, headed "premium"/],
    ['id,cause\n17,Fire\n29,Storm\n', /^\/amountColumn: No column clearly/],
    ['amount,floors\nhigh,3\nlow,7\n', /^\/amountColumn: No column clearly/],
    [CLEAN.replaceAll('\n', ''), /single line.*--data-binary/],
    ['{"amounts": [1, 2]}', /JSON.*application\/json/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /xls workbook/],
    [Buffer.from(Array.from({ length: 999 }, (_, i) => (i * i * 7 + i) % 251)), /neither text nor/],
    ['', /empty/],
    ['amount\n-5\n-7\n', /No claim is left.*2 with a negative amount/],
  ];
  for (const [content, message] of cases)
    t.match(
      refusal(() => read(content)),
      message,
    );
  t.match(
    refusal(() => read(CLEAN, { amountColumn: 'paid' })),
    /^\/amountColumn: No column is called "paid".*"amount"/,
  );
  t.match(
    refusal(() => read(CLEAN, { dateColumn: 'cause' })),
    /^\/dateColumn: "cause" holds no dates: line 2/,
  );
  t.match(
    refusal(() => read(CLEAN, { encoding: '__proto__' })),
    /^\/encoding/,
  );
  t.match(
    refusal(() => fit({ file: CLEAN })),
    /^\/file: .*base64/,
  );
});

t.test('the answer says what was read and what was left out', async (t) => {
  const rows = ['a;5,5;10', '"b\nb";0;', 'c;(7,00);', 'd;;', 'e;ca. 9;', 'f;12 k;', 'g;20;10', 'h;3;', 'Total;21,5;'];
  const claims = read(['Claims', 'Cause;Amount;Limit', ...rows].join('\r\n'), { policyLimitColumn: 'limit' });
  const left = (reason, ...examples) => ({
    reason,
    count: examples.length,
    examples: examples.map(([line, value]) => ({ line, value })),
  });
  t.has(claims.source, {
    format: 'csv',
    encoding: 'utf-8',
    delimiter: 'semicolon',
    decimalSeparator: 'comma',
    headerLine: 2,
    rowsRead: 9,
    rowsUsed: 3,
  });
  t.strictSame(claims.source.amountColumn, { letter: 'B', heading: 'Amount' });
  t.strictSame(claims.source.leftOut, [
    left('zero', [4, '0']),
    left('negative', [6, '(7,00)']),
    left('missing', [7, '']),
    left('not-a-number', [8, 'ca. 9'], [9, '12 k']),
    left('total', [12, '21,5']),
  ]);
  t.strictSame(
    [claims.amounts, claims.limits],
    [
      [5.5, 10, 3],
      [10, 10, Infinity],
    ],
  );
  t.strictSame(codes(claims), ['rows-left-out', 'above-limit']);

  const [zeros] = read(`amount\n5\n${'0\n'.repeat(5000)}`).source.leftOut;
  t.strictSame([zeros.count, zeros.examples.length], [5000, 20]);
  t.strictSame(codes(read('amount,currency,limit\n5,EUR,9\n7,USD,9\n')), ['unused-limit-column', 'mixed-currencies']);
  t.strictSame(codes(read('amount,count\n5,3\n7,1\n')), ['unused-count-column']);
  t.strictSame(codes(read('date,amount\n14-Feb,5\n20-Mar,7\n')), ['unread-date-column']);
  t.strictSame(read('kind,amount\nPartial,5\nTotal,70\nPartial,6\nTotal,90\n').amounts, [5, 70, 6, 90]);
  t.strictSame(
    read('cause,amount\nFire,5\nFire Total,5\nWet,6\nWet,7\nWet Total,13\nGrand Total,18\n').amounts,
    [5, 6, 7],
  );
  t.strictSame(read('amount\n5000\n12万\n≥900\n700\n').amounts, [5000, 700]);
  t.strictSame(read('amount\n10\n20\n30\n60\n').amounts, [10, 20, 30, 60]);
});

t.test('numbers as accountants write them', async (t) => {
  const cases = {
    '-$5': -5,
    '$-5': -5,
    '5-': -5,
    '−5': -5,
    '($5.00)': -5,
    '5.00 CR': -5,
    'kr. 12,-': 12,
    '１２': 12,
    '1.5E+03': 1500,
    '.5': 0.5,
    '="12"': 12,
  };
  for (const [text, value] of Object.entries(cases)) t.equal(parseNumber(text)?.point, value, text);
  for (const text of ['5%', '10-20', '1.2.3', '1,23,4', '<100', 'C1001', '12 34', '0x10', '1e999', '2020-01-03']) {
    t.equal(parseNumber(text), undefined, text);
  }
});

t.test('fields are split as csv-parse splits them', async (t) => {
  const field = fc.string({ unit: fc.constantFrom('a', '1', ',', ';', '"', '\n', '\r\n', ' ', 'é') });
  const quote = (text) => (/[,"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  fc.assert(
    fc.property(fc.array(fc.array(field, { minLength: 1 })), fc.constantFrom('\n', '\r\n'), (rows, end) => {
      const text = rows.map((row) => row.map(quote).join()).join(end);
      const expected = parse(text, { relax_column_count: true }).map((row) => row.map((cell) => cell.trim()));
      const found = Array.from(splitText(text, ','), ({ cells }) => cells);
      return JSON.stringify(found) === JSON.stringify(expected.filter((row) => row.some(Boolean)));
    }),
    { seed: 1, numRuns: 300 },
  );
  t.pass();
});

t.test('any text is either read or refused, and every row is accounted for', async (t) => {
  const pieces = [...',,;\t"\n\n\n -.', '1', '25', '1,234', '03/04/2020', '2020-01-31', 'amount', 'date', 'Total', '€'];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40, size: 'max' }), (text) => {
      let source;
      refusal(() => ({ source } = read(text)));
      return !source || source.leftOut.reduce((sum, { count }) => sum + count, source.rowsUsed) === source.rowsRead;
    }),
    { seed: 1, numRuns: 2000 },
  );
  t.pass();
});

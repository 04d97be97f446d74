import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import t from 'tap';
import { read, refusal } from './support.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

const link = (type, target) =>
  `<Relationships><Relationship Id="a" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/${type}" Target="${target}"/></Relationships>`;

function workbook(rows) {
  const parts = {
    '_rels/.rels': link('officeDocument', 'book/Book.xml'),
    'book/_rels/book.xml.rels': link('worksheet', '/book/one.xml'),
    'book/book.xml': '<x:workbook><x:sheets><x:sheet name="One" r:id="a"/></x:sheets></x:workbook>',
    'book/one.xml': `<x:worksheet><x:sheetData>${rows}</x:sheetData></x:worksheet>`,
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]))));
}

/** Changes the size that the archive's directory declares for the sheet. */
function declaring(size, zip) {
  const copy = Buffer.from(zip);
  copy.writeUInt32LE(size, copy.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24);
  return copy;
}

t.test('a workbook as a person lays it out', async (t) => {
  const { amounts, dates, source } = read(fixture('xlsxwriter.xlsx'));
  t.strictSame(amounts, [1683.75, 20937.04, 732.5, 1779754]);
  t.strictSame(dates, ['2020-01-03', '2020-02-14', '2020-03-25', '2021-04-07']);
  t.has(source, { format: 'xlsx', sheet: 'Claims', headerLine: 3, dateColumn: { letter: 'B', heading: 'Loss date' } });
  t.has(source.leftOut, [{ reason: 'total', examples: [{ line: 8 }] }]);
  t.strictSame(read(fixture('xlsxwriter.xlsx'), { sheet: 'old' }).amounts, [1, 5]);
});

t.test('of several sheets of claims, one must be named', async (t) => {
  const book = fixture('openpyxl.xlsx');
  t.match(
    refusal(() => read(book)),
    /^\/sheet: .*"2020", "2021"/,
  );
  t.match(
    refusal(() => read(book, { sheet: 'Fire' })),
    /^\/sheet: No sheet is called "Fire"/,
  );
  t.strictSame(read(book, { sheet: '2020' }).dates, ['2020-01-03', '2020-02-14', '2020-03-25']);
  t.strictSame(
    read(book, { sheet: '2' }).source.leftOut[0].examples,
    [{ line: 3, value: '=B2*2' }],
    'a formula without a value',
  );
});

t.test('inline strings, prefixes, ISO dates, errors, and cells without addresses', async (t) => {
  const text = (inner) => `<x:c t="inlineStr"><x:is>${inner}</x:is></x:c>`;
  const row = (date, cell) => `<x:row><x:c t="d"><x:v>${date}T00:00:00</x:v></x:c>${cell}</x:row>`;
  const { amounts, dates, source } = read(
    workbook(
      `<x:row>${text('<x:t>When</x:t>')}${text('<x:r><x:t>金</x:t></x:r><x:r><x:t>額</x:t></x:r><x:rPh><x:t>キン</x:t></x:rPh>')}</x:row>` +
        row('2020-01-03', '<x:c><x:v>1.234</x:v></x:c>') +
        row('2020-01-04', text('<x:t>2,500.75</x:t>')) +
        row('2020-01-05', '<x:c t="e"><x:f>1/0</x:f><x:v>#DIV/0!</x:v></x:c>') +
        row('2020-01-06', '<x:c t="str"><x:f>TRIM(D5)</x:f><x:v>7</x:v></x:c>') +
        row('2020-01-07', '<x:c t="b"><x:v>1</x:v></x:c>'),
    ),
  );
  t.strictSame(
    [amounts, dates],
    [
      [1.234, 2500.75, 7],
      ['2020-01-03', '2020-01-04', '2020-01-06'],
    ],
  );
  t.equal(source.amountColumn.heading, '金額');
  t.strictSame(source.leftOut[0].examples, [
    { line: 4, value: '#DIV/0!' },
    { line: 6, value: 'TRUE' },
  ]);
});

t.test('a damaged or oversized archive is refused', async (t) => {
  const book = workbook('<x:row><x:c><x:v>5</x:v></x:c></x:row>'.repeat(1000));
  t.equal(read(book).amounts.length, 1000);
  t.match(
    refusal(() => read(declaring(2 ** 28 + 1, book))),
    /unpacks to more than 256 MiB/,
  );
  t.match(
    refusal(() => read(declaring(100, book))),
    /damaged/,
    'an understated size',
  );
  t.match(
    refusal(() => read(book.subarray(0, 300))),
    /damaged/,
  );
  t.match(
    refusal(() => read(workbook('<x:row><x:c><x:v>&bomb;</x:v></x:c></x:row>'))),
    /damaged/,
  );
  t.match(
    refusal(() => read(workbook('<x:row><x:c r="ZZZZZZ1"><x:v>1</x:v></x:c></x:row>'))),
    /damaged/,
  );
  t.match(
    refusal(() => read(zipSync({ 'claims.csv': strToU8('5\n') }))),
    /no xlsx workbook/,
  );
  const misread = [...book.keys()].filter((at) => {
    let amounts = [5];
    refusal(() => ({ amounts } = read(book.with(at, book[at] ^ 4))));
    return amounts.some((amount) => amount !== 5);
  });
  t.strictSame(misread, [], 'no flipped bit gives another amount');
});

t.test('blank cells and rows, however written, change no value, column or line', async (t) => {
  const number = (value, address = '') => `<x:c${address && ` r="${address}"`}><x:v>${value}</x:v></x:c>`;
  const blanks = [
    '<x:c s="1"/>',
    '<x:c s="1"></x:c>\n',
    '<x:c s="1"><x:v/></x:c>',
    '<x:c t="str"><x:f>IF(A1="","",A1)</x:f><x:v></x:v></x:c>',
  ];
  for (const blank of blanks) {
    const rows =
      `<x:row>${blank}${blank}${number(5)}${blank.repeat(16_000)}</x:row>` +
      `<x:row>${blank.repeat(3)}</x:row><x:row s="2"/>`.repeat(20_000) +
      `<x:row>${blank}${number(0, 'C40002')}</x:row><x:row r="50000">${blank}</x:row><x:row r="60000"/>` +
      `<x:row>${blank}${blank}${number(0)}</x:row><x:row r="70000">${number(7, 'C70000')}</x:row>`;
    const { amounts, source } = read(workbook(rows));
    t.strictSame(
      [amounts, source.amountColumn.letter, source.leftOut[0].examples.map(({ line }) => line)],
      [[5, 7], 'C', [40_002, 60_001]],
      blank,
    );
  }
});

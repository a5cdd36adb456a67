import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { readers } from '../../support/reading.js';
import { workbook } from '../../support/workbook.js';

const { read, prices, warnings } = readers();

const text = (rows, delimiter = ',') => rows.map((row) => `${row.join(delimiter)}\n`).join('');
const mapCells = (rows, change) => rows.map((row) => row.map(change));
const mapNumbers = (rows, change) =>
  mapCells(rows, (cell) => (typeof cell === 'number' ? change(cell) : cell));
const grouped = (number, group, mark) =>
  number.toLocaleString('en-US').replace(/[,.]/g, (sign) => (sign === ',' ? group : mark));
const quoted = (rows) => mapCells(rows, (cell) => `"${cell}"`);
const crlf = (clean) => clean.replaceAll('\n', '\r\n');

const SAVED = {
  'no change': (clean) => clean,
  'a byte-order mark': (clean) => `\ufeff${clean}`,
  'UTF-16': (clean) => iconv.encode(crlf(clean), 'utf-16le', { addBOM: true }),
  'big-endian UTF-16': (clean) => iconv.encode(clean, 'utf-16be', { addBOM: true }),
  'unmarked UTF-16': (clean) => iconv.encode(clean, 'utf-16le'),
  'Windows-1252': (clean) => iconv.encode(clean, 'windows-1252'),
  'CRLF line ends': crlf,
  'CR line ends': (clean) => clean.replaceAll('\n', '\r'),
  'mixed line ends': (clean) => clean.replace('\n', '\r\n').replace(/\n(.*)\n/, '\n$1\r'),
  'no last line end': (clean) => clean.trimEnd(),
  'a closing Ctrl-Z': (clean) => `${clean}\x1a`,
  'blank lines': (clean) => `\n${clean.replaceAll('\n', '\n \n')}`,
  'decomposed accents': (clean) => clean.normalize('NFD'),
  'doubled spaces': (clean) => clean.replace(' ', '  '),
};

const LAID_OUT = {
  ...Object.fromEntries(Object.entries(SAVED).map(([form, save]) => [form, (rows) => save(text(rows))])),
  semicolons: (rows) => text(rows, ';'),
  tabs: (rows) => text(rows, '\t'),
  'a sep= line': (rows) => `sep=:\n${text(rows, ':')}`,
  'quotes around every cell': (rows) => text(quoted(rows), ';'),
  'decimal commas': (rows) =>
    text(
      mapNumbers(rows, (n) => grouped(n, '', ',')),
      ';',
    ),
  'thousands commas': (rows) => text(quoted(mapNumbers(rows, (n) => grouped(n, ',', '.')))),
  'thousands points': (rows) =>
    text(
      mapNumbers(rows, (n) => grouped(n, '.', ',')),
      ';',
    ),
  'thousands spaces': (rows) =>
    text(
      mapNumbers(rows, (n) => grouped(n, '\u202f', ',')),
      ';',
    ),
  'thousands apostrophes': (rows) => text(mapNumbers(rows, (n) => grouped(n, "'", '.'))),
  exponents: (rows) => text(mapNumbers(rows, (n) => n.toExponential().toUpperCase())),
  dollars: (rows) => text(mapNumbers(rows, (n) => `$${n.toFixed(2)}`)),
  'euros in Windows-1252': (rows) =>
    iconv.encode(
      text(
        mapNumbers(rows, (n) => `${grouped(n, '.', ',')} €`),
        ';',
      ),
      'windows-1252',
    ),
  'a title': (rows) => `Survey, spring 2024\n\n${text(rows, ';')}`,
  'rows of empty cells': (rows) => text(rows.flatMap((row) => [row, row.map(() => '')])),
  'extra columns': (rows) => text(rows.map((row, r) => [r || '', ...row, r ? '"a, b"' : 'note', ''])),
  'reordered columns': (rows) => text(rows.map((row) => row.toReversed())),
  'upper-case headers': ([header, ...rows]) => text([header.map((title) => title.toUpperCase()), ...rows]),
  'units in headers': (rows) => text(rows).replace(/value|price/, '$& (EUR)'),
  'a repeated header': (rows) => text(rows.toSpliced(2, 0, rows[0])),
  'stray spaces': (rows) => text(mapCells(rows, (cell) => ` ${cell}\u00a0`)).replaceAll('|', ' | '),
  'no-break spaces': (rows) => text(rows).replace(' ', '\u00a0'),
  'zeros kept by a formula': (rows) => text(mapCells(rows, (cell) => (cell === '007' ? '="007"' : cell))),
  'a workbook': (rows) => workbook({ Sheet1: rows }),
  'a workbook with float noise': (rows) => workbook({ Sheet1: mapNumbers(rows, (n) => n * (1 + 2 ** -52)) }),
  'a workbook with notes, a title and a margin': (rows) =>
    workbook({ Notes: [['Draft']], Data: [['Survey'], [], ...rows.map((row) => [null, ...row])] }),
};

const TABLES = {
  bundles: {
    rows: [
      ['bundle', 'value', 'count'],
      ['café|green tea', 1250.5, 1200],
      ['007', 3, 2.5],
      ['007|green tea', 0.1, 1],
    ],
    items: ['007', 'café', 'green tea'],
    wants: [{ bundle: ['café', 'green tea'] }, { bundle: ['007'] }, { bundle: ['007', 'green tea'] }],
  },
  segments: {
    rows: [
      ['first', 'last', 'value', 'count'],
      ['5', '6', 1250.5, 1200],
      ['4', '4', 3, 2.5],
      ['4', '6', 0.1, 1],
    ],
    items: ['4', '5', '6'],
    wants: [
      { first: 2, last: 3 },
      { first: 1, last: 1 },
      { first: 1, last: 3 },
    ],
  },
  trips: {
    rows: [
      ['entry', 'exit', 'value', 'count'],
      ['Old Town', 'Airport', 1250.5, 1200],
      ['007', 'Zürich', 3, 2.5],
      ['Zürich', 'Airport', 0.1, 1],
    ],
    stations: 'Zürich\n007\nOld Town\nAirport\n',
    items: ['Zürich-007', '007-Old Town', 'Old Town-Airport'],
    wants: [
      { first: 3, last: 3 },
      { first: 1, last: 1 },
      { first: 1, last: 3 },
    ],
  },
};

const expected = ({ rows, items, wants }) => ({
  formatVersion: 1,
  items,
  customers: wants.map((want, e) => ({ ...want, value: rows[e + 1].at(-2), count: rows[e + 1].at(-1) })),
});

describe.each(Object.entries(TABLES))('a table of %s', (_, table) => {
  it.each(Object.entries(LAID_OUT))('reads the same with %s', async (_, layOut) => {
    expect(await read(layOut(table.rows), { stations: table.stations })).toEqual(expected(table));
  });

  it('gives no warning when it is clean', async () => {
    expect(await warnings(text(table.rows), { stations: table.stations })).toEqual([]);
  });
});

it.each([
  ['bundles', 'Items,Budget,Weight'],
  ['bundles', 'basket,WTP,customers'],
  ['bundles', 'products,Willingness to pay,qty'],
  ['segments', 'First segment,last_segment,valuation,vehicles'],
  ['trips', 'Origin,Destination,Fare,Riders'],
  ['trips', 'from,to,max_price,trips'],
])('%s may be headed %s', async (shape, header) => {
  const table = TABLES[shape];
  const content = `${header}\n${text(table.rows.slice(1))}`;
  expect(await read(content, { stations: table.stations })).toEqual(expected(table));
});

it.each([
  ['semicolons', (names) => names.join(';')],
  ['plus signs', (names) => names.join(' + ')],
  ['quoted commas', (names) => `"${names.join(',')}"`],
  ['a printed list', (names) => `"['${names.join("', '")}']"`],
])('bundles may be joined by %s', async (_, join) => {
  const rows = TABLES.bundles.rows.map((row, r) => (r ? row.with(0, join(row[0].split('|'))) : row));
  expect(await read(text(rows))).toEqual(expected(TABLES.bundles));
  expect(await warnings(text(rows))).toEqual([expect.stringMatching(/line 2: .* are split at/)]);
});

it('orders numbered stations by number', async () => {
  const { items, customers } = await read('entry,exit,value\n10,2,5\n02,9.5,1\n');
  expect(items).toEqual(['2-9.5', '9.5-10']);
  expect(customers).toMatchObject([
    { first: 1, last: 2 },
    { first: 1, last: 1 },
  ]);
});

it.each(Object.entries(LAID_OUT))('a price table reads the same with %s', async (_, layOut) => {
  const rows = [
    ['item', 'price'],
    ['green tea', 1250.5],
    ['007', 1200],
    ['café', 0.1],
  ];
  const market = createInstance(expected(TABLES.bundles));
  expect(await prices(layOut(rows), market)).toEqual(['1200', '0.1', '1250.5']);
});

describe('a station list', () => {
  const { rows, stations } = TABLES.trips;
  const names = stations.trimEnd().split('\n');
  const column = names.map((name) => [name]);
  const numbered = [['no', 'Stop name'], ...names.map((name, k) => [k + 1, name])];

  it.each([
    ...Object.entries(SAVED).map(([form, save]) => [form, save(stations)]),
    ['a header', `STATION\n${stations}`],
    ['a title', `Red line\n\n${stations}`],
    ['a sep= line', `sep=;\n${stations}`],
    ['quotes', text(quoted(column))],
    ['stray spaces', text(mapCells(column, (name) => `\t ${name} `))],
    ['empty cells behind the names', stations.replaceAll('\n', ';;\n')],
    ['other columns', text(numbered, ';')],
    ['a workbook', workbook({ Sheet1: column })],
    ['a workbook with other sheets and columns', workbook({ Trips: rows, Line: numbered })],
  ])('reads the same with %s', async (_, list) => {
    expect(await read(text(rows), { stations: list })).toEqual(expected(TABLES.trips));
  });

  it('keeps commas in names, and a station called Stop', async () => {
    const { items } = await read('entry;exit;value\nStop;Bay, West;1\n', { stations: 'Stop\nBay, West\n' });
    expect(items).toEqual(['Stop-Bay, West']);
  });
});

describe.each([
  ['JSON', '{"customers": [\n{"bundle": [0, 2], "value": "7.125"},\n{"bundle": ["1"], "value": 3}]}\n'],
  ['SMBPP', '3 2\n7.125 2 0\n3 1\n'],
  ['CATS', '% café\ngoods 3\nbids 2\ndummy 1\n0\t7.125\t0\t2\t3\t#\n1\t3\t1\t#\n'],
])('%s', (_, clean) => {
  it.each(Object.entries(SAVED))('reads the same with %s', async (_, save) => {
    expect(await read(save(clean))).toEqual({
      formatVersion: 1,
      items: ['0', '1', '2'],
      customers: [
        { bundle: ['0', '2'], value: 7.125, count: 1 },
        { bundle: ['1'], value: 3, count: 1 },
      ],
    });
  });
});

import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { readInstance } from '../../../formats/instance/read.js';
import { readers, refusal } from '../../support/reading.js';
import { workbook, zip } from '../../support/workbook.js';

const { read, prices, warnings, save } = readers();
const bundles = (rows) => `bundle,value,count\nA|B,1.5,1\n${rows}\n`;
const json = (customer, more) =>
  JSON.stringify({ ...more, customers: [{ bundle: ['A'], value: 1 }, customer] });
const TRIPS = 'entry,exit,value\nA,B,1\nB,C,2\n';

describe('a refusal names the place, the cause and the remedy', () => {
  it.each([
    [bundles('A,,1'), /line 3: the value is missing\. Fill it in/],
    [bundles('A,1'), /line 3: the count is missing\. Fill it in/],
    ...['-2', '(2)', '2-', '−$2'].map((value) => [
      bundles(`A,${value},1`),
      /line 3: .* negative\. It must be 0/,
    ]),
    ...['NaN', '5%', '0x10', '10²', '1.2.3', '1 2'].map((value) => [
      bundles(`A,${value},1`),
      /line 3: .* not a number\. Write it like/,
    ]),
    [bundles(',2,1'), /line 3: the bundle is empty\. Name at least one item/],
    [bundles('A||B,2,1'), /line 3: the name of one item is missing\. Fill it in/],
    [bundles('A|B| A,2,1'), /line 3: the item "A" is repeated .* List it once/],
    [bundles('A,2,5,1'), /line 3: "1" stands beyond .* Put double quotes/],
    [bundles('"A,2,1\nB,3,1'), /line 3: a cell opens with a double quote .* Close it/],
    [bundles('\r\n"two\nlines",2,1\rA,x,1'), /line 6: the value "x"/],
    [bundles('A,"2,5",1'), /line 3: .* decimal comma, but "1.5" \(.*line 2\).* Use one mark/],
    [bundles('A,$2,1\nB,€2,1'), /line 4: .* another currency .*line 3.* Convert/],
    [bundles('A,2,1\nTotal,3.5,2'), /line 4: .* adds up the others\. Delete it/],
    [bundles('A,\x1b[2J\x9b,1'), /line 3: the value "\\u001b\[2J\\u009b"/],
    ['sep=;\nbundle;value\nA;x\n', /line 3: the value "x"/],
    ['Survey\nbundle;worth\nA;1\n', /line 2: "bundle;worth" has no column "value"\. Name the columns/],
    ['entry,value\nA,1\n', /line 1: .* has no column "exit"\. Name the columns/],
    ['A|B,10\nB,3\n', /line 1: .* not a known header.* Name the columns/],
    ['bundle,budget,wtp\nA,1,2\n', /line 1: the columns "budget", "wtp" .* Name just one/],
    ['bundle,first,last,value\nA,1,2,3\n', /line 1: the header has columns both for .* Delete or rename/],
    ['bundle,value\n', /there are no customers\. List at least one/],
    [' \n', /is empty\. Check/],
    ['first,last,value\n1,2,1\n3,2,1\n', /line 3: first \(3\) is greater than last \(2\)\. Swap/],
    ['first,last,value\n1,2.5,1\n', /line 2: first and last must be whole/],
    ['entry,exit,value\n1,2,1\n2,2,1\n', /line 3: the trip starts and ends at "2".* Correct or delete/],
    [TRIPS, /line 2: the station "A" is not a number.* Give --stations/],
    ['{"customers": [\n{"value": 1,}\n]}', /line 2: this is not valid JSON .* Check commas/],
    ['{"customers": [\n\nNaN\n]}', /line 3: this is not valid JSON at "NaN"/],
    ['{"formatVersion": 5, "buyers": []}', /formatVersion 5 is newer .* Upgrade/],
    [json({ bundle: ['A'], value: 1, cuont: 2 }), /customer 2: unknown key "cuont"\. Choose from/],
    [json({ bundle: ['A'], value: 1, count: null }), /customer 2: the count is missing/],
    [json({ bundle: 'A|B', value: 1 }), /customer 2: "bundle" must be a list/],
    [json({ bundle: ['B'], value: 1 }, { items: ['A'] }), /customer 2: "B" is not in "items"\. Correct it/],
    [json({ first: 1, last: 2, value: 1 }, { items: ['A'] }), /customer 2: .* from 1 to 1/],
    ['2 2\n5 0\n7 2\n', /line 3: "2" is not an item\. .* numbered from 0/],
    ['2 3\n5 0\n7 1\n', /declares 3 customers but lists 2\. Check/],
    ['goods 2\nbids 1\n0 5 1\n', /line 3: this is not a whole bid\. Write it as/],
  ])('%j', async (content, message) => {
    expect(await refusal(read(content))).toMatch(message);
  });

  it.each([
    ['gzip', gzipSync(TRIPS), /gzip\. Unpack it/],
    ['.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Save it as plain \.xlsx/],
    ['a zip archive', zip({ 'trips.csv': TRIPS }), /no readable \.xlsx workbook\. Unpack it/],
    [
      'two encodings',
      Buffer.from(bundles('caf\xc3\xa9,1,1\ncaf\xe9,1,1'), 'latin1'),
      /line 4: .* --encoding/,
    ],
    [
      'a workbook',
      workbook({ Q1: [[], ['bundle', 'value'], [], ['A', -1]] }),
      /sheet "Q1", row 4: .* negative/,
    ],
  ])('in %s', async (_, content, message) => {
    expect(await refusal(read(content))).toMatch(message);
  });

  it('for a missing file', async () => {
    expect(await refusal(readInstance(`${save('there', '')}-not`))).toMatch(/there-not: .* Check the path/);
  });

  it.each([
    ['A\nB\n', /input, line 3: unknown station "C": it is not in .*stations\. Correct it/],
    ['A\nB\nc\n', /input, line 3: .* If it is "c", give --names fold-case/],
    ['A\nB\nC\nA\n', /stations, line 4: .* listed twice\. List each station once/],
    ['1\tA\n2\tB\n', /stations, line 1: there are several columns\. Head/],
  ])('for the stations %j', async (stations, message) => {
    expect(await refusal(read(TRIPS, { stations }))).toMatch(message);
  });

  const market = createInstance({ customers: [{ bundle: ['007', 'Tea'], value: 1 }] });
  it.each([
    ['007,1', /no price for "Tea".* Add a row/],
    ['007,1\nTee,1', /no price for "Tea".* Line 3 has "Tee".* correct the name/],
    ['007,1\ntea,1', /Line 3 has "tea".* --names fold-case/],
    ['7,1\nTea,1', /Line 2 has "7": if a spreadsheet made a number/],
    ['007,1\nTea,1\nTea,2', /line 4: the item "Tea" is repeated from line 3\. Give it one price/],
    ['007,1\nTea,-1/2', /line 3: .* negative/],
    ['007,1\nTea,1/0', /line 3: .* not a number/],
    ['007,1\nTea,"1,234"', /line 3: .* ambiguous.* --decimal/],
  ])('for the prices %j', async (rows, message) => {
    expect(await refusal(prices(`item,price\n${rows}\n`, market))).toMatch(message);
  });
});

describe('an ambiguous file is refused, and the flag that the message names settles it', () => {
  const sheet = (value) => [
    ['bundle', 'value'],
    ['A', value],
  ];
  const valued = (value) => ({ customers: [{ value }] });
  it.each([
    ['--decimal point', 'bundle;value\nA;1,234\n', { decimal: 'point' }, valued(1234)],
    ['--decimal comma', 'bundle;value\nA;1,234\n', { decimal: 'comma' }, valued(1.234)],
    ['--decimal comma', 'bundle;value\nA;1.234\n', { decimal: 'comma' }, valued(1234)],
    ['--names exact', 'bundle,value\nTea,1\ntea,2\n', { names: 'exact' }, { items: ['Tea', 'tea'] }],
    ['--names fold-case', 'bundle,value\ntea,1\nTea,2\n', { names: 'fold-case' }, { items: ['Tea'] }],
    ['--bundle-separator "+"', 'bundle,value\nA+B,1\n', { bundleSeparator: '+' }, { items: ['A', 'B'] }],
    ['--bundle-separator "|"', 'bundle,value\nA+B,1\n', { bundleSeparator: '|' }, { items: ['A+B'] }],
    ['--delimiter', 'bundle:value\nA:4\n', { delimiter: ':' }, valued(4)],
    ['--round 6', 'bundle,value\nA,0.30000000000000004\n', { round: 6 }, valued(0.3)],
    ['--sheet', workbook({ Q1: sheet(1), Q2: sheet(2) }), { sheet: 'q2' }, valued(2)],
    ['--sheet', workbook({ Q1: sheet(1), Q2: sheet(2) }), { sheet: '1' }, valued(1)],
    [
      '--encoding',
      iconv.encode('bundle,value\n、,1\n', 'shift_jis'),
      { encoding: 'shift_jis' },
      { items: ['、'] },
    ],
  ])('%s', async (flag, content, options, outcome) => {
    expect(await refusal(read(content))).toContain(flag);
    expect(await read(content, options)).toMatchObject(outcome);
  });

  it('but a flag does not overrule the file', async () => {
    expect(await refusal(read(bundles(''), { decimal: 'comma' }))).toMatch(/line 2: .* give --decimal point/);
  });
});

describe('what is assumed or left aside is warned of', () => {
  it.each([
    ['A,5\nbundle,value\nB,1\n', /line 1: not read, as it is above the header/],
    ['bundle,value\nA,1\nbundle,value\nB,1\n', /line 3: the header is repeated/],
    ['bundle,value,heads\nA,1,30\n', /each customer is counted once.*"heads"/],
    [bundles('A B,1,1'), /line 3: "A B" is read as one item/],
    [Buffer.from(bundles('caf\xe9,1,1'), 'latin1'), /line 3: not UTF-8, so read as Windows-1252: "café/],
    ['goods 1\nbids 2\ndummy 1\n0 5 0 1 #\n1 4 0 #\n', /dummy goods.* dropped from 1 bids/],
  ])('%#: %s', async (content, message) => {
    expect(await warnings(content)).toEqual([expect.stringMatching(message)]);
  });

  it('a title in a station list', async () => {
    expect(await warnings(TRIPS, { stations: 'Red line\n\nA\nB\nC\n' })).toEqual([
      expect.stringMatching(/line 1: "Red line" is read as a title/),
    ]);
  });

  it('a price for an unknown item, though none is needed for an unwanted one', async () => {
    const market = createInstance({ items: ['A', 'B'], customers: [{ bundle: ['A'], value: 1 }] });
    const said = [];
    const warn = (message) => said.push(message);
    expect(await prices('item,price\nA,2\nC,3\n', market, { warn })).toEqual(['2', '0']);
    expect(said).toEqual([expect.stringMatching(/line 3: the instance lacks "C"/)]);
  });
});

describe('a damaged workbook is refused', () => {
  const sound = () =>
    workbook({
      Sheet1: [
        ['bundle', 'value'],
        ['A', 1],
      ],
    });
  const flipped = (bytes, at) => bytes.fill(bytes[at] ^ 1, at, at + 1);
  it.each([
    ['a wrong size', flipped(sound(), sound().indexOf('PK\x01\x02') + 26)],
    ['a wrong checksum', flipped(sound(), sound().indexOf('PK\x01\x02') + 16)],
    ['its end cut off', sound().subarray(0, -30)],
  ])('with %s', { timeout: 5000 }, async (_, content) => {
    expect(await refusal(read(content))).toMatch(/no readable \.xlsx workbook.* save it again/);
  });
});

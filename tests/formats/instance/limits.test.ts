import { randomBytes } from 'node:crypto';
import { truncateSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { readInstance } from '../../../formats/instance/read.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { readers, refusal } from '../../support/reading.js';
import { workbook, zip } from '../../support/workbook.js';

const { read, prices, save, warnings } = readers();
const QUICKLY = { timeout: 5000 };

function withFarCell(content, row, column) {
  const rows = [
    ['bundle', 'value'],
    ['A', 1],
  ];
  rows[row - 1] = [];
  rows[row - 1][column - 1] = content;
  return workbook({ Sheet1: rows });
}

/** Deflate shrinks data about 1,000 times at most, so the claim is believed only of a part that is large enough. */
function claimingSize(size) {
  const archive = zip({ 'xl/sharedStrings.xml': randomBytes(Math.ceil(size / 1000)) });
  archive.writeUInt32LE(size, archive.lastIndexOf('PK\x01\x02') + 24);
  return archive;
}

it.each([
  ['a long road', 'first,last,value\n1,999999999999,1\n', /line 2: .* more than 1,000,000 items/],
  [
    'one segment too many',
    `first,last,value\n0,${MAX_SIZES.items},1\n`,
    /line 2: .* more than 1,000,000 items/,
  ],
  ['a long road in JSON', '{"customers":[{"first":1,"last":1e12,"value":1}]}', /more than 1,000,000 items/],
  ['declared items', '999999999999 1\n5 0\n', /more than 1,000,000 items/],
  ['declared bids', 'goods 1\nbids 999999999999\n0 5 0 #\n', /more than 10,000,000 customers/],
  ['16 digits', 'bundle,value\nA,1000000000000000\n', /line 2: .* more than 15 digits.* larger unit/],
  ['a large exponent', 'bundle,value\nA,1e999\n', /line 2: .* more than 15 digits/],
  ['a small exponent', 'bundle,value\nA,1e-999\n', /line 2: .* more than 15 digits.* --round/],
  ['16 digits over two rows', 'bundle,value\nA,1e12\nB,0.001\n', /line 3: .*line 2.* --round 2/],
  ['a million digits', `bundle,value\nA,${'9'.repeat(1e6)}\n`, /line 2: the value "9{57}\.\.\."/],
  ['too many columns', `bundle,value${',x'.repeat(16_383)}\nA,1\n`, /Name the columns/],
  ['merged counts', `bundle,value,count\n${'A,1,999999999999999\n'.repeat(10)}`, /add up to more than 15/],
  ['a workbook that unpacks too large', claimingSize(MAX_SIZES.fileBytes + 1), /unpacks to more than 500 MB/],
  [
    'a stray cell in the last corner',
    withFarCell('x', 1_048_576, 16_384),
    /column XFD and row 1048576.* stray/,
  ],
])('refuses %s', QUICKLY, async (_, content, message) => {
  expect(await refusal(read(content))).toMatch(message);
});

it('refuses a large file without reading it', QUICKLY, async () => {
  const path = save('sparse', '');
  truncateSync(path, MAX_SIZES.fileBytes + 1);
  expect(await refusal(readInstance(path))).toMatch(/larger than 500 MB/);
});

it('refuses prices whose common denominator grows without end', QUICKLY, async () => {
  const items = Array.from({ length: 2000 }, (_, i) => String(1e9 + i));
  const market = createInstance({ customers: [{ bundle: items, value: 1 }] });
  const table = `item,price\n${items.map((item) => `${item},1/${item}\n`).join('')}`;
  expect(await refusal(prices(table, market))).toMatch(/no common denominator.* decimals/);
});

it('reads 15 digits exactly, and does not count padding', async () => {
  const { customers } = await read('bundle,value,count\nA,9999999999999.99,0001.50000000000000000000\n');
  expect(customers).toMatchObject([{ value: 9999999999999.99, count: 1.5 }]);
});

it('does not count cells with formatting alone', async () => {
  expect((await read(withFarCell(null, 10_000, 16_384))).items).toEqual(['A']);
});

it('warns that a very long sheet is slow', async () => {
  const rows = [['bundle', 'value']];
  rows[100_000] = ['A', 1];
  expect(await warnings(workbook({ Sheet1: rows }))).toEqual([
    expect.stringMatching(/100,001 rows .* as CSV/),
  ]);
});

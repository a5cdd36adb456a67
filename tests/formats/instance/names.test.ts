import { expect, it } from 'vitest';
import { refusal } from '../../support/reading.js';
import { solvingReaders } from '../../support/shapes.js';

const { optimum, read, warnings } = solvingReaders();

it('still finds a total when the names are exact', async () => {
  const content = 'bundle,value\nTea,3\ntea,2\ncake,4\nTea|cake,6\nTotal,15\n';
  expect(await refusal(read(content, { names: 'exact' }))).toMatch(/adds up the others.*--keep-totals/);
  expect(await optimum(content, { names: 'exact', skipInvalid: true })).toBe(14);
  expect(await optimum(content, { names: 'exact', keepTotals: true })).toBe(29);
});

it.each([
  ['bundle,value\na-b,5\na,4\nb,4\n', {}],
  ['bundle,value\n5.01235E+12,1\n', {}],
  ['item1,item2,value\na|b,c,1\nc,,1\n', {}],
  ['o,item,price\n5.01235E+12,a,1\n', { columns: 'customer=o,item=item,unit-price=price' }],
  ['customer,item,value\n1,a|b,1\n', { model: 'envy-free' }],
  ['customer,item,value\n1,4E+15,1\n', { model: 'envy-free' }],
])('says what --names exact lets pass in %j', async (content, options) => {
  await refusal(read(content, options));
  expect(await warnings(content, { ...options, names: 'exact' })).toContainEqual(
    expect.stringMatching(/because of --names exact/),
  );
});

it.each([
  [['tea', 'tea.', 'ｔｅａ', 'cake'], /line 3: .*: "tea", "tea.", "ｔｅａ"\. /],
  [['*Scone', 'scone!', '(A1)', 'Ａ１'], /"\*Scone", "scone!"; "\(A1\)", "Ａ１"/],
])('warns of the names %j', async (names, message) => {
  const rows = names.map((name, k) => `${name},${2 ** k + 1}\n`).join('');
  expect(await warnings(`bundle,value\n${rows}`)).toEqual([expect.stringMatching(message)]);
  const ofOneCustomer = rows.replace(/^(?=.)/gm, '1,');
  expect(await warnings(`customer,item,value\n${ofOneCustomer}`, { model: 'envy-free' })).toHaveLength(1);
});

it('takes names that differ in more than that for different', async () => {
  expect(await warnings('bundle,value\nC|C++,1\ntea (large),2\ntea,3\n?,4\n!,7\n')).toEqual([]);
});

it.each([...'，、،；؛＋｜'])('splits bundles at %s as at its ASCII form', async (sign) => {
  const { items, customers } = await read(`bundle,value\nsoap${sign}candle,7\nsoap,4\ncandle,4\n`);
  expect([items, customers[0]]).toMatchObject([['candle', 'soap'], { first: 1, last: 2 }]);
});

it('treats such a separator as its ASCII form in every other way', async () => {
  expect(await refusal(read('bundle,value\n茶，大,7\n水,4\n'))).toMatch(
    /whether "茶，大" is one item or several/,
  );
  expect((await read('bundle,value\n茶，大,7\n水,4\n', { bundleSeparator: ',' })).items).toHaveLength(3);
  expect((await read('bundle,value\n茶，大|a｜b,7\n')).items).toEqual(['a｜b', '茶，大']);
  expect(await refusal(read('bundle,value\na|b,7\na，b,6\n'))).toMatch(/separators are mixed/);
  expect(await optimum('bundle，value\na|b，7\na，4\n')).toBe(11);
});

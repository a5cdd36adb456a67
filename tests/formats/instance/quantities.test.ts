import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { instanceData } from '../../../formats/instance/json/json-data.js';
import { instanceCsv, instanceJson } from '../../../formats/instance/write.js';
import { createInstance, readInstance, solve } from '../../../index.js';
import { ROOT, scratch } from '../../support/cli.js';

const path = scratch();
async function read(text, options = {}) {
  const warnings = [];
  writeFileSync(path('data'), text);
  const instance = await readInstance(path('data'), {
    ...options,
    warn: (message) => warnings.push(message),
  });
  const { customers, items } = instanceData(instance);
  return {
    instance,
    items,
    wants: customers.map(({ bundle, value }) => [bundle, value]),
    warnings: warnings.join('\n'),
  };
}
const LINES = 'id,item,qty,each,total\n1,latte,3,4.00,12\n1,cake,1,5,5\n2,latte,1,4,4\n1,latte,1,4,4\n';
const ORDERS = [
  [{ cake: 1, latte: 4 }, 21],
  [['latte'], 4],
];

it.each(['unit-price=each', 'line-total=total'])(
  'reads order lines with a quantity and %s',
  async (amount) => {
    expect((await read(LINES, { columns: `customer=id,item=item,quantity=qty,${amount}` })).wants).toEqual(
      ORDERS,
    );
  },
);

it('keeps the reading of the released flags, and warns with flags that count the units', async () => {
  const { instance, warnings } = await read(LINES, { columns: 'customer=id,item=item,unit-price=each' });
  expect([instance.hasQuantities, [...instance.values]]).toEqual([undefined, [13, 4]]);
  expect(
    (await read(LINES, { columns: /--columns (\S+) if "each" is for one unit/.exec(warnings)[1] })).wants,
  ).toEqual(ORDERS);
});

it.each(['0', '-1', '1.5', '"1,000"', '1.000', '', 'two'])('refuses the quantity %j', async (quantity) => {
  await expect(
    read(`${LINES}3,latte,${quantity},4,4\n`, {
      columns: 'customer=id,item=item,quantity=qty,unit-price=each',
    }),
  ).rejects.toThrow(/line 6: the quantity/);
});

it.each([
  ['"2× Soap, 1× Candle"', '1× Soap'],
  ['2 x Soap|Candle', 'Soap'],
  ['Soap x2; Candle x1', 'Soap x1'],
  ['Soap ×2 + Candle', 'Soap'],
])('reads the quantities in %s', async (first, second) => {
  const { wants } = await read(`bundle,value\n${first},14\n${second},4\n`);
  expect(wants).toEqual([
    [{ Candle: 1, Soap: 2 }, 14],
    [['Soap'], 4],
  ]);
});

it.each([
  [['2 x 4 plank', '2 x 6 plank'], {}],
  [['Frame 4 x 6', 'Frame 4 x 8'], {}],
  [['Poco X3', 'Poco X5', 'Poco'], {}],
  [['4x4 tour', 'Xbox 360'], {}],
  [['Battery x4', 'Lamp'], {}],
  [['Battery x4', 'Battery x8'], { columns: 'quantity=' }],
  [['Battery x4', 'Battery x8'], { names: 'exact' }],
])('keeps the names %j', async (names, options) => {
  const { items } = await read(`bundle,value\n${names.map((name) => `${name}|,3\n`).join('')}`, options);
  expect(items.toSorted()).toEqual(names.toSorted());
});

it('writes format 3 only with quantities, and reads back all that it writes', async () => {
  const instance = await readInstance(`${ROOT}tests/fixtures/released/files/quantities.json`);
  const data = instanceData(instance);
  expect(data).toMatchObject({
    formatVersion: 3,
    customers: [{ bundle: { latte: 3 } }, { bundle: ['cake', 'latte'] }],
  });
  for (const text of [
    [...instanceJson(instance)].join(''),
    [...instanceCsv(instance)].join(''),
    JSON.stringify(data.customers),
  ])
    expect(instanceData((await read(text)).instance)).toEqual(data);
  expect(instanceData(createInstance({ customers: [{ bundle: { a: 1 }, value: 1 }] })).formatVersion).toBe(1);
});

it.each([0, 1.5, -1, '2', null, 1e12])('refuses the quantity %j in JSON', (quantity) => {
  expect(() => createInstance({ customers: [{ bundle: { a: quantity }, value: 1 }] })).toThrow(
    /customer 1: /,
  );
});

it('skips every solver whose proof needs single units, and refuses a certificate', async () => {
  const instance = createInstance({
    customers: [3, 1, 3].map((latte) => ({ bundle: { latte }, value: 4 * latte })),
  });
  expect(await solve(instance, { solver: 'uniform', costs: 1 })).toMatchObject({
    profit: 21,
    status: 'optimal',
  });
  await expect(solve(instance, { solver: 'highway' })).rejects.toThrow(
    /needs single units.*from: uniform, milp, milp-highs, search, auto, regularized$/,
  );
  await expect(solve(instance, { certificate: path('proof') })).rejects.toThrow(
    /only bundles of single units/,
  );
});

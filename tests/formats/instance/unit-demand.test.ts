import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { instanceDigest } from '../../../formats/instance/digest.js';
import { instanceCsv, instanceJson } from '../../../formats/instance/write.js';
import { pricesCsv, readPrices } from '../../../formats/prices/prices.js';
import { createInstance, evaluate, generate, readInstance } from '../../../index.js';
import { scratch } from '../../support/cli.js';
import { sampleModel } from '../../support/other-models.js';
import { fixture } from '../../support/solving.js';

const path = scratch();
const model = 'envy-free';
function read(text, options = { model }) {
  writeFileSync(path('input.txt'), text);
  return readInstance(path('input.txt'), options);
}

describe('the released formats of the other models', () => {
  const prices = { 0: 2.5, 1: 6 };

  it.each(['unit-demand.txt', 'unit-demand.csv', 'unit-demand.json'])('reads %s', async (name) => {
    const instance = await readInstance(fixture(`released/files/${name}`), { model });
    expect(instanceDigest(instance)).toBe(
      readFileSync(fixture('released/files/unit-demand-digest.txt'), 'utf8').trim(),
    );
    expect(evaluate(instance, prices)).toMatchObject({ exactProfit: '8.5', choices: ['1', '0', null] });
    expect(evaluate(instance, prices, { model: 'min-buying' }).choices).toEqual(['0', '0', null]);
  });

  it('keeps the values that a seed gives for each item', () => {
    expect([...instanceJson(generate('unit-demand', { items: 4, customers: 3, k: 2 }))].join('')).toBe(
      readFileSync(fixture('released/files/generated-unit-demand.json'), 'utf8'),
    );
  });
});

it.each(['min-buying', 'envy-free', 'discount', 'coupon'])(
  'writes a %s instance, and reads it back',
  async (own) => {
    for (const data of sampleModel(own, 20)) {
      const instance = createInstance(data);
      expect(await read([...instanceJson(instance)].join(''), {})).toEqual(instance);
      const prices = Object.fromEntries(data.items.map((item, i) => [item, i + 1]));
      const table = await read([...instanceCsv(instance)].join(''), { model: own });
      expect(evaluate(table, prices)).toEqual(evaluate(instance, prices));
    }
  },
);

it('gives the same instance for the rows in any order, and merges equal customers', async () => {
  const rows = ['x,b,2.50', 'y,a,1', 'x,a,1', 'y,b,2.5', 'z,a,2.5', 'z,b,1'];
  const [first, second] = [
    await read(`customer,item,value\n${rows.join('\n')}`),
    await read(`customer,item,value\n${rows.toReversed().join('\n')}`),
  ];
  expect([instanceDigest(first), [...first.counts]]).toEqual([instanceDigest(second), [2, 1]]);
});

it('reads named columns, and leaves out faulty rows on request', async () => {
  const text = 'who;plan;wtp\nx;a;1,5\nx;b;n/a\ny;b;2';
  const options = { model, columns: 'customer=who,item=plan' };
  await expect(read(text, options)).rejects.toThrow(/line 3: the value "n\/a" is not a number/);
  const instance = await read(text, { ...options, skipInvalid: true });
  expect(evaluate(instance, { a: 1.5, b: 2 }).profit).toBe(3.5);
});

describe.each(['min-buying', 'envy-free'])('a %s table', (own) => {
  const rows = 'customer,item,value\na,A,5\na,B,2\nb,A,8\nb,B,1\n';
  const digest = async (text, options = {}) => instanceDigest(await read(text, { model: own, ...options }));

  it.each([
    [`${rows}Total,All,16`, /line 6: "Total": this row adds up the others/],
    [`${rows}all,Grand total,16`, /line 6: "Grand total": this row adds up/],
    [`${rows.replace('b,A', 'a,Subtotal,7\nb,A')}b,Subtotal,9`, /line 4: "Subtotal".*2 faulty rows/],
    ...['A|B', 'A|C', 'A;B', '"A, B"', 'A + B'].map((name) => [
      `${rows}c,${name},3`,
      /line 6: .* looks like a bundle/,
    ]),
  ])('refuses %j, leaves the row out on request, or takes it as written', async (text, message) => {
    await expect(digest(text)).rejects.toThrow(message);
    expect(await digest(text, { skipInvalid: true })).toBe(await digest(rows));
    expect(await digest(text, { names: 'exact', keepTotals: true })).not.toBe(await digest(rows));
  });

  it.each([
    [`${rows}c,Total care,3\nc,Salt + pepper,2`, []],
    [`${rows}Total,A,3`, [/line 6: "Total" is read as a name/]],
    ['customer,item,value,quantity\na,A,5,10', [/each customer is counted once.*"quantity"/]],
    ['customer,item,value,Weight (kg)\na,A,5,10', [/each customer is counted once/]],
  ])('reads %j, and warns of what is in doubt', async (text, expected) => {
    const warnings = [];
    await digest(text, { warn: (warning) => warnings.push(warning) });
    expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });

  it.each(['weight', 'people', 'Number of customers', 'frequency'])(
    'counts customers by %j',
    async (title) => {
      const instance = await read(`customer,item,value,${title}\na,A,5,10\nb,A,8,1`, { model: own });
      expect(evaluate(instance, { A: 5 }).profit).toBe(55);
    },
  );
});

it('reads every value of a file that declares too few, and says so', async () => {
  const warnings = [];
  const instance = await read('2 2 1\n0 0 5\n1 1 7\n', { model, warn: (text) => warnings.push(text) });
  expect([instance.values.length, warnings]).toEqual([2, [expect.stringMatching(/stops before line 3/)]]);
});

it.each([
  ['customer,item,value\nx,a,1\nx,a,2', { model }, /line 3: .* already has a value for "a" \(.*line 2\)/],
  ['customer,item,value,count\nx,a,1,2\nx,b,2,3', { model }, /line 3: the count differs/],
  ['customer,item,value\nx,a,-1', { model }, /line 2: .* is negative/],
  ['customer,item,value\n,a,1', { model }, /line 2: the name of one customer is missing/],
  ['customer,item,value\nx,a,1\nX,b,1', { model }, /--names fold-case/],
  ['customer,item,value\n', { model }, /no customers/],
  ['customer,item,value\nx,a,1\nx,b,2', {}, /envy-free or min-buying with --model/],
  ['customer,item,value\nx,a,1', { model, matrix: 'values' }, /--matrix does not go with --model/],
  ['customer,item,value\nx,a,1', { model, columns: 'bundle=item' }, /Leave out bundle/],
  ['bundle,value\na|b,1', { model }, /has no column "customer"/],
  ['2 2 2\n0 0 5\n1 1 7', {}, /give --model envy-free/],
  ['2 2 2\n0 0 5\n1 1 7', { model: 'coupon' }, /give --model envy-free/],
  ['2 2 3\n0 0 5\n1 1 7', { model }, /declares 3 values but lists 2/],
  ['2 2 2\n0 0 5\n1 2 7', { model }, /line 3: "2" is no item/],
  ['2 2 2\n0 0 5\n1 1', { model }, /line 3: write this line as/],
  ['{"customers":[{"values":{"a":1}}]}', {}, /Give "model" or --model/],
  [
    '{"customers":[{"values":{"a":1}},{"bundle":["a"],"value":1}]}',
    { model },
    /customer 2: unknown key "bundle"/,
  ],
  ['{"customers":[{"values":{"a":[1]}}]}', { model }, /customer 1: .* not a number/],
  ['{"model":"envy-free","customers":[{"values":{"a":1}}]}', { model: 'coupon' }, /buy at most one item/],
  ['bundle,value\na|b,1', { model: 'cupon' }, /the model "cupon" is unknown. Choose from: single-minded/],
  ['{"model":"rebate","customers":[]}', {}, /"model" must be one of/],
  ['{"customers":[{"bundle":["a"],"value":1}]}', { model }, /has values for whole bundles/],
])('refuses %j with %j', async (text, options, message) => {
  await expect(read(text, options)).rejects.toThrow(message);
});

it('keeps negative prices through a price table, and only where the model allows them', async () => {
  const data = { customers: [{ bundle: ['a', 'b', 'c'], value: 1 }] };
  const pricing = { numerators: [-1n, -6n, 10n], denominator: 3n };
  const coupon = createInstance({ ...data, model: 'coupon' });
  const table = pricesCsv(coupon, pricing);
  writeFileSync(path('prices.csv'), table);
  expect(await readPrices(path('prices.csv'), coupon)).toEqual(pricing);
  expect(table).toContain('a,-0.333333334,');
  await expect(readPrices(path('prices.csv'), createInstance(data))).rejects.toThrow(/is negative/);
});

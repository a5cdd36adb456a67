import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { instanceDigest } from '../../../formats/instance/digest.js';
import { createInstance } from '../../../formats/instance/json/json.js';
import { instanceCsv, instanceJson } from '../../../formats/instance/write.js';
import { pricesCsv } from '../../../formats/prices/prices.js';
import { pricingOf } from '../../../model/pricing.js';
import { formatRational, rational } from '../../../model/rational.js';
import { markets } from '../../support/markets.js';
import { AWKWARD_NAMES, readers } from '../../support/reading.js';

const { instance, prices } = readers();
const check = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 2007, numRuns: 200 });
const whole = (pieces) => [...pieces].join('');
const info = (items) => createInstance({ items, customers: [{ bundle: items, value: 1 }] });

const names = (minLength) => fc.shuffledSubarray(AWKWARD_NAMES, { minLength, maxLength: 5 });
const awkwardMarkets = fc.tuple(markets(), names(5)).map(([{ items, customers }, labels]) => ({
  customers: customers.map((customer) => ({
    ...customer,
    bundle: customer.bundle.map((item) => labels[items.indexOf(item)]),
  })),
}));

it('JSON gives back the instance, with its unwanted items and their order', () =>
  check(fc.oneof(markets(), awkwardMarkets), async (data) => {
    const original = createInstance(data);
    expect(await instance(whole(instanceJson(original)))).toEqual(original);
  }));

it('CSV gives back the instance, whatever the names', () =>
  check(awkwardMarkets, async (data) => {
    const original = createInstance(data);
    expect(await instance(whole(instanceCsv(original)), { names: 'exact' })).toEqual(original);
  }));

it('CSV keeps intervals as their ends, over several pieces of output', async () => {
  const customers = Array.from({ length: 600 }, (_, e) => ({ first: 3 + e, last: 900, value: e / 8 }));
  const original = createInstance({ customers });
  const csv = whole(instanceCsv(original));
  expect(csv).toMatch(/^first,last,value,count\n3,900,0,1\n4,900,0.125,1\n/);
  expect(await instance(csv)).toEqual(original);
});

it('CSV refuses a name that holds its separator', () => {
  expect(() => whole(instanceCsv(info(['a|b'])))).toThrow(/Write JSON instead/);
});

it('the digest ignores the order and splitting of rows, but not a count', async () => {
  const digest = async (rows) => instanceDigest(await instance(`bundle,value,count\n${rows}`));
  expect(await digest('B,2,0.5\nC|A,3,1\nB,2.0,0.5')).toBe(await digest('A|C,3,1\nB,2,1'));
  expect(await digest('A|C,3,1\nB,2,2')).not.toBe(await digest('A|C,3,1\nB,2,1'));
});

const fractions = fc
  .tuple(
    fc.oneof(fc.bigInt(0n, 9999n), fc.bigInt(0n, 10n ** 20n)),
    fc.oneof(fc.constantFrom(1n, 3n, 100n, 1000n, 2n ** 40n), fc.bigInt(1n, 10n ** 15n)),
  )
  .map((pair) => rational(...pair));

it('a price table gives back the exact prices without a warning, even under --decimal comma', () =>
  check(
    names(1),
    fc.array(fractions, { minLength: 5, maxLength: 5 }),
    fc.constantFrom(undefined, 'comma'),
    async (items, amounts, decimal) => {
      const [market, exact] = [info(items), amounts.slice(0, items.length)];
      const table = pricesCsv(market, pricingOf(exact));
      expect(await prices(table, market, { decimal, warn: expect.fail })).toEqual(exact.map(formatRational));
    },
  ));

it('no written cell is a formula', () => {
  const items = ['=SUM(A1)', '+A1', '-A1', '@A1', '=A1\n+1'];
  const market = createInstance({ items, customers: items.map((item) => ({ bundle: [item], value: 1 })) });
  for (const csv of [
    whole(instanceCsv(market)),
    pricesCsv(market, pricingOf(items.map(() => rational(1n)))),
  ]) {
    const cells = Papa.parse(csv.trim(), { delimiter: ',' }).data.map(([cell]) => cell.replace(/\|$/, ''));
    expect(cells.slice(1)).toEqual(items.map((item) => `'${item}`));
  }
});

it.each([
  ['a fraction made a date', '0.333333333,03-Jan', '1/3', undefined],
  ['a shortened price', '0.33333333,1/3', '1/3', /line 2: .* shortened 1\/3/],
  ['an edited price', '0.5,1/3', '0.5', /line 2: .* disagrees with the exact_price/],
  ['a cleared exact price', '0.333333333,', '0.333333333', undefined],
  ['a fraction as the price', '2/3,', '2/3', undefined],
])('a price table survives %s', async (_, cells, price, warning) => {
  const warnings = [];
  const options = { warn: (message) => warnings.push(message) };
  expect(await prices(`item,price,exact_price\nA,${cells}\n`, info(['A']), options)).toEqual([price]);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

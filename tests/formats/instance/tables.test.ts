import { describe, expect, it } from 'vitest';
import { instanceData } from '../../../formats/instance/json/json-data.js';
import { purchasesCsv, purchasesOf } from '../../../formats/prices/purchases.js';
import { pricingOf } from '../../../model/pricing.js';
import { rational } from '../../../model/rational.js';
import { refusal } from '../../support/reading.js';
import { shape, solvingReaders } from '../../support/shapes.js';

const { instance, read, optimum } = solvingReaders();
const contentOf = (source) => (source.endsWith('.csv') ? shape(source) : source);
const profit = (source, options) => optimum(contentOf(source), options);
const reading = async (content, options) => {
  let told;
  const market = await instance(content, { ...options, onRead: (one) => (told = one) });
  return { market, ...told };
};

/** The options for the flag, with the value that the message first gives it. */
function advised(message, flag) {
  const [, quoted, bare] = new RegExp(`--${flag}(?: "([^"]*)"| ([^ ]*[^ ,]|))`).exec(message);
  const key = flag.replace(/-(.)/, (_, letter) => letter.toUpperCase());
  return { [key]: flag === 'skip-invalid' || (quoted ?? bare) };
}

const cafe = (write) =>
  `bundle,value\n${[
    [['coffee', 'cake'], 5],
    [['coffee'], 4],
    [['cake'], 4],
    [['tea', 'cake'], 3],
  ]
    .map(([names, value]) => `"${write(names).replaceAll('"', '""')}",${value}\n`)
    .join('')}`;

it.each([
  ['items-across-columns.csv', 13],
  ['one-hot.csv', 13],
  ['weight-in-kg.csv', 180],
  ['count-name.csv', 1020],
  ['tuples.csv', 13],
  ['frozensets.csv', 13],
  ['numpy-array.csv', 13],
  ['pairs-in-brackets.csv', 12],
  [cafe((names) => (names.length > 1 ? `c("${names.join('", "')}")` : names[0])), 13],
  [cafe((names) => `array(['${names.join("', '")}'], dtype='<U6')`), 13],
  [cafe((names) => `[${names.map((name) => `np.str_('${name}')`).join(', ')}]`), 13],
  [cafe((names) => `{${names.join(',')}}`), 13],
  [cafe((names) => `[${names.join('|')}]`).replace(/\[(\w+)\]/g, '$1'), 13],
  [cafe((names) => `[${names.join(';')}]`), 13],
  [cafe((names) => `'${names.join("', '")}'`), 13],
  ['bundle,value\n[1 2],5\n[1],4\n[2],4\n[3 2],3\n', 13],
  ['value,items\n5,coffee,cake\n4,coffee\n4,cake\n3,tea,cake\n', 13],
  ['item1,item2,wtp\ncoffee,cake,5\ncoffee,NA,4\ncake,,4\ntea,cake,3\n', 13],
  ['id,item_1,item_2,item_3,wtp\n1,1,1,0,5\n2,1,0,0,4\n3,0,1,0,4\n4,0,1,1,3\n', 13],
  ['customer,bundle,value\nann,coffee|cake,5\nann,coffee,4\nbob,cake,4\nbob,tea|cake,3\n', 13],
  ['bundle,value,item_count,customer number\ncoffee|cake,5,2,7\ncoffee,4,1,8\n', 9],
  ['item,value\ngreen tea,5\ntea,4\ntea cake,3\n', 12],
])('%j is read with no flag', async (source, best) => {
  expect(await profit(source)).toBe(best);
});

it.each([
  ['order-lines.csv', /stands for several rows/, 'columns', 13],
  ['long-table.csv', /stands for several rows/, 'columns', 13],
  ['line-total.csv', /total for the quantity/, 'columns', 12],
  ['items-is-a-number.csv', /sizes/, 'columns', 13],
  ['wtp-beside-price.csv', /willing to pay/, 'columns', 8],
  ['joined-by-hyphen.csv', /one item or several/, 'bundle-separator', 13],
  ['space-sorted.csv', /one item or several/, 'bundle-separator', 11],
  ['one-name-with-pipe.csv', /separators are mixed/, 'bundle-separator', 12],
  ['total-on-top.csv', /adds up the others/, 'skip-invalid', 160],
  ['float-ids.csv', /float/, 'names', 10],
  ['same-station.csv', /2 faulty rows \(same-station trip: 2\)/, 'skip-invalid', 200],
  ['InvoiceNo,item_name,item_price\n1,A,2\n2,A,1\n1,B,3\n', /line for each item/, 'columns', 6],
  ['bundle,value\nA|B,5\nA,4\nB,4\nA;B,3\n', /separators are mixed/, 'bundle-separator', 10],
  ['bundle,value\nA+B,5\nA,4\nB,4\nA;B,3\n', /one item or several/, 'bundle-separator', 10],
  ['bundle,value,weight,quantity\nA,3,0.25,40\n', /describe the goods/, 'columns', 120],
  ['bundle,value,Weekday count\nA,3,40\n', /may count the customers/, 'columns', 120],
  ['value,items,\n5,A,B\n4,A,\n', /under no title/, 'columns', 9],
  ['A,B,C,value\n1,2,0,5\n1,0,1,4\n', /column for each item/, 'columns', 9],
  ['bundle,value\nA,1\nB,2\nSubtotal,3\nC,4\nSubtotal,4\n', /2 faulty rows/, 'skip-invalid', 7],
  ['bundle,value,count\nA,3,40\nYhteensä,7,50\nB,4,10\n', /adds up/, 'skip-invalid', 160],
  ['bundle,value\nA,3\nB,-1\nC,2\nTotal,4\n', /negative value: 1/, 'skip-invalid', 5],
  ['item,second item,value\nA,B,3\nB,,4\n', /further items/, 'columns', 6],
  ['bundle,value,count\nA,3,40\nB,4,10\nAll items,3.2,50\n', /adds up/, 'skip-invalid', 160],
  ['bundle,value,count\nA,3,40\nB,4,10\nAverage,3.5,25\nTotal,7,50\n', /adds up/, 'skip-invalid', 160],
  ['first,last,value\n1,2,3\n2,1,9\n1,x,9\n', /2 faulty rows/, 'skip-invalid', 3],
])('%j stops, and the advised flag reads it', async (source, cause, flag, best) => {
  const message = await refusal(instance(contentOf(source)));
  expect(message).toMatch(cause);
  expect(await profit(source, advised(message, flag))).toBe(best);
});

it.each([
  ['bundle,value\n5.01235E+12,1\n', {}, /turned into a float/],
  ['bundle,value,\nA,1,B\nB,2,\n', {}, /"B" stands under no title.* also an item/],
  [',items,value\nB,A,1\n,B,2\n', {}, /"B" stands under no title.* also an item/],
  ['items,value\n2,5\n1,4\n', {}, /sizes of bundles/],
  ['bundle,value\nA,x\n', { skipInvalid: true }, /no sound one/],
  ['bundle,value\nA,1\n', { columns: 'worth=value' }, /a role among/],
  ['bundle,value\nA,1\n', { columns: 'count=heads' }, /no column "heads"/],
  ['bundle,value\nA,1\n', { columns: 'value=worth' }, /no column "worth"/],
  ['bundle,value\nA,1\n', { columns: 'value=value,count=value' }, /two roles/],
  ['bundle,value\nA,1\n', { columns: 'value=a,unit-price=b' }, /both value and unit-price/],
  [
    'c,i,v\n1,A,5\n1,B,4\n',
    { columns: 'customer=c,item=i,value=v' },
    /line 3: .* Make them agree.*unit-price=v/,
  ],
])('%j with %j is refused', async (content, options, message) => {
  expect(await refusal(instance(content, options))).toMatch(message);
});

describe('order lines', () => {
  const columns = 'customer=order,item=product,unit-price=price';
  const LINES =
    'order,day,product,qty,price\n007,=Mon,A,2,$4.00\n8,Tue,B,1,$1.50\n007,=Mon,B,1,$1.00\n9,Wed,C,-1,$3.00\n007,=Mon,A,1,$2.00\n';

  it('are grouped wherever they stand, and the summary says what became of faults', async () => {
    const { market, summary } = await reading(LINES, { columns, skipInvalid: true });
    expect(instanceData(market)).toMatchObject({
      items: ['A', 'B'],
      customers: [
        { first: 1, last: 2, value: 7, count: 1 },
        { first: 2, last: 2, value: 1.5, count: 1 },
      ],
    });
    expect(summary).toMatch(
      /2 customers and 2 items; customer from "order".* ignored "day", "qty"; .*skipped 1 faulty row \(negative quantity: 1\)/,
    );
  });

  it("may give the bundle's value on one line only", async () => {
    const [content, options] = ['c,i,v\n1,A,\n1,B,5\n2,C,\n', { columns: 'customer=c,item=i,value=v' }];
    expect(await refusal(read(content, options))).toMatch(/line 4: the value is missing/);
    expect((await read(content, { ...options, skipInvalid: true })).customers).toEqual([
      { first: 1, last: 2, value: 5, count: 1 },
    ]);
  });

  it.each([
    [
      LINES,
      { columns },
      "bundle,value,count,price,buys,order,day\nA|B,7,1,2,1,007,'=Mon\nB,1.5,1,1,1,8,Tue\n",
    ],
    [
      'id,from,to,price\nx,2,2,1\ny,2,1,3\n',
      {},
      'bundle,value,count,price,buys,id,from,to,input_price\n1-2,3,1,1,1,y,2,1,3\n',
    ],
    ['bundle,value,count\nA|A|C,1,1\nA,3,2\n', {}, 'bundle,value,count,price,buys\nA,3,2,1,1\n'],
  ])("the purchases of %j keep the user's columns", async (content, options, csv) => {
    const { market, ...told } = await reading(content, { ...options, skipInvalid: true });
    const pricing = pricingOf(market.items.map(() => rational(1n)));
    expect([...purchasesCsv(purchasesOf(market, pricing, [true, true]), told)].join('')).toBe(csv);
  });
});

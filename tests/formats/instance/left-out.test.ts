import { describe, expect, it } from 'vitest';
import { refusal } from '../../support/reading.js';
import { solvingReaders } from '../../support/shapes.js';

const { optimum, read, warnings } = solvingReaders();
const LINES = { columns: 'customer=no,item=item,unit-price=price' };
/** Two receipts with the number 1, and two with the number 2. */
const restarting = (title, one, other) =>
  `${title},no,item,price\n${one},1,a,3\n${one},2,b,4\n${other},1,a,3\n${other},2,b,4\n${other},2,a,3\n`;

describe('a column that varies within an order', () => {
  it.each([
    ['date', 'Mon', 'Tue'],
    ['Store ID', 3, 5],
    ['when', '2026-03-02 09:00', '2026-03-03 09:00'],
    ['Filiale', 'Nord', 'Süd'],
  ])('stops at %s, and names the joined columns', async (title, one, other) => {
    const content = restarting(title, one, other);
    const columns = `customer=${title}+no,item=item,unit-price=price`;
    expect(await refusal(read(content, LINES))).toContain(columns);
    expect((await read(content, { columns })).customers.map(({ value }) => value)).toEqual([3, 4, 3, 7]);
    expect((await read(content, { columns: `${LINES.columns},ignore=${title}` })).customers).toHaveLength(2);
  });

  it('is found however far apart the lines are', async () => {
    const day = (name) => Array.from({ length: 30_000 }, (_, no) => `${name},${no},i${no % 7},1\n`).join('');
    expect(await refusal(read(`Tag,no,item,price\n${day('Mo')}${day('Di')}`, LINES))).toMatch(/line 30002: /);
  });

  it.each([
    'time,no,item,price\n2026-03-02 09:00,1,a,3\n2026-03-02 09:01,1,b,4\n',
    'time,no,item,price\n2026-03-02 23:58,1,a,3\n2026-03-03 00:05,1,b,4\n',
    'ship date,no,item,price\n2026-03-02,1,a,3\n2026-03-05,1,b,4\n',
    'date,no,item,price\n2026-03-02,1,a,3\n,1,b,4\n',
    'category,no,item,price\nfood,1,a,3\nfood,2,a,3\ndrink,1,b,4\ndrink,2,b,4\n',
    'note,no,item,price\nx,1,a,3\ny,1,b,4\ny,2,a,3\n',
  ])('is not seen in %j', async (content) => {
    expect(await warnings(content, LINES)).toEqual([]);
  });
});

describe('a column that splits a bundle', () => {
  const TOLLS =
    'class,entry,exit,toll\ncar,1,2,1\ncar,2,3,2\ncar,1,3,3\nlorry,1,2,4\nlorry,2,3,8\nlorry,1,3,12\n';
  const PIZZAS = 'item,kind,price\nM,S,8\nM,L,14\nM,S,8.5\nM,L,14\n';

  it('gets a warning whose flags settle it', async () => {
    expect(await warnings(TOLLS)).toEqual([expect.stringContaining('--where class=car')]);
    expect([
      await optimum(TOLLS, { where: 'class=car' }),
      await warnings(TOLLS, { where: 'class=car' }),
    ]).toEqual([6, []]);
    expect(await warnings(PIZZAS)).toEqual([expect.stringContaining('--columns item=item+kind')]);
    expect((await read(PIZZAS, { columns: 'item=item+kind' })).items).toEqual(['M / L', 'M / S']);
    expect(await warnings(PIZZAS.replace('kind', 'Price Point Name'))).toHaveLength(1);
    expect(await warnings(PIZZAS, { columns: 'ignore=kind' })).toEqual([]);
  });

  it('is not seen where amounts differ as much within each kind', async () => {
    const rows = Array.from(
      { length: 200 },
      (_, k) => `${'ab'[k % 2]},${'NSE'[k % 3]},${10 + ((k * k) % 17)}\n`,
    );
    expect(await warnings(`bundle,region,value\n${rows.join('')}`)).toEqual([]);
  });
});

describe('rows of another kind', () => {
  const marked = (title, good, bad) => `bundle,value,${title}\na,4,${good}\na,90,${bad}\nb,6,${good}\n`;

  it.each([
    ['currency', 'USD', 'JPY', /several currencies/],
    ['unit', '€', '£', /several currencies/],
    ['status', 'completed', 'Cancelled', /cancelled or refunded/],
    ['Financial Status', 'paid', 'partially_refunded', /cancelled or refunded/],
    ['type', 'Sale', 'Return', /cancelled or refunded/],
    ['is_voided', 'false', 'true', /cancelled or refunded/],
    ['Cancelled at', '', '2026-03-02', /cancelled or refunded/],
    ['Refunded Amount', '0.00', '90.00', /cancelled or refunded/],
  ])('stop at the column %s, until they are left out or kept', async (title, good, bad, cause) => {
    const content = marked(title, good, bad);
    const message = await refusal(read(content));
    expect(message).toMatch(cause);
    const [, where] = /--where "?(.*?)"? to /.exec(message);
    expect(await optimum(content, { where })).toBe(10);
    expect(await optimum(content, { columns: `ignore=${title}` })).toBe(96);
    const ofOne = content.replace('bundle', 'customer,item').replace(/^(?=[ab],)/gm, (_, at) => `${at},`);
    expect(await refusal(read(ofOne, { model: 'envy-free' }))).toMatch(cause);
  });

  it.each([
    ['currency', 'USD', '$'],
    ['journey', 'single', 'return'],
    ['fare type', 'refundable', 'non-refundable'],
    ['status', 'not cancelled', 'shipped'],
    ['free cancellation', 'yes', 'no'],
  ])('are not seen in the column %s with %s and %s', async (title, one, other) => {
    expect(await optimum(marked(title, one, other))).toBe(96);
  });

  it.each([
    ['price', '4,0.5', '4,0', 'stop'],
    ['value', '4,10%', '4,', 'stop'],
    ['value', '2,0.5', '4,0', 'read'],
    ['value', '2,0.5', '2,0.5', 'warn'],
    ['price', '2,0.5', '2,0.5', 'stop'],
    ['price', '2,0.00', '4,', 'read'],
    ['budget', '4,1', '4,0', 'read'],
  ])('with discounts beside %s, as in %s and %s, the reader does %s', async (title, one, other, expected) => {
    const told = await warnings(`item,${title},discount\na,${one}\na,${other}\n`).catch(
      ({ message }) => message,
    );
    const outcome =
      typeof told === 'string' ? 'stop' : told.join().includes('holds discounts') ? 'warn' : 'read';
    expect(outcome).toBe(expected);
  });
});

it('offers only numeric columns as counts', async () => {
  expect(await warnings('order_id,bundle,value,note,heads\n1,a,3,x,7\n')).toEqual([
    expect.stringMatching(/among "heads" holds/),
  ]);
  expect(await warnings('bundle,value,note\na,3,x\n')).toEqual([]);
});

describe('--where', () => {
  const TABLE = 'bundle,value,zone,day\na,1,N,Mo\nb,2,S,Mo\nc,4,E,Mo\nd,8,N,Tu\n';

  it.each([
    [['zone=N'], 9],
    [['zone = n', 'zone=S'], 11],
    [['zone!=N', 'zone!=S'], 4],
    [['zone=N', 'Day!=Tu'], 1],
    [['value=8'], 8],
  ])('keeps the rows with %j', async (where, profit) => {
    expect(await optimum(TABLE, { where })).toBe(profit);
  });

  it.each([
    [TABLE, ['zone'], /HEADER=VALUE/],
    [TABLE, ['area=N'], /no column "area".*"zone"/],
    [TABLE, ['zone=W'], /no row has "w" in the column "zone", which holds "N", "S", "E"/],
    [TABLE, ['zone=S', 'day=Tu'], /no row meets all/],
    ['1 1\n5 0\n', ['zone=N'], /rows of a table/],
  ])('refuses %j with %j', async (content, where, message) => {
    expect(await refusal(read(content, { where }))).toMatch(message);
  });

  it('warns of a value that no row has', async () => {
    expect(await warnings(TABLE, { where: 'zone!=W' })).toEqual([expect.stringMatching(/no row has "w"/)]);
  });

  it("takes an entry on an order's first line for the whole order only in a web shop's kind of table", async () => {
    const lines = (total) => `no,item,price,tag,total\n1,a,1,x,3\n1,b,2,,${total}\n2,c,4,,4\n`;
    expect(await optimum(lines(''), { ...LINES, where: 'tag!=x' })).toBe(4);
    expect(await optimum(lines('3'), { ...LINES, where: 'tag!=x' })).toBe(6);
  });
});

it('joins a date to the number of a receipt by its day, and to any other id by its time', async () => {
  const lines = (id) =>
    `at,${id},item,price\n2026-03-01 08:00,1,a,2\n2026-03-02 08:00,1,b,4\n2026-03-02 08:01,1,a,2\n`;
  const orders = async (id) =>
    (await read(lines(id), { columns: `customer=at+${id},item=item,unit-price=price` })).customers;
  expect([(await orders('receipt')).length, (await orders('till')).length]).toEqual([2, 3]);
});

it.each([
  ['unit-price=total', /"total" grows with the quantity/],
  ['line-total=each', /"each" does not grow with the quantity/],
])('warns that the arithmetic contradicts %s', async (role, message) => {
  const columns = `customer=no,item=item,quantity=q,${role}`;
  expect(await warnings('no,item,q,each,total\n1,a,2,5,10\n2,a,1,5,5\n', { columns })).toEqual([
    expect.stringMatching(message),
  ]);
});

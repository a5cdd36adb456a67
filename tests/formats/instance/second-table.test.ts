import { describe, expect, it } from 'vitest';
import { poseProblem } from '../../../harness/options/problem.js';
import { solve } from '../../../index.js';
import { refusal } from '../../support/reading.js';
import { solvingReaders } from '../../support/shapes.js';

const { instance, prices, read, save, warnings } = solvingReaders();
const valuesOf = async (content, options) =>
  (await read(content, options)).customers.map(({ value }) => value);

describe('order lines without prices', () => {
  const [LINES, columns] = ['order,item,qty\n1,a,2\n1,b,1\n2,a,1\n', 'customer=order,item=item'];

  it.each([() => save('menu', 'item;price\nb;4\nc;\na;1,10\n'), () => ({ a: '1.1', b: 4 })])(
    "take today's prices",
    async (current) => {
      expect(await valuesOf(LINES, { columns, current: current() })).toEqual([6.2, 1.1]);
    },
  );

  it('name the line of an item that has no price', async () => {
    const options = { columns, current: save('menu', 'item,price\na,3\n') };
    expect(await refusal(read(LINES, options))).toMatch(/line 3: menu gives no amount for the item "b"/);
    expect(await valuesOf(LINES, { ...options, skipInvalid: true })).toEqual([6, 3]);
  });

  it('are not confused with lines that have their own', async () => {
    const options = { columns: `${columns},unit-price=qty`, current: { a: 9, b: 9 } };
    expect(await valuesOf(LINES, options)).toEqual([3, 1]);
  });
});

describe('trips with only counts', () => {
  const TRIPS = 'origin,destination,riders\n1,2,10\n3,1,5\n';

  it.each(['from;to;fare\n1;2;1,5\n1;3;4\n', ',1,2,3\n1,,1.5,4\n2,1.5,,2\n3,4,2,\n'])(
    'take their values from %j',
    async (fares) => {
      expect((await read(TRIPS, { tripValues: save('fares', fares) })).customers).toEqual([
        { first: 1, last: 1, value: 1.5, count: 10 },
        { first: 1, last: 2, value: 4, count: 5 },
      ]);
    },
  );

  it.each([
    [TRIPS, /line 3: fares gives no amount for the trip from "3" to "1"/],
    ['entry,exit,value\n1,2,3\n', /values of its own/],
    ['bundle,count\na,3\n', /is for trips/],
    ['1 1\n5 0\n', /is for trips/],
  ])('refuse %j', async (content, message) => {
    expect(await refusal(read(content, { tripValues: save('fares', 'from,to,fare\n1,2,1\n') }))).toMatch(
      message,
    );
  });
});

it.each([
  ['entry,exit,class,count\n1,2,car,100\n1,2,lorry,10\n', {}],
  ['entry,exit,count\n1,2,100\n', {}],
  [',1,2\n1,,100\n2,0,\n', { matrix: 'counts' }],
])('--where chooses among the values of the trips in %j', async (trips, options) => {
  const tripValues = save('tolls', 'entry,exit,class,toll\n1,2,car,2\n1,2,lorry,8\n');
  const { customers } = await read(trips, { ...options, tripValues, where: 'class=car' });
  expect(customers).toMatchObject([{ value: 2, count: 100 }]);
});

describe('--list-columns', () => {
  it('joins the columns that name an item', async () => {
    const market = await instance('item,size,price\ntea,S,2\ncake,,3\n', { columns: 'item=item+size' });
    const list = 'size,item,price\nS,tea,1\nL,tea,4\n,cake,5\n';
    expect(await prices(list, market, { listColumns: 'item=item+size' })).toEqual(['5', '1']);
  });

  const LIST = 'Art,EK,VK,Deckel\na,1,3,4\n';
  const listColumns = 'item=Art,cost=EK,price=VK,min=,max=Deckel';

  it('names the columns of costs, limits and prices', async () => {
    const [market, list] = [await instance('bundle,value\na,9\n'), save('list', LIST)];
    const posed = await poseProblem(market, { costs: list, limits: list, current: list }, { listColumns });
    expect((await solve(posed.instance)).profit).toBe(3);
    expect(await prices(LIST, market, { listColumns })).toEqual(['3']);
    expect(await refusal(prices(LIST, market))).toMatch(
      /--list-columns item=HEADER,price=HEADER.*"VK" \("3"\)/,
    );
  });

  it('says when a table is read by its usual titles instead', async () => {
    const told = [];
    const options = { listColumns, warn: (message) => told.push(message) };
    expect(await prices('item,price\na,2\n', await instance('bundle,value\na,9\n'), options)).toEqual(['2']);
    expect(told).toEqual([expect.stringMatching(/lacks a column that --list-columns names/)]);
  });
});

describe.each(['envy-free', 'min-buying'])('a wide survey in the %s model', (model) => {
  const LONG = 'customer,item,value\n1,basic,6\n1,plus,8\n2,plus,12\n';

  it.each([
    ['respondent,basic,plus\nr1,6,8\nr2,,12\n'],
    ['basic;plus;town\n6;8;X\nNA;12;Y\n'],
    ['id,age,basic,plus\n7,30,6,8\n9,41,,12\n8,50,,\n', { columns: 'item=basic..' }],
    ['id,basic,plus\n7,6,8\n9,,12\nTotal,6,20\n', { skipInvalid: true }],
    ['id,basic,plus,lang\n7,6,8,en\n9,,12,en\n4,1,1,de\n', { where: 'lang=en' }],
  ])('is read from %j', async (content, options = {}) => {
    expect(await read(content, { model, ...options })).toEqual(await read(LONG, { model }));
    expect(await warnings(content.replace(/Total.*/, ''), { model, ...options })).toEqual([]);
  });

  it.each([
    ['id,age,basic,plus\n7,30,6,8\n', /unclear whether "age"/],
    ['Nr.,basic,plus\n1,6,8\n2,5,9\n3,4,4\n', /unclear whether "Nr."/],
    ['id,basic,plus\n7,6,8\n7,5,9\n', /already has a value/],
    ['id,basic,plus\n7,6,8\n8,5,x\n9,5,3\n', /line 3: the value "x" is not a number/],
    ['id,basic,plus\n7,6,8\n9,,12\nTotal,6,20\n', /adds up the others/],
    ['first,last,value\n1,2,3\n', /has no column "customer"/],
  ])('is not read from %j', async (content, message) => {
    expect(await refusal(read(content, { model }))).toMatch(message);
  });
});
